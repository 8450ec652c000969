#include "timed/timed_run.hpp"

#include <algorithm>
#include <utility>

#include "gradus/clocks/timeline.hpp"
#include "timed/timeouts.hpp"

namespace gradus::checker {
namespace {

bool becomesDue(const std::vector<RunStep>& steps, std::size_t i) {
  return steps[i].isDue && (i == 0 || !steps[i - 1].isDue);
}

/// Up to the moment of the last step.
Timeline timelineOf(const std::vector<RunStep>& steps, const System& system) {
  Timeline timeline;
  for (std::size_t i = 1; i < steps.size(); ++i) {
    timeline.wait(system.deadlines(steps[i - 1].state), steps[i - 1].missed);
    if (const std::optional<Move>& move = steps[i].move) timeline.take(*move, steps[i].negations);
    if (becomesDue(steps, i)) timeline.reset(kWaited);
  }
  return timeline;
}

/// The values that the clocks really take in the last stay, which the search only knows widened.
std::optional<Zone> exactEnd(const std::vector<RunStep>& steps, const TimedGoal& goal,
                             const ClockSpace& space) {
  Successor successor;
  Zone zone(0, kMaxSearchClocks);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const RunStep& step = steps[i];
    const ActiveClocks active = goal.activeAt(space, step.state);
    if (step.move) {
      for (const auto& [c, relation] : step.negations) {
        if (!zone.constrain(c->clock, relation, c->bound)) return std::nullopt;
      }
      const std::span<Successor::Part> parts = successor.take(zone, *step.move, active);
      if (parts.empty()) return std::nullopt;
      zone = parts[0].zone;
    } else {
      for (const ActiveClock& entry : active) zone.reset(entry.clock);
    }
    if (becomesDue(steps, i)) zone.reset(kWaited);
    if (!step.isDue) zone.forget(kWaited);
    const std::span<Successor::Part> stays =
        successor.wait(zone, space.system().deadlines(step.state));
    const auto stay = std::find_if(stays.begin(), stays.end(),
                                   [&](const auto& part) { return part.missed == step.missed; });
    if (stay == stays.end()) return std::nullopt;
    zone = stay->zone;
  }
  return zone;
}

/// `times` is empty if they were too hard to find.
Trace assemble(TimedRun run, const std::vector<Time>& times, const System& system) {
  std::vector<Step> steps;
  steps.reserve(run.steps.size());
  for (RunStep& step : run.steps) {
    steps.push_back({std::move(step.state), std::move(step.move)});
    if (!times.empty()) steps.back().time = times[steps.size() - 1];
  }
  std::optional<Step> closing;
  std::optional<Natural> loopAt;
  if (run.loopAt) {
    // The zones may come round later than the states do.
    std::size_t start = *run.loopAt;
    while (start > 0 && steps[start - 1].state == steps[steps.size() - 2].state &&
           steps[start].move == steps.back().move) {
      steps.pop_back();
      --start;
    }
    closing = std::move(steps.back());
    steps.pop_back();
    loopAt = start;
  }
  std::vector<State> states;
  states.reserve(steps.size());
  for (const Step& step : steps) states.push_back(step.state);
  Trace trace{Path(system, states, loopAt),
              times.empty() ? Feasibility::Unknown : Feasibility::Feasible, std::move(steps),
              std::move(closing)};
  if (!loopAt) trace.shownAt = states.size() - 1;
  return trace;
}

}  // namespace

Trace traceToGoal(TimedRun run, const ClockSpace& space, const ir::TimedShape& shape) {
  const System& system = space.system();
  Budget budget;
  TimedGoal goal(system, shape, budget);
  const RunStep& last = run.steps.back();
  std::optional<Zone> end = exactEnd(run.steps, goal, space);
  if (end) end = goal.showing(last.state, *end);
  std::vector<Time> times;
  if (end) {
    Timeline timeline = timelineOf(run.steps, system);
    timeline.wait(system.deadlines(last.state), last.missed);
    timeline.confine(*end);
    times = timeline.solve(budget).times;
  }
  std::optional<std::size_t> dueFrom;
  for (std::size_t i = 0; last.isDue && i < run.steps.size(); ++i) {
    if (becomesDue(run.steps, i)) dueFrom = i;
  }
  Trace trace = assemble(std::move(run), times, system);
  trace.dueFrom = dueFrom;
  if (!times.empty()) trace.endTime = times.back();
  if (!times.empty() && !goal.wantsWitness()) trace.idleTimeout = findIdleTimeout(trace);
  return trace;
}

Trace traceOf(TimedRun run, const System& system, Budget& budget) {
  const std::vector<Time> times = timelineOf(run.steps, system).solve(budget).times;
  return assemble(std::move(run), times, system);
}

}  // namespace gradus::checker
