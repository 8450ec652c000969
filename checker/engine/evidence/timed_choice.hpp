// Making room among pairwise distinct traces for one that can be timed and was found apart.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "gradus/engine/result.hpp"

namespace gradus::checker {

/// The traces that are not known to be infeasible, or that have a part that can be timed.
std::size_t countTimed(const std::vector<Trace>& traces);

/// The infeasible trace that a new one replaces, or becomes the `timedPart` of.
struct Opening {
  std::size_t index = 0;
  bool asPart = false;
};

/// Nothing if the path adds nothing to those that can be timed. It must be no shorter than any
/// `timedPart`, and some trace must have none and be infeasible.
std::optional<Opening> findOpening(const std::vector<Trace>& traces, const Path& path,
                                   Budget& budget);

/// Keeps the infeasible traces last.
void fillOpening(std::vector<Trace>& traces, Opening opening, Trace trace);

}  // namespace gradus::checker
