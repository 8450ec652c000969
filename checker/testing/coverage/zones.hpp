// The clock values of a search, as numbered zones that follow only the clocks that still matter.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/clocks/zone.hpp"
#include "hierarchy.hpp"
#include "sorted.hpp"

namespace gradus::testgen {

using ZoneId = std::uint32_t;

class Zones {
 public:
  /// Unless `timed`, there is one zone, in which any guard may be true or false. With `only`, all
  /// other clocks may have any value.
  Zones(const Hierarchy& hierarchy, bool timed, const IdSet* only, checker::Budget& budget);

  /// In the initial state, after any delay.
  ZoneId initial();
  /// After the transition and any delay; kNone if its guard cannot hold.
  ZoneId after(ZoneId id, TransitionNumber number);
  /// The parts of the zones in which the guard is false.
  IdSet outside(const IdSet& ids, const std::vector<ir::Comparison>& guard);
  /// Without the machine's own clocks.
  ZoneId leaving(ZoneId id, ir::MachineId machine);
  bool includes(ZoneId wider, ZoneId narrower);

  /// The work so far, in the units of Options::searchLimit.
  [[nodiscard]] std::size_t effort() const { return work_ / kWorkInEffort; }

 private:
  static constexpr std::size_t kWorkInEffort = 512;

  struct Hash {
    std::size_t operator()(const checker::Zone* zone) const { return zone->hash(); }
  };
  struct Same {
    bool operator()(const checker::Zone* a, const checker::Zone* b) const { return *a == *b; }
  };

  ZoneId arrive(checker::Zone zone, VertexNumber target, const std::vector<ir::ClockId>& resets);
  ZoneId idOf(checker::Zone zone);

  const Hierarchy& hierarchy_;
  const IdSet* only_;
  checker::Budget& budget_;
  std::optional<checker::ClockSpace> space_;
  std::vector<IdSet> liveFileClocks_;
  std::deque<checker::Zone> zones_;
  boost::unordered_flat_map<const checker::Zone*, ZoneId, Hash, Same> ids_;
  std::size_t work_ = 0;
};

}  // namespace gradus::testgen
