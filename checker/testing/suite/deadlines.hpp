// When an implementation must take an eventless transition, and so how long it can stay in a state.
#pragma once

#include <cstdint>
#include <vector>

#include "gradus/clocks/zone.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::suite {

using Guard = checker::ClockGuard;

/// Whether the comparison can become true by waiting.
inline bool isLowerBound(const checker::ClockConstraint& c) {
  return c.relation >= ir::Relation::Equal;
}

/// An implementation must take the transition as soon as `when` is true.
struct Deadline {
  checker::Move move;
  Guard when;
};

std::vector<Deadline> deadlinesIn(const checker::System& system, const checker::State& state);

/// One way to spend time in a state without passing a moment at which a transition is deadline.
struct Stay {
  Guard onArrival;
  Guard onLeaving;
  checker::Zone zone;  ///< The clocks on leaving.
};

/// Where a guard bounds one clock from below and another from above, zones cannot tell exactly
/// which stays miss it.
enum class StayKind : std::uint8_t {
  MayRest,     ///< Nothing is due on leaving. No such stay is left out.
  SurelyRest,  ///< Nothing is due on leaving. Some such stays may be left out.
  UntilDue,    ///< As SurelyRest, but a transition may just have become deadline.
};

/// The stays from some clocks on arrival, those that end before a guard's time first.
std::vector<Stay> staysFrom(const checker::Zone& arrival, const std::vector<Deadline>& deadlines,
                            StayKind kind);

/// The comparisons of which one is true whenever the guard is false.
Guard alternativesTo(const Guard& guard);

/// The small step by which a test passes a strict bound.
inline checker::Time tickFor(const checker::Time& bound) { return {1, bound.tickPlaces()}; }

}  // namespace gradus::suite
