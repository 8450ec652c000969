// Small sets of ids, kept as sorted vectors.
#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <vector>

namespace gradus::testgen {

using IdSet = std::vector<std::uint32_t>;

inline IdSet united(const IdSet& a, const IdSet& b) {
  IdSet both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

inline bool contains(const IdSet& set, std::uint32_t id) {
  return std::binary_search(set.begin(), set.end(), id);
}

/// Makes a set of any list.
inline void normalise(IdSet& ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

}  // namespace gradus::testgen
