#include "zones.hpp"

#include <utility>

namespace gradus::testgen {

using checker::Zone;

Zones::Zones(const checker::ClockSpace& space, bool timed, const IdSet* only,
             checker::Budget& budget)
    : space_(space), isTimed_(timed), only_(only), budget_(budget) {}

ZoneId Zones::initial() {
  if (!isTimed_) return 0;
  Zone zone = space_.initial();
  if (only_ != nullptr) zone.forgetIf([this](auto clock) { return !inSorted(*only_, clock); });
  zone.elapse();
  space_.extrapolate(space_.system().initial(), zone);
  return idOf(std::move(zone));
}

IdSet Zones::after(ZoneId id, const checker::System& part, const checker::Move& move) {
  if (!isTimed_) return {0};
  const Zone& zone = zones_[id];
  work_ += zone.size() * zone.clocks().size();
  checker::ActiveClocks active = space_.activeWithin(part, move.target, zone);
  if (only_ != nullptr) {
    std::erase_if(active, [this](const auto& clock) { return !inSorted(*only_, clock.clock); });
  }
  IdSet found;
  for (checker::Successor::Part& next : successor_.take(zone, move, active)) {
    next.zone.elapse();
    next.zone.extrapolate(active);
    found.push_back(idOf(next.zone));
  }
  sortUnique(found);
  return found;
}

IdSet Zones::outside(const IdSet& ids, const checker::ClockGuard& guard) {
  if (!isTimed_) return guard.empty() ? IdSet() : ids;
  std::vector<Zone> parts;
  for (const ZoneId id : ids) {
    for (const Zone& part : zones_[id].failing(guard)) {
      work_ += part.size() * (1 + parts.size());
      if (!budget_.spend(1 + parts.size())) return {};
      addToUnion(parts, part);
    }
  }
  // Each guard can multiply the zones. Any that are kept still lead to true walks.
  if (parts.size() > kMostParts) {
    parts.resize(kMostParts);
    isCut_ = true;
  }
  IdSet found;
  for (Zone& part : parts) found.push_back(idOf(std::move(part)));
  return found;
}

ZoneId Zones::leaving(ZoneId id, const checker::Instance& instance) {
  if (!isTimed_ || instance.firstOwnClock == instance.endOfClocks) return id;
  Zone zone = zones_[id];
  work_ += zone.size();
  zone.forgetIf([&](checker::ClockId clock) {
    return clock >= instance.firstOwnClock && clock < instance.endOfClocks;
  });
  return idOf(std::move(zone));
}

bool Zones::includes(ZoneId wider, ZoneId narrower) {
  work_ += 1 + zones_[wider].clocks().size();
  return zones_[wider].includes(zones_[narrower]);
}

ZoneId Zones::idOf(Zone zone) {
  constexpr std::size_t kBytesPerBound = 64;
  if (const auto known = ids_.find(&zone); known != ids_.end()) return known->second;
  budget_.hold(2 * sizeof(Zone) + zone.size() * kBytesPerBound);
  work_ += zone.size() * kBytesPerBound / 2;
  const auto id = static_cast<ZoneId>(zones_.size());
  ids_.emplace(&zones_.emplace_back(std::move(zone)), id);
  return id;
}

}  // namespace gradus::testgen
