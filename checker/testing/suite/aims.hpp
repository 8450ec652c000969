// The steps that a script has to bring about.
#pragma once

#include <cstddef>
#include <vector>

#include "gradus/testing/pacer.hpp"

namespace gradus::suite {

/// A step of the test's walk, or an input of a detour. An implementation takes the eventless steps
/// of a detour unasked, and may take more or fewer than were planned.
struct Aim {
  checker::State from;
  checker::TransitionRef via;
  checker::Time time;       ///< As planned.
  std::size_t detours = 0;  ///< The eventless steps planned since the aim before.
};

using Aims = std::vector<Aim>;

/// From the first step that cannot be paced on, they have the test's own times.
Aims aimsOf(const checker::Stepper& stepper, Pacer& pacer, const Test& test);

}  // namespace gradus::suite
