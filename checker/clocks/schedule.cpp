#include <algorithm>
#include <tuple>
#include <utility>

#include "choices.hpp"
#include "gradus/clocks/timeline.hpp"
#include "gradus/clocks/timing.hpp"

namespace gradus::checker {
namespace {

/// How many ways to take a step that cannot be taken are each given their conflict.
constexpr std::size_t kMaxExplainedWays = 8;

/// Puts the nearest move on which no guard bears first. False if there are moves, but none such.
bool preferUnguarded(std::vector<Move>& moves) {
  const auto plain =
      std::find_if(moves.begin(), moves.end(), [](const Move& move) { return move.isUnguarded(); });
  if (plain == moves.end()) return moves.empty();
  std::rotate(moves.begin(), plain, plain + 1);
  return true;
}

/// The move with the first way for each higher-priority guard to be false.
StepChoice firstChoiceOf(const Move& move) {
  StepChoice choice{&move, {}};
  for (const GuardedFiring& higher : move.yieldsTo) {
    const ClockConstraint& first = higher.guard.front();
    choice.negations.push_back({&first, oppositesOf(first.relation).front()});
  }
  return choice;
}

/// Some of the ways to take a step, the preferred one first.
std::vector<StepChoice> someChoicesOf(const OpenStep& step) {
  if (step.moves.empty()) return {StepChoice()};
  std::vector<StepChoice> choices;
  for (const Move& move : step.moves) {
    const StepChoice first = firstChoiceOf(move);
    choices.push_back(first);
    for (std::size_t i = 0; i < move.yieldsTo.size(); ++i) {
      for (const ClockConstraint& constraint : move.yieldsTo[i].guard) {
        for (const ir::Relation relation : oppositesOf(constraint.relation)) {
          if (choices.size() >= kMaxExplainedWays) break;
          const Negation& known = first.negations[i];
          if (known.constraint == &constraint && known.relation == relation) continue;
          choices.emplace_back(first).negations[i] = {&constraint, relation};
        }
      }
    }
  }
  choices.resize(std::min(choices.size(), kMaxExplainedWays));
  return choices;
}

class WalkScheduler {
 public:
  WalkScheduler(const ClockSpace& space, const std::vector<OpenStep>& steps, Schedule& schedule,
                Budget& budget)
      : space_(space), steps_(steps), schedule_(schedule), budget_(budget) {}

  Feasibility run() {
    std::vector<StepChoice> choices;
    choices.reserve(steps_.size());
    bool hasChoice = false;
    for (const OpenStep& step : steps_) {
      std::vector<StepChoice> ways = someChoicesOf(step);
      hasChoice = hasChoice || ways.size() > 1 ||
                  std::any_of(step.deadlines.begin(), step.deadlines.end(),
                              [](const Deadline& d) { return d.canBeMissed; });
      choices.push_back(std::move(ways.front()));
    }
    const DifferenceSolution preferred = solve(choices);
    if (preferred.feasibility == Feasibility::Feasible || !hasChoice) {
      return adopt(choices, preferred);
    }

    ChosenPrefix prefix = searchChoices(space_, steps_, budget_);
    if (prefix.choices.size() < steps_.size()) {
      return prefix.isLongest ? explain(std::move(prefix)) : Feasibility::Unknown;
    }
    // Zones with too many clocks allow too much, and then another choice might still do.
    const DifferenceSolution found = solve(prefix.choices);
    return found.feasibility == Feasibility::Feasible ? adopt(prefix.choices, found)
                                                      : Feasibility::Unknown;
  }

 private:
  DifferenceSolution solve(const std::vector<StepChoice>& choices) {
    Timeline timeline;
    for (std::size_t step = 1; step < choices.size(); ++step) {
      const StepChoice& choice = choices[step];
      timeline.wait(steps_[step].deadlines, choice.missed);
      if (const auto& time = steps_[step].time) timeline.pin(*time);
      if (choice.move != nullptr) timeline.take(*choice.move, choice.negations);
    }
    return timeline.solve(budget_);
  }

