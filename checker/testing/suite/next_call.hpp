// What a script does next: send the input that it aims at, or move on to a moment worth a look.
#pragma once

#include <optional>

#include "responses.hpp"
#include "script.hpp"

namespace gradus::suite {

struct NextCall {
  Call::Kind kind = Call::Kind::Reset;
  checker::Time time;
  /// If it only looks for a timer that fires too soon: the moment at which that may fire.
  std::optional<checker::Time> looksBefore;
};

struct CallManner {
  std::optional<checker::Time> lookedBefore;  ///< As in the call before.
  bool isSparing = false;  ///< It does not look whether a step came before it was deadline.
};

/// It never moves past a moment by which a transition is sure to be deadline. Nothing if no call
/// can bring the waypoint about.
std::optional<NextCall> nextCall(const checker::System& system, const checker::ClockSpace& space,
                                 const Situation& situation, const Waypoint& waypoint,
                                 const CallManner& manner);

}  // namespace gradus::suite
