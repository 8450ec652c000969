// Small sets of ids, kept as sorted vectors.
#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <vector>

#include "gradus/base/sorted.hpp"

namespace gradus::testgen {

using checker::inSorted;
using checker::sortUnique;

using IdSet = std::vector<std::uint32_t>;

inline IdSet united(const IdSet& a, const IdSet& b) {
  IdSet both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

}  // namespace gradus::testgen
