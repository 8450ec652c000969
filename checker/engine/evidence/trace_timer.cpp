#include "evidence/trace_timer.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "gradus/engine/steps.hpp"

namespace gradus::checker {
namespace {

constexpr std::size_t kEffortForSearch = 150'000;
/// Of the solver, which has most to do where it explains a conflict.
constexpr std::size_t kWorkForSearch = 2'000'000;
constexpr std::size_t kEffortForSpec = 10'000'000;

std::size_t statesOf(const Path& path) { return path.length().atMost(kMaxTimedSteps + 1); }

}  // namespace

bool TraceTimer::maySearchOn() const {
  return effort_ < kEffortForSearch && work_ < kWorkForSearch;
}

Schedule TraceTimer::probe(const Legs& legs) {
  std::size_t steps = 1;
  std::size_t effort = 0;
  bool isTimed = false;
  for (const Path* leg : legs) {
    const Fold& fold = leg->root();
    steps += statesOf(*leg) - (leg->loopAt() ? 0 : 1);
    effort += statesOf(*leg) * fold.depth;
    isTimed = isTimed || fold.isTimed;
  }
  if (!isTimed) return {};
  if (steps > kMaxTimedSteps || effort_ + effort > kEffortForSpec) return {Feasibility::Unknown};
  effort_ += effort;
  const std::size_t before = budget_.work();
  Schedule schedule = solve(legs, {});
  work_ += budget_.work() - before;
  return schedule;
}

Schedule TraceTimer::solve(const Legs& legs, const std::vector<Step>& fixed) {
  std::vector<State> walk;
  for (const Path* leg : legs) {
    std::vector<State> states = leg->states(walk.empty() ? 0 : 1, kMaxTimedSteps);
    std::move(states.begin(), states.end(), std::back_inserter(walk));
    if (const auto& loopAt = leg->loopAt()) walk.push_back(leg->stateAt(*loopAt));
  }
  return scheduleWalk(space_, walk, fixed, budget_);
}

void TraceTimer::giveTimes(std::vector<Evidence>& entries) {
  Legs legs;
  for (Evidence& entry : entries) {
    for (Trace& trace : entry.traces) giveTimes(trace, legs, 0, {});
  }
}

void TraceTimer::giveTimes(Trace& trace, Legs& legs, std::size_t offset,
                           const std::vector<Step>& fixed) {
  for (Trace& part : trace.timedPart) giveTimes(part, legs, offset, fixed);
  legs.push_back(&trace.path);
  const std::size_t end = offset + statesOf(trace.path);
  Schedule schedule;
  if (trace.timing == Feasibility::Feasible || trace.timing == Feasibility::Infeasible) {
    Legs story = legs;
    std::size_t steps = end;
    for (const Evidence* next = leadingEvidence(space_.system().model(), trace.then);
         next != nullptr && !next->traces.empty();
         next = leadingEvidence(space_.system().model(), next->traces[0].then)) {
      // An infeasible trace may have an explanation too long to have been probed.
      if (next->traces[0].timing == Feasibility::Unknown) break;
      steps += statesOf(next->traces[0].path) - 1;
      if (steps > kMaxTimedSteps) break;
      story.push_back(&next->traces[0].path);
    }
    if (!fixed.empty() && trace.timing == Feasibility::Feasible) schedule = solve(story, fixed);
    if (schedule.feasibility != Feasibility::Feasible) {
      schedule = solve(story, {});
      if (offset > 0 && schedule.feasibility == Feasibility::Feasible) {
        trace.approach = schedule.steps;
        trace.approach.resize(offset + 1);
      }
    }
    trace.timing = schedule.feasibility;
    trace.conflicts = std::move(schedule.conflicts);
  }
  if (trace.timing == Feasibility::Feasible || trace.timing == Feasibility::Infeasible) {
    if (trace.path.loopAt()) trace.closing = std::move(schedule.steps[end]);
    schedule.steps.resize(end);
    trace.schedule.assign(schedule.steps.begin() + static_cast<std::ptrdiff_t>(offset),
                          schedule.steps.end());
    trace.schedule[0].move.reset();
  }
  if (trace.timing != Feasibility::Feasible) schedule.steps.clear();
  for (Evidence& entry : trace.then) {
    for (Trace& nested : entry.traces) giveTimes(nested, legs, end - 1, schedule.steps);
  }
  legs.pop_back();
}

}  // namespace gradus::checker
