// Finding where a path could have gone another way.
#pragma once

#include <vector>

#include "evidence/unfolding.hpp"

namespace gradus::checker {

/// Leaving a path after one of its states, for a live successor that it does not take.
struct Deviation {
  Natural offset;
  Configuration from;
  Configuration to;
};

/// The deviations at offsets from `from` up to `until`, which must be below the path's length. It
/// stops early when it has a good many, and moves `from` to where it stopped.
std::vector<Deviation> findDeviations(Unfolding& unfolding, const Visit& path, Natural& from,
                                      const Natural& until, Budget& budget);

}  // namespace gradus::checker
