#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "gradus/clocks/timing.hpp"
#include "gradus/clocks/zone.hpp"
#include "choices.hpp"
#include "differences.hpp"

namespace gradus::checker {
namespace {

/// How many ways to take a step that cannot be taken are each given their conflict.
constexpr std::size_t kMaxExplainedWays = 8;

/// The transitions that a step may take, nearest first.
std::vector<TransitionRef> candidatesFor(const Stepper& stepper, const std::vector<State>& walk,
                                         const std::vector<TimedStep>& fixed, std::size_t step) {
  if (step == 0) return {};
  if (step < fixed.size() && fixed[step].via) return {*fixed[step].via};
  return stepper.between(walk[step - 1], walk[step]);
}

/// Gives each step a transition on which no guard bears, where it has one. False if one has none.
bool chooseUnguarded(const Stepper& stepper, const std::vector<State>& walk,
                     const std::vector<TimedStep>& fixed, std::vector<TimedStep>& steps) {
  bool isUntimed = true;
  for (std::size_t step = 1; step < walk.size(); ++step) {
    const std::vector<TransitionRef> candidates = candidatesFor(stepper, walk, fixed, step);
    if (candidates.empty()) continue;
    const auto free = std::find_if(candidates.begin(), candidates.end(), [&](const auto& via) {
      return stepper.isUnguarded(walk[step - 1], via);
    });
    isUntimed = isUntimed && free != candidates.end();
    steps[step].via = free != candidates.end() ? *free : candidates.front();
  }
  return isUntimed;
}

/// The option with the first alternative of each demand.
StepChoice firstChoiceOf(const StepOption& option) {
  StepChoice choice{option.via, {}};
  for (const Alternatives& ways : option.demands) choice.demands.push_back(&ways.front());
  return choice;
}

/// Some of the ways to take a step, the preferred one first.
std::vector<StepChoice> someChoicesOf(const OpenStep& step) {
  std::vector<StepChoice> choices;
  for (const StepOption& option : step.options) {
    const StepChoice first = firstChoiceOf(option);
    choices.push_back(first);
    for (std::size_t i = 0; i < option.demands.size(); ++i) {
      for (std::size_t way = 1; way < option.demands[i].size(); ++way) {
        if (choices.size() >= kMaxExplainedWays) break;
        choices.emplace_back(first).demands[i] = &option.demands[i][way];
      }
    }
  }
  choices.resize(std::min(choices.size(), kMaxExplainedWays));
  return choices;
}

class WalkScheduler {
 public:
  WalkScheduler(const Stepper& stepper, const std::vector<State>& walk,
                const std::vector<TimedStep>& fixed, Schedule& schedule, Budget& budget)
      : stepper_(stepper), schedule_(schedule), budget_(budget), steps_(walk.size()) {
    for (std::size_t step = 0; step < walk.size(); ++step) {
      std::vector<StepOption>& options = steps_[step].options;
      for (const TransitionRef& via : candidatesFor(stepper, walk, fixed, step)) {
        options.push_back({via, demandsOf(stepper, walk[step - 1], via)});
        if (via == schedule.steps[step].via) std::swap(options.front(), options.back());
      }
      if (options.empty()) options.emplace_back();
      if (step > 0 && step < fixed.size()) steps_[step].time = Time::parse(fixed[step].time);
    }
  }

  Feasibility run() {
    std::vector<StepChoice> choices;
    for (const OpenStep& step : steps_) choices.push_back(firstChoiceOf(step.options.front()));
    const DifferenceSolution preferred = solve(choices);
    const bool hasChoice = std::any_of(steps_.begin(), steps_.end(), [](const OpenStep& step) {
      return someChoicesOf(step).size() > 1;
    });
    if (preferred.feasibility == Feasibility::Feasible || !hasChoice) {
      return adopt(choices, preferred);
    }

    ChosenPrefix prefix = searchChoices(stepper_, steps_, budget_);
    if (prefix.choices.size() < steps_.size()) {
      return prefix.isLongest ? explain(std::move(prefix.choices)) : Feasibility::Unknown;
    }
    // Zones with too many clocks allow too much, and then another choice might still do.
    const DifferenceSolution found = solve(prefix.choices);
    return found.feasibility == Feasibility::Feasible ? adopt(prefix.choices, found)
                                                      : Feasibility::Unknown;
  }

