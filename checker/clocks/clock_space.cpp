#include "gradus/clocks/clock_space.hpp"

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>

#include "activity.hpp"

namespace gradus::checker {
namespace {

std::vector<Zone> zonesOf(std::span<Successor::Part> parts) {
  std::vector<Zone> zones;
  zones.reserve(parts.size());
  for (Successor::Part& part : parts) zones.push_back(std::move(part.zone));
  return zones;
}

}  // namespace

struct ClockSpace::Shared {
  std::once_flag once;
  std::optional<ClockActivity> activity;
};

ClockSpace::ClockSpace(System system, Preserve preserve)
    : system_(std::move(system)), preserve_(preserve), shared_(std::make_shared<Shared>()) {}

const ClockActivity& ClockSpace::activity() const {
  std::call_once(shared_->once, [this] { shared_->activity.emplace(system_, preserve_); });
  return *shared_->activity;
}

const std::vector<Time>& ClockSpace::constants() const { return activity().constants(); }

ActiveClocks ClockSpace::activeAt(const State& state) const {
  return activity().at(system_, state, {});
}

ActiveClocks ClockSpace::activeWithin(const System& part, const State& state,
                                      const Zone& zone) const {
  const std::vector<ClockId>& clocks = zone.clocks();
  const ClockId firstOuter =
      std::max(part.program()[part.root()].endOfClocks, part.program().fileClocks());
  return activity().at(part, state,
                       {std::lower_bound(clocks.begin(), clocks.end(), firstOuter), clocks.end()});
}

Zone ClockSpace::initial() const {
  Zone zone;
  for (const ActiveClock& active : activeAt(system_.initial())) zone.reset(active.clock);
  return zone;
}

std::vector<Zone> ClockSpace::wait(const State& state, const Zone& zone) const {
  return zonesOf(Successor().wait(zone, system_.deadlines(state)));
}

std::vector<Zone> ClockSpace::take(const Move& move, const Zone& zone) const {
  return zonesOf(Successor().take(zone, move, activeAt(move.target)));
}

std::vector<Zone> ClockSpace::after(const State& state, const Move& move, const Zone& zone) const {
  std::vector<Zone> zones;
  for (const Zone& later : wait(state, zone)) {
    for (const Zone& part : take(move, later)) addToUnion(zones, part);
  }
  return zones;
}

void ClockSpace::extrapolate(const State& state, Zone& zone) const {
  const ActiveClocks active = activeAt(state);
  zone.forgetIf([&active](ClockId clock) {
    const auto entry = std::partition_point(
        active.begin(), active.end(), [clock](const ActiveClock& a) { return a.clock < clock; });
    return clock < kFirstObserver && (entry == active.end() || entry->clock != clock);
  });
  zone.extrapolate(active);
}

}  // namespace gradus::checker
