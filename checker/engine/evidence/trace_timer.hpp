// Timing traces that run on from one another.
#pragma once

#include <vector>

#include "gradus/engine/result.hpp"

namespace gradus::checker {

/// Paths from the initial state, each starting where the one before ends.
using Legs = std::vector<const Path*>;

class TraceTimer {
 public:
  TraceTimer(const System& system, Budget& budget) : space_(system), budget_(budget) {}

  [[nodiscard]] const ClockSpace& space() const { return space_; }
  /// Whether the legs can be timed, a lasso for one lap. Unknown once a spec has had its share.
  Schedule probe(const Legs& legs);
  /// Whether there is still effort to spare for seeking feasible traces.
  [[nodiscard]] bool maySearchOn() const;
  /// Fills in the schedules and closing steps of evidence whose traces' `timing` is decided. Where
  /// it can, a nested trace keeps the times of the trace that it explains.
  void giveTimes(std::vector<Evidence>& entries);

 private:
  Schedule solve(const Legs& legs, const std::vector<Step>& fixed);
  void giveTimes(Trace& trace, Legs& legs, std::size_t offset, const std::vector<Step>& fixed);

  ClockSpace space_;
  Budget& budget_;
  std::size_t effort_ = 0;  ///< The sizes of all the states probed.
  std::size_t work_ = 0;    ///< What solving them has cost.
};

}  // namespace gradus::checker