 private:
  DifferenceSolution solve(const std::vector<StepChoice>& choices) {
    std::vector<Difference> differences;
    const auto require = [&differences](std::size_t since, std::size_t step, ir::Relation relation,
                                        const Time& bound, const std::optional<Conflict>& origin) {
      const bool strict = relation == ir::Relation::Less || relation == ir::Relation::Greater;
      if (relation >= ir::Relation::Equal)
        differences.push_back({since, step, bound, strict, origin});
      if (relation <= ir::Relation::Equal)
        differences.push_back({step, since, -bound, strict, origin});
    };
    std::unordered_map<ir::ClockId, std::size_t> resetAt;
    for (std::size_t step = 1; step < choices.size(); ++step) {
      if (steps_[step].time) require(0, step, ir::Relation::Equal, *steps_[step].time, {});
      for (const Demand* demand : choices[step].demands) {
        Conflict origin = demand->origin;
        origin.step = step;
        require(resetAt[demand->clock], step, demand->relation, demand->bound, origin);
      }
      if (!choices[step].via) continue;
      for (const ir::ClockId clock : clocksResetBy(stepper_, *choices[step].via)) {
        resetAt[clock] = step;
      }
    }
    return solveDifferences(choices.size(), differences, budget_);
  }

  Feasibility adopt(const std::vector<StepChoice>& choices, const DifferenceSolution& solution) {
    for (std::size_t step = 0; step < choices.size(); ++step) {
      schedule_.steps[step].via = choices[step].via;
      if (!solution.times.empty()) schedule_.steps[step].time = solution.times[step].str();
    }
    for (const Difference& difference : solution.core) {
      if (difference.origin) schedule_.conflicts.push_back(*difference.origin);
    }
    return solution.feasibility;
  }

  /// Collects what forbids each way to go on from the longest prefix that can be timed.
  Feasibility explain(std::vector<StepChoice> choices) {
    const std::vector<StepChoice> ways = someChoicesOf(steps_[choices.size()]);
    choices.emplace_back();
    for (auto way = ways.rbegin(); way != ways.rend(); ++way) {
      choices.back() = *way;
      const DifferenceSolution solution = solve(choices);
      if (solution.feasibility == Feasibility::Infeasible) adopt(choices, solution);
    }
    return budget_.exhausted() ? Feasibility::Unknown : Feasibility::Infeasible;
  }

  const Stepper& stepper_;
  Schedule& schedule_;
  Budget& budget_;
  std::vector<OpenStep> steps_;
};

void putInOrder(std::vector<Conflict>& conflicts) {
  const auto key = [](const Conflict& c) {
    return std::tuple(c.step, c.negated, c.transition.machine, c.transition.transition,
                      c.comparison);
  };
  std::sort(conflicts.begin(), conflicts.end(),
            [&](const Conflict& a, const Conflict& b) { return key(a) < key(b); });
  const auto same = [&](const Conflict& a, const Conflict& b) { return key(a) == key(b); };
  conflicts.erase(std::unique(conflicts.begin(), conflicts.end(), same), conflicts.end());
}

}  // namespace

Schedule scheduleWalk(const Stepper& stepper, const std::vector<State>& walk,
                      const std::vector<TimedStep>& fixed, Budget& budget) {
  Schedule schedule{Feasibility::Untimed, std::vector<TimedStep>(walk.size()), {}};
  if (chooseUnguarded(stepper, walk, fixed, schedule.steps)) return schedule;
  schedule.feasibility = walk.size() <= kMaxTimedSteps && budget.spend(walk.size())
                             ? WalkScheduler(stepper, walk, fixed, schedule, budget).run()
                             : Feasibility::Unknown;
  if (schedule.feasibility != Feasibility::Infeasible) schedule.conflicts.clear();
  putInOrder(schedule.conflicts);
  return schedule;
}

}  // namespace gradus::checker
