#include "zones.hpp"

#include <utility>

#include "file_clocks.hpp"

namespace gradus::testgen {

using checker::Zone;

Zones::Zones(const Hierarchy& hierarchy, bool timed, const IdSet* only, checker::Budget& budget)
    : hierarchy_(hierarchy), only_(only), budget_(budget) {
  if (!timed) return;
  space_.emplace(hierarchy.model());
  liveFileClocks_ = liveFileClocks(hierarchy, budget);
}

ZoneId Zones::initial() {
  if (!space_) return 0;
  const ir::Machine& root = hierarchy_.machineOf(0);
  std::vector<ir::ClockId> clocks = liveFileClocks_[root.entry];
  clocks.insert(clocks.end(), root.clocks.begin(), root.clocks.end());
  return arrive({}, root.entry, clocks);
}

ZoneId Zones::after(ZoneId id, TransitionNumber number) {
  if (!space_) return 0;
  const ir::Transition& transition = hierarchy_.transition(number);
  Zone zone = zones_[id];
  work_ += zone.size() * zone.clocks().size();
  if (!zone.meet(transition.guard)) return ir::kNone;
  return arrive(std::move(zone), hierarchy_.targetOf(number), transition.resets);
}

ZoneId Zones::arrive(Zone zone, VertexNumber target, const std::vector<ir::ClockId>& resets) {
  const ir::Model& model = hierarchy_.model();
  const Hierarchy::Part& part = hierarchy_.parts()[hierarchy_.partOfVertex(target)];
  const auto matters = [&](ir::ClockId clock) {
    if (only_ != nullptr && !inSorted(*only_, clock)) return false;
    const ir::MachineId owner = model.clocks[clock].owner;
    if (owner == ir::kNone) return inSorted(liveFileClocks_[target], clock);
    return owner != part.machine || space_->isLive(clock, target - part.firstVertex);
  };
  zone.forgetIf([&](ir::ClockId clock) { return !matters(clock); });
  for (const ir::ClockId clock : resets) {
    if (matters(clock)) zone.reset(clock);
  }
  if (const ir::Vertex& box = hierarchy_.vertex(target); box.isBox()) {
    const ir::Machine& entered = model.machines[box.machine];
    for (const ir::ClockId clock : entered.clocks) {
      if (matters(clock) && space_->isLive(clock, entered.entry)) zone.reset(clock);
    }
  }
  zone.elapse();
  space_->widen(zone);
  return idOf(std::move(zone));
}

IdSet Zones::outside(const IdSet& ids, const std::vector<ir::Comparison>& guard) {
  if (!space_) return guard.empty() ? IdSet() : ids;
  std::vector<Zone> parts;
  for (const ZoneId id : ids) {
    for (const Zone& part : zones_[id].failing(guard)) {
      work_ += part.size() * (1 + parts.size());
      if (!budget_.spend(1 + parts.size())) return {};
      addToUnion(parts, part);
    }
  }
  IdSet found;
  for (Zone& part : parts) found.push_back(idOf(std::move(part)));
  return found;
}

ZoneId Zones::leaving(ZoneId id, ir::MachineId machine) {
  const std::vector<ir::ClockId>& own = hierarchy_.model().machines[machine].clocks;
  if (!space_ || own.empty()) return id;
  Zone zone = zones_[id];
  work_ += zone.size();
  for (const ir::ClockId clock : own) zone.forget(clock);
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
