// A test purpose: the steps that a script has to bring about.
#pragma once

#include <cstddef>
#include <vector>

#include "gradus/testing/pacer.hpp"

namespace gradus::suite {

/// A step of the test's walk, or an input of a detour. An implementation takes the eventless steps
/// of a detour unasked, and may take more or fewer than were planned.
struct Waypoint {
  checker::State from;
  checker::Move move;
  checker::Time time;       ///< As planned.
  std::size_t detours = 0;  ///< The eventless steps planned since the waypoint before.
};

using Purpose = std::vector<Waypoint>;

/// From the first step that cannot be paced on, they have the test's own times.
Purpose purposeOf(Pacer& pacer, const Test& test);

}  // namespace gradus::suite
