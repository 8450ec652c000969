// A test purpose: what a script has to bring about, in order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "pacer.hpp"

namespace gradus::suite {

/// A step of the test's walk, an input of a detour, or a probe. An implementation takes the
/// eventless steps of a detour unasked, and may take more or fewer than were planned.
struct Waypoint {
  enum class Kind : std::uint8_t {
    Move,
    Refusal,  ///< An input is sent, and changes nothing.
    Look,     ///< Time passes.
  };

  Kind kind = Kind::Move;
  const Location* from = nullptr;
  const checker::Move* move = nullptr;  ///< For Kind::Move.
  checker::EventId input = ir::kNone;
  checker::Time delay;      ///< As planned, since the waypoint before.
  std::size_t detours = 0;  ///< The eventless steps planned since the waypoint before.
};

struct Purpose {
  std::vector<Waypoint> waypoints;
  /// For each number of waypoints, from 0 on: the goals that are met once so many are.
  std::vector<std::vector<std::uint32_t>> goals;
};

/// From the first step that cannot be paced on, it has the test's own times. It points into the
/// pacer.
Purpose purposeOf(Pacer& pacer, const Test& test, checker::Budget& budget);

}  // namespace gradus::suite
