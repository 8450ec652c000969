// Giving times to a walk through the model, or finding the guards that forbid it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/clocks/clock_space.hpp"
#include "gradus/semantics/step.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::checker {

enum class Feasibility : std::uint8_t {
  Untimed,  ///< No guard bears on the walk.
  Feasible,
  Infeasible,
  Unknown,  ///< Too long or too hard to solve.
};

/// As the JSON report spells it: `untimed`, `feasible`, `infeasible` or `unknown`.
const char* nameOf(Feasibility feasibility);

/// One comparison of a set that cannot all be met.
struct Conflict {
  std::size_t step = 0;  ///< The index in the walk of the state that the step leads to.
  ClockConstraint constraint;
  EventId input = ir::kNone;  ///< Of that step.
  bool negated = false;       ///< It had to be false, because its transition has priority.
  /// It is the `end` of a deadline of the state that the step leaves. If negated, that deadline had
  /// to have been missed.
  bool isDeadline = false;
};

struct Schedule {
  Feasibility feasibility = Feasibility::Untimed;
  std::vector<Step> steps;          ///< One for each state of the walk. Times only if feasible.
  std::vector<Conflict> conflicts;  ///< If infeasible.
};

/// The longest walk, in states, that is solved.
inline constexpr std::size_t kMaxTimedSteps = 10000;

/// Times a walk of successive states that starts at the initial one. Where several moves join two
/// states, it picks ones that can be timed. The walk's first steps keep the moves and the times
/// given in `fixed`; a step without a time keeps only its move.
Schedule scheduleWalk(const ClockSpace& space, const std::vector<State>& walk,
                      const std::vector<Step>& fixed, Budget& budget);
/// The same for a single walk: it may have to analyse the system.
Schedule scheduleWalk(const System& system, const std::vector<State>& walk,
                      const std::vector<Step>& fixed, Budget& budget);

}  // namespace gradus::checker
