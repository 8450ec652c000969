// The moments at which something may happen.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gradus/clocks/zone.hpp"

namespace gradus::simulation {

/// A union of intervals of time.
class Window {
 public:
  void add(const checker::Interval& interval);

  /// In order, with a gap between each two.
  [[nodiscard]] const std::vector<checker::Interval>& intervals() const { return intervals_; }
  [[nodiscard]] bool empty() const { return intervals_.empty(); }
  /// Its first moment or, if it is open there, a round one soon after. It must lie at or after
  /// `now`.
  [[nodiscard]] std::optional<checker::Time> soonest(const checker::Time& now) const;

  /// "from 2 up to 5 or at 7". A long list is cut. `print` spells a moment.
  [[nodiscard]] std::string describe(
      const std::function<std::string(const checker::Time&)>& print = &checker::Time::str) const;

 private:
  std::vector<checker::Interval> intervals_;
};

}  // namespace gradus::simulation
