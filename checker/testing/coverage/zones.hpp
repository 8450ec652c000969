// The clock values of a search, as numbered zones that follow only the clocks that still matter.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <deque>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/clocks/clock_space.hpp"
#include "sorted.hpp"

namespace gradus::testgen {

using ZoneId = std::uint32_t;

class Zones {
 public:
  /// Unless `timed`, there is one zone, in which any guard may be true or false. With `only`, all
  /// other clocks may have any value.
  Zones(const checker::ClockSpace& space, bool timed, const IdSet* only, checker::Budget& budget);

  /// In the initial state, after any delay.
  ZoneId initial();
  /// After a move of one machine taken alone, and any delay. None if its guards forbid it.
  IdSet after(ZoneId id, const checker::System& part, const checker::Move& move);
  /// The parts of the zones in which the guard is false.
  IdSet outside(const IdSet& ids, const checker::ClockGuard& guard);
  /// Without the instance's own clocks.
  ZoneId leaving(ZoneId id, const checker::Instance& instance);
  bool includes(ZoneId wider, ZoneId narrower);

  /// The work so far, in the units of Options::searchLimit.
  [[nodiscard]] std::size_t effort() const { return work_ / kWorkInEffort; }
  /// Whether some zones were left out, because there were too many.
  [[nodiscard]] bool isCut() const { return isCut_ || successor_.isCut(); }

 private:
  static constexpr std::size_t kWorkInEffort = 512;
  static constexpr std::size_t kMostParts = 256;

  struct Hash {
    std::size_t operator()(const checker::Zone* zone) const { return zone->hash(); }
  };
  struct Same {
    bool operator()(const checker::Zone* a, const checker::Zone* b) const { return *a == *b; }
  };

  ZoneId idOf(checker::Zone zone);

  const checker::ClockSpace& space_;
  bool isTimed_;
  const IdSet* only_;
  checker::Budget& budget_;
  checker::Successor successor_{kMostParts};
  bool isCut_ = false;
  std::deque<checker::Zone> zones_;
  boost::unordered_flat_map<const checker::Zone*, ZoneId, Hash, Same> ids_;
  std::size_t work_ = 0;
};

}  // namespace gradus::testgen
