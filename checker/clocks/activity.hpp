// The static analysis of active clocks and their LU bounds, by location.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gradus/base/rows.hpp"
#include "gradus/clocks/clock_space.hpp"

namespace gradus::checker {

/// A machine's own clocks are followed within its instance. The file's clocks are followed into
/// and out of boxes, for all copies of an instance at once. A state has the largest bounds that any
/// of its active vertices has, which is sound for regions too: a reset elsewhere only lowers them.
class ClockActivity {
 public:
  ClockActivity(const System& system, Preserve preserve);

  [[nodiscard]] const std::vector<Time>& constants() const { return constants_; }
  /// `system` has the same program, and a root that the analysed one reaches. Each clock of
  /// `others` is listed too, with the bounds that hold anywhere.
  [[nodiscard]] ActiveClocks at(const System& system, const State& state,
                                std::span<const ClockId> others) const;

 private:
  class Analysis;

  /// Bounds are ranks: 0 for none, else one more than an index into `constants_`.
  struct Entry {
    ClockId clock = ir::kNone;
    std::uint32_t lower = 0;
    std::uint32_t upper = 0;
  };

  void addAnywhere(ClockId clock, ClockId as, std::vector<Entry>& entries) const;

  std::vector<Time> constants_;               ///< In order.
  std::vector<std::uint32_t> firstLocation_;  ///< By instance; kNone if the root has no copy of it.
  std::vector<Entry> entries_;
  Rows entriesAt_;               ///< By location.
  std::vector<Entry> anywhere_;  ///< By clock: its largest bounds in any instance.
  /// From this clock on, the table would have grown too large, and `anywhere_` stands in for it.
  ClockId firstCoarse_ = ir::kNone;
};

}  // namespace gradus::checker
