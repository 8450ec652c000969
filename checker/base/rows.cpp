#include "gradus/base/rows.hpp"

namespace gradus::checker {

Rows Rows::reversed() const {
  Rows result;
  result.starts.assign(starts.size(), 0);
  for (const std::uint32_t cell : cells) ++result.starts[cell];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  result.cells.resize(cells.size());
  for (auto row = static_cast<std::uint32_t>(starts.size() - 1); row-- > 0;) {
    for (const std::uint32_t cell : (*this)[row]) result.cells[--result.starts[cell]] = row;
  }
  return result;
}

}  // namespace gradus::checker
