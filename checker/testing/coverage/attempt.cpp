#include "attempt.hpp"

#include <algorithm>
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

checker::Schedule attemptWalk(const checker::ClockSpace& space, const Hierarchy& hierarchy,
                              const Graph& graph, const Walk& walk, checker::Budget& budget) {
  const checker::System& system = hierarchy.system();
  std::vector<checker::State> states = {system.initial()};
  std::vector<checker::Step> fixed = {{states.back()}};
  const auto takeStep = [&](const Graph::Edge& edge) {
    if (!edge.isStep() || budget.exhausted()) return;
    std::vector<checker::Move> moves = system.moves(states.back());
    if (!budget.spend(moves.size() * (1 + states.back().limbs().size()))) return;
    const auto isMeant = [&](const checker::Move& offered) {
      return &system.program().definitionOf(*offered.firings[0].transition) ==
             &hierarchy.transition(edge.transition);
    };
    const auto move = edge.move != ir::kNone ? moves.begin() + edge.move
                                             : std::find_if(moves.begin(), moves.end(), isMeant);
    states.push_back(move->target);
    fixed.push_back({states.back(), std::move(*move)});
  };
  for (const EdgeId edge : walk) graph.unfold(edge, takeStep);
  if (budget.exhausted()) return {checker::Feasibility::Unknown};
  return attemptWalk(space, states, fixed, budget);
}

std::string describeExcess(const checker::Natural& length, std::size_t maxLength) {
  return (length.small() ? "needs at least " : "needs ") + length.readable() +
         " steps; the limit is " + checker::Natural(maxLength).readable();
}

}  // namespace gradus::testgen
