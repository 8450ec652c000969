// Giving times to a walk through the model, or finding the guards that forbid it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/semantics/stepper.hpp"

namespace gradus::checker {

enum class Feasibility : std::uint8_t {
  Untimed,  ///< No guard bears on the walk.
  Feasible,
  Infeasible,
  Unknown,  ///< Too long or too hard to solve.
};

/// As the JSON report spells it: `untimed`, `feasible`, `infeasible` or `unknown`.
const char* nameOf(Feasibility feasibility);

struct TimedStep {
  std::optional<TransitionRef> via;  ///< Nothing for the initial state and for a repeat.
  std::string time;  ///< An exact decimal, counted from the initial state. Empty unless feasible.
};

/// One comparison of a set that cannot all be met.
struct Conflict {
  std::size_t step = 0;  ///< The index in the walk of the state that the step leads to.
  TransitionRef transition;
  std::size_t comparison = 0;  ///< An index into that transition's guard.
  bool negated = false;        ///< It had to be false, to let a `Box.*` happen.
};

inline const ir::Comparison& comparisonOf(const ir::Model& model, const Conflict& conflict) {
  const TransitionRef& via = conflict.transition;
  return model.machines[via.machine].transitions[via.transition].guard[conflict.comparison];
}

struct Schedule {
  Feasibility feasibility = Feasibility::Untimed;
  std::vector<TimedStep> steps;     ///< One for each state of the walk.
  std::vector<Conflict> conflicts;  ///< If infeasible.
};

/// The longest walk, in states, that is solved.
inline constexpr std::size_t kMaxTimedSteps = 10000;

/// Times a walk of successive states that starts at the initial one. Where several transitions join
/// two states, it picks ones that can be timed. The walk's first steps keep the transitions and the
/// times given in `fixed`; a step whose time is empty keeps only its transition.
Schedule scheduleWalk(const Stepper& stepper, const std::vector<State>& walk,
                      const std::vector<TimedStep>& fixed, Budget& budget);

/// The conflicts in words: "t > 2 (step 4) and total < 1 (step 6) cannot both hold". It counts
/// steps from 1.
std::string describeConflicts(const ir::Model& model, const std::vector<Conflict>& conflicts);

}  // namespace gradus::checker
