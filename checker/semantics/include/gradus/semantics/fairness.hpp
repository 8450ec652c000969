// What a loop owes to fairness.
#pragma once

#include <span>
#include <vector>

#include "gradus/semantics/system.hpp"

namespace gradus::checker {

/// For a path that repeats these states for ever: the regions that could move in all of them and
/// never do, then the transitions that one of them offers and no step takes. It looks at every
/// region and transition, marked `fair` or not. The loop is fair if none of those found is marked.
std::vector<Duty> neglectedBy(const System& system, std::span<const State> lap);

}  // namespace gradus::checker
