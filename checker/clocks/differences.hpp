// Systems of difference constraints on the times of a walk's steps.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/base/time.hpp"
#include "gradus/clocks/timing.hpp"

namespace gradus::checker {

/// time(to) >= time(from) + gap, or > if strict. An upper bound runs backwards, with a negative
/// gap.
struct Difference {
  std::size_t from = 0;
  std::size_t to = 0;
  Time gap;
  bool strict = false;
  std::optional<Conflict> origin;  ///< Nothing if it only pins a step to a given time.
};

struct DifferenceSolution {
  Feasibility feasibility = Feasibility::Unknown;
  std::vector<Time> times;  ///< If feasible: one for each step.
  /// If infeasible: differences that cannot all hold, from the shortest prefix that has such.
  std::vector<Difference> core;
};

/// Finds the earliest times, given that step 0 is at 0 and that no step is before the one before
/// it. A strict bound is passed by a power of ten. The differences are in order of their later
/// step.
DifferenceSolution solveDifferences(std::size_t steps, std::span<const Difference> differences,
                                    Budget& budget);

}  // namespace gradus::checker
