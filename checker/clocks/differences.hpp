// Systems of difference constraints on the times of a walk's steps.
#pragma once

#include <cstddef>
#include <span>

#include "gradus/base/budget.hpp"
#include "gradus/clocks/timeline.hpp"

namespace gradus::checker {

/// Finds the earliest times, given that step 0 is at 0 and that no step is before the one before
/// it. A strict bound is passed by a power of ten. The differences are in order of their later
/// step.
DifferenceSolution solveDifferences(std::size_t steps, std::span<const Difference> differences,
                                    Budget& budget);

}  // namespace gradus::checker
