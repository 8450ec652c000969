#include "attempt.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <utility>

namespace gradus::testgen {

checker::Schedule attemptWalk(const checker::ClockSpace& space,
                              const std::vector<checker::State>& walk,
                              const std::vector<checker::Step>& fixed, checker::Budget& budget) {
  checker::Schedule schedule = checker::scheduleWalk(space, walk, fixed, budget);
  if (schedule.feasibility != checker::Feasibility::Untimed &&
      schedule.feasibility != checker::Feasibility::Feasible) {
    schedule.steps.clear();
  }
  for (const checker::Step& step : schedule.steps) {
    budget.hold(sizeof(checker::Step) + 2 * step.state.limbs().size_bytes());
  }
  return schedule;
}

const checker::Move& Walker::moveFor(const checker::State& state, const Graph::Edge& edge,
                                     checker::Budget& budget) {
  const auto [known, isNew] = moves_.try_emplace({state, edge.transition, edge.move});
  if (!isNew) return known->second;
  const checker::System& system = hierarchy_.system();
  std::vector<checker::Move> moves = system.moves(state);
  budget.charge(16 * moves.size() * (1 + state.limbs().size()));
  budget.hold(2 * (sizeof(checker::Move) + state.limbs().size_bytes()));
  const auto isMeant = [&](const checker::Move& offered) {
    return &system.program().definitionOf(*offered.firings[0].transition) ==
           &hierarchy_.transition(edge.transition);
  };
  return known->second =
             std::move(edge.move != ir::kNone ? moves[edge.move]
                                              : *std::find_if(moves.begin(), moves.end(), isMeant));
}

checker::Schedule Walker::attempt(const Graph& graph, const Walk& walk, checker::Budget& budget) {
  std::vector<checker::State> states = {hierarchy_.system().initial()};
  std::vector<checker::Step> fixed = {{states.back()}};
  const auto takeStep = [&](const Graph::Edge& edge) {
    if (!edge.isStep() || !budget.spend(16)) return;
    const checker::Move& move = moveFor(states.back(), edge, budget);
    states.push_back(move.target);
    fixed.push_back({move.target, move});
  };
  for (const EdgeId edge : walk) graph.unfold(edge, takeStep);
  if (budget.exhausted()) return {checker::Feasibility::Unknown};
  return attemptWalk(space_, states, fixed, budget);
}

std::string describeExcess(const checker::Natural& length, std::size_t maxLength) {
  return (length.small() ? "needs at least " : "needs ") + length.readable() +
         " steps; the limit is " + checker::Natural(maxLength).readable();
}

}  // namespace gradus::testgen
