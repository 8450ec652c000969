// Numbers grouped by a key, in compressed rows.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::testgen {

class Rows {
 public:
  /// Puts each number below `count` into row `rowOf(number)`, or into none for kNone.
  template <typename RowOf>
  Rows(std::size_t rows, std::size_t count, const RowOf& rowOf) : starts_(rows + 1) {
    for (std::uint32_t number = 0; number < count; ++number) {
      if (const std::uint32_t row = rowOf(number); row != ir::kNone) ++starts_[row];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    numbers_.resize(starts_.back());
    for (auto number = static_cast<std::uint32_t>(count); number-- > 0;) {
      if (const std::uint32_t row = rowOf(number); row != ir::kNone) {
        numbers_[--starts_[row]] = number;
      }
    }
  }

  /// In ascending order.
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t row) const {
    return {numbers_.data() + starts_[row], starts_[row + 1] - starts_[row]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> numbers_;
};

}  // namespace gradus::testgen
