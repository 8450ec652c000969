// What a transition demands of the clocks.
#pragma once

#include <vector>

#include "gradus/base/time.hpp"
#include "gradus/clocks/timing.hpp"

namespace gradus::checker {

/// `clock RELATION bound`: a comparison of a guard, or one way for it to be false.
struct Demand {
  ir::ClockId clock = ir::kNone;
  ir::Relation relation = ir::Relation::Less;
  Time bound;
  Conflict origin;  ///< Its step is left at 0.
};

/// At least one of them must be met.
using Alternatives = std::vector<Demand>;

/// An entry for each comparison of the transition's guard, then one for each of its rivals.
std::vector<Alternatives> demandsOf(const Stepper& stepper, const State& state,
                                    const TransitionRef& via);

}  // namespace gradus::checker
