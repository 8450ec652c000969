#include "attempt.hpp"

#include <utility>

namespace gradus::testgen {

Attempt attemptWalk(const checker::Stepper& stepper, std::vector<checker::State> walk,
                    const std::vector<checker::TimedStep>& fixed, checker::Budget& budget) {
  checker::Schedule schedule = checker::scheduleWalk(stepper, walk, fixed, budget);
  Attempt attempt{schedule.feasibility, {}, std::move(schedule.conflicts)};
  if (schedule.feasibility == checker::Feasibility::Untimed ||
      schedule.feasibility == checker::Feasibility::Feasible) {
    attempt.steps.reserve(walk.size());
    for (std::size_t i = 0; i < walk.size(); ++i) {
      // A step takes about as much again once it is rendered.
      budget.hold(2 * (sizeof(checker::Step) + 2 * walk[i].size() * sizeof(ir::VertexId)));
      attempt.steps.push_back(
          {std::move(walk[i]), schedule.steps[i].via, std::move(schedule.steps[i].time)});
    }
  }
  return attempt;
}

Attempt attemptWalk(const Hierarchy& hierarchy, const Graph& graph, const Walk& walk,
                    checker::Budget& budget) {
  const checker::Stepper& stepper = hierarchy.stepper();
  std::vector<checker::State> states = {stepper.initial()};
  std::vector<checker::TimedStep> fixed(1);
  std::vector<PartId> around = {0};
  const auto takeStep = [&](const Graph::Edge& edge) {
    if (edge.transition == ir::kNone || !budget.spend(around.size())) return;
    const PartId part = hierarchy.partOfTransition(edge.transition);
    while (around.back() != part) around.pop_back();
    const checker::TransitionRef via{hierarchy.parts()[part].machine,
                                     edge.transition - hierarchy.parts()[part].firstTransition,
                                     static_cast<std::uint32_t>(around.size() - 1)};
    fixed.push_back({via});
    states.push_back(stepper.target(states.back(), via));
    if (states.back().size() > around.size()) {
      around.push_back(hierarchy.inner(part, stepper.transition(via).target));
    }
  };
  for (const EdgeId edge : walk) graph.unfold(edge, takeStep);
  return budget.exhausted() ? Attempt() : attemptWalk(stepper, std::move(states), fixed, budget);
}

std::string describeExcess(const checker::Natural& length, std::size_t maxLength) {
  return (length.small() ? "needs at least " : "needs ") + length.readable() +
         " steps; the limit is " + checker::Natural(maxLength).readable();
}

}  // namespace gradus::testgen
