#include "attempt.hpp"

#include <utility>

namespace gradus::testgen {

Attempt attemptWalk(const checker::Stepper& stepper, std::vector<checker::State> walk,
                    const std::vector<checker::TimedStep>& fixed, checker::Budget& budget) {
  checker::Schedule schedule = checker::scheduleWalk(stepper, walk, fixed, budget);
  Attempt attempt{schedule.feasibility};
  if (schedule.feasibility == checker::Feasibility::Infeasible) {
    attempt.conflicts = checker::describeConflicts(stepper.model(), schedule.conflicts);
  } else if (schedule.feasibility != checker::Feasibility::Unknown) {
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

std::string describeExcess(const checker::Natural& length, std::size_t maxLength) {
  return (length.small() ? "needs at least " : "needs ") + length.readable() +
         " steps; the limit is " + checker::Natural(maxLength).readable();
}

}  // namespace gradus::testgen