  Feasibility adopt(const std::vector<StepChoice>& choices, const DifferenceSolution& solution) {
    for (std::size_t step = 0; step < choices.size(); ++step) {
      if (choices[step].move != nullptr) schedule_.steps[step].move = *choices[step].move;
      if (!solution.times.empty()) schedule_.steps[step].time = solution.times[step];
    }
    for (const Difference& difference : solution.core) {
      if (difference.origin) schedule_.conflicts.push_back(*difference.origin);
    }
    return solution.feasibility;
  }

  /// Collects what forbids each way to go on from the longest prefix that can be timed.
  Feasibility explain(ChosenPrefix prefix) {
    std::vector<StepChoice>& choices = prefix.choices;
    const std::vector<StepChoice> ways = someChoicesOf(steps_[choices.size()]);
    choices.emplace_back();
    for (auto way = ways.rbegin(); way != ways.rend(); ++way) {
      choices.back() = *way;
      choices.back().missed = prefix.missedNext;
      const DifferenceSolution solution = solve(choices);
      if (solution.feasibility == Feasibility::Infeasible) adopt(choices, solution);
    }
    return budget_.exhausted() ? Feasibility::Unknown : Feasibility::Infeasible;
  }

  const ClockSpace& space_;
  const std::vector<OpenStep>& steps_;
  Schedule& schedule_;
  Budget& budget_;
};

void putInOrder(std::vector<Conflict>& conflicts) {
  const auto key = [](const Conflict& c) {
    const ir::Span& span = c.constraint.span;
    return std::tuple(c.step, c.negated, span.file, span.begin, c.constraint.relation);
  };
  std::sort(conflicts.begin(), conflicts.end(),
            [&](const Conflict& a, const Conflict& b) { return key(a) < key(b); });
  const auto same = [&](const Conflict& a, const Conflict& b) { return key(a) == key(b); };
  conflicts.erase(std::unique(conflicts.begin(), conflicts.end(), same), conflicts.end());
}

}  // namespace

const char* nameOf(Feasibility feasibility) {
  switch (feasibility) {
    case Feasibility::Untimed:
      return "untimed";
    case Feasibility::Feasible:
      return "feasible";
    case Feasibility::Infeasible:
      return "infeasible";
    case Feasibility::Unknown:
      break;
  }
  return "unknown";
}

Schedule scheduleWalk(const ClockSpace& space, const std::vector<State>& walk,
                      const std::vector<Step>& fixed, Budget& budget) {
  Schedule schedule;
  schedule.steps.reserve(walk.size());
  const bool isShort = walk.size() <= kMaxTimedSteps;
  std::vector<OpenStep> steps;
  bool isUntimed = true;
  for (std::size_t step = 0; step < walk.size(); ++step) {
    OpenStep open{&walk[step]};
    if (step > 0 && step < fixed.size()) {
      open.time = fixed[step].time;
      if (const auto& move = fixed[step].move) open.moves.push_back(*move);
    }
    if (step > 0 && open.moves.empty()) {
      open.moves = space.system().movesBetween(walk[step - 1], walk[step]);
    }
    isUntimed = preferUnguarded(open.moves) && isUntimed;
    schedule.steps.push_back({walk[step]});
    if (!open.moves.empty()) schedule.steps.back().move = open.moves.front();
    if (isShort) steps.push_back(std::move(open));
  }
  if (isUntimed) return schedule;
  for (std::size_t step = 1; step < steps.size(); ++step) {
    steps[step].deadlines = space.system().deadlines(walk[step - 1]);
  }
  schedule.feasibility = isShort && budget.spend(walk.size())
                             ? WalkScheduler(space, steps, schedule, budget).run()
                             : Feasibility::Unknown;
  if (schedule.feasibility != Feasibility::Infeasible) schedule.conflicts.clear();
  putInOrder(schedule.conflicts);
  return schedule;
}

Schedule scheduleWalk(const System& system, const std::vector<State>& walk,
                      const std::vector<Step>& fixed, Budget& budget) {
  return scheduleWalk(ClockSpace(system), walk, fixed, budget);
}

}  // namespace gradus::checker
