// What a script does next: send the input of its waypoint, or move on to a moment worth a look.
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
  checker::Time planned;                      ///< The time of the waypoint.
  std::optional<checker::Time> lookedBefore;  ///< As in the call before.
  bool isSparing = false;  ///< It does not look whether a step came before its deadline.
};

/// It never moves past a moment by which a deadline is sure to have come. Nothing if no call can
/// bring the waypoint about.
std::optional<NextCall> nextCall(Behaviour& behaviour, const Situation& situation,
                                 const Waypoint& waypoint, const CallManner& manner);

}  // namespace gradus::suite
