// When an implementation must take an eventless move, and so how long it can stay in a state.
#pragma once

#include <cstddef>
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
/// Whether the comparison can become false by waiting.
inline bool isUpperBound(const checker::ClockConstraint& c) {
  return c.relation <= ir::Relation::Equal;
}

/// An implementation cannot stay in the state once `when` is true.
struct Deadline {
  std::size_t move = 0;  ///< Among the state's eventless moves.
  Guard when;
  /// The clock of a window with a strict end. The move must have come before `when` is true.
  checker::ClockId openEnd = ir::kNone;
};

/// Whether going round a loop looks the same as staying, however often it is done.
bool isIdleLoop(const checker::State& state, const checker::Move& move);

/// Finds the deadlines that `after` and `urgent` declare, and those that a test assumes without
/// them.
class DeadlineRules {
 public:
  explicit DeadlineRules(checker::System system);

  /// `eventless` and `inputs` are the state's moves.
  [[nodiscard]] std::vector<Deadline> in(const checker::State& state,
                                         const std::vector<checker::Move>& eventless,
                                         const std::vector<checker::Move>& inputs) const;

 private:
  [[nodiscard]] bool awaitsInput(const checker::State& state, const checker::Move& eventless,
                                 const std::vector<checker::Move>& inputs) const;

  checker::System system_;
};

/// One way to spend time in a state without passing a deadline.
struct Stay {
  Guard onArrival;
  Guard onLeaving;
  checker::Zone zone;  ///< The clocks on leaving.
};

/// Where a guard bounds one clock from below and another from above, zones cannot tell exactly
/// which stays miss it.
enum class StayKind : std::uint8_t {
  MayRest,     ///< No deadline has come on leaving. No such stay is left out.
  SurelyRest,  ///< No deadline has come on leaving. Some such stays may be left out.
  UntilDue,    ///< As SurelyRest, but a deadline may just have come.
};

/// The stays from some clocks on arrival, those that end before a guard's time first.
std::vector<Stay> staysFrom(const checker::Zone& arrival, const std::vector<Deadline>& deadlines,
                            StayKind kind);
/// The parts of such stays that pass none of some further deadlines.
std::vector<Stay> shortened(std::vector<Stay> stays, const checker::Zone& arrival,
                            const std::vector<Deadline>& deadlines, StayKind kind);
/// Some of the parts of the stays at whose end the guard is false.
std::vector<Stay> endingOutside(const std::vector<Stay>& stays, const Guard& guard);

/// The small step by which a test passes a strict bound.
inline checker::Time tickFor(const checker::Time& bound) { return {1, bound.tickPlaces()}; }

}  // namespace gradus::suite
