// What a script does next: send the input that it aims at, or move on to a moment worth a look.
#pragma once

#include <optional>

#include "responses.hpp"
#include "script.hpp"

namespace gradus::suite {

struct NextCall {
  Call::Kind kind = Call::Kind::Reset;
  checker::Time time;
  bool isEarlyLook = false;  ///< It only looks for a timer that fires too soon.
};

struct CallManner {
  bool hasLookedEarly = false;  ///< The call before was such a look.
  bool isSparing = false;       ///< It does not look whether a step came before it was due.
};

/// It never moves past a moment by which a transition is sure to be due. Nothing if no call can
/// bring the aim about.
std::optional<NextCall> nextCall(const checker::Stepper& stepper, const checker::ClockSpace& space,
                                 const Situation& situation, const Aim& aim, CallManner manner);

}  // namespace gradus::suite
