// Clock regions (Alur and Dill): readings that no comparison will ever tell apart share one
// representative. They stand in for the checker's zones.
#pragma once

#include <optional>
#include <set>

#include "gradus/oracle/system.hpp"

namespace gradus::oracle {

class Regions {
 public:
  /// `more` holds the numbers that a spec compares clocks with.
  explicit Regions(const System& system, std::set<Ticks> more = {});

  /// The greatest bound, in units of the greatest number that divides all bounds.
  [[nodiscard]] Ticks fineness() const { return ceiling_ / unit_; }
  [[nodiscard]] Clocks representative(Clocks clocks) const;
  /// The region that waiting leads to. Nothing if there is none, or time may not pass.
  [[nodiscard]] std::optional<Clocks> next(const State& state, const Clocks& clocks) const;
  /// The region just after a move.
  [[nodiscard]] Clocks after(const Move& move, const Clocks& clocks) const {
    return representative(system_.clocksIn(move.target, clocks, move.resets));
  }

 private:
  [[nodiscard]] std::set<Ticks> fractions(const Clocks& clocks) const;

  const System& system_;
  Ticks unit_ = 0;
  Ticks ceiling_ = 0;
};

}  // namespace gradus::oracle
