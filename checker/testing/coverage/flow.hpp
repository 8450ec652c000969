// Minimum-cost flow on arcs without capacities.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gradus/base/budget.hpp"

namespace gradus::testgen {

struct Arc {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::int64_t cost = 0;  ///< For each unit; not negative.
};

/// The flow on each arc that carries every node's surplus to the nodes whose surplus is negative,
/// at the least cost. Nothing if there is none, or it takes looking at more than `allowance` arcs.
std::optional<std::vector<std::int64_t>> cheapestFlow(const std::vector<Arc>& arcs,
                                                      std::vector<std::int64_t> surplus,
                                                      std::size_t allowance,
                                                      checker::Budget& budget);

}  // namespace gradus::testgen
