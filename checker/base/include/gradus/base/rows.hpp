// Lists of numbers, such as the edges of a graph, in compressed rows.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::checker {

struct Rows {
  std::vector<std::uint32_t> starts{0};
  std::vector<std::uint32_t> cells;

  /// Puts each number below `count` into row `rowOf(number)`, or into none for kNone. Each row is
  /// in ascending order.
  template <class RowOf>
  static Rows grouping(std::size_t rows, std::size_t count, const RowOf& rowOf) {
    Rows result{std::vector<std::uint32_t>(rows + 1), {}};
    for (std::uint32_t number = 0; number < count; ++number) {
      if (const std::uint32_t row = rowOf(number); row != ir::kNone) ++result.starts[row];
    }
    std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
    result.cells.resize(result.starts.back());
    for (auto number = static_cast<std::uint32_t>(count); number-- > 0;) {
      if (const std::uint32_t row = rowOf(number); row != ir::kNone) {
        result.cells[--result.starts[row]] = number;
      }
    }
    return result;
  }

  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t row) const {
    return {cells.data() + starts[row], starts[row + 1] - starts[row]};
  }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  [[nodiscard]] std::size_t bytes() const {
    return (starts.capacity() + cells.capacity()) * sizeof(std::uint32_t);
  }
  void endRow() { starts.push_back(static_cast<std::uint32_t>(cells.size())); }
  /// For a graph, whose cells are numbers of rows: its edges the other way round.
  [[nodiscard]] Rows reversed() const;
};

}  // namespace gradus::checker
