#include "gradus/oracle/regions.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace gradus::oracle {

Regions::Regions(const System& system, std::set<Ticks> more) : system_(system) {
  more.merge(system.bounds());
  for (Ticks bound : more) {
    ceiling_ = std::max(ceiling_, bound);
    while (bound != 0) unit_ = std::exchange(bound, unit_ % bound);
  }
  if (unit_ == 0) unit_ = ticksOf(ir::Decimal{1, 0});
}

std::set<Ticks> Regions::fractions(const Clocks& clocks) const {
  std::set<Ticks> found;
  for (const auto& [clock, value] : clocks) {
    if (value <= ceiling_) found.insert(value % unit_);
  }
  return found;
}

Clocks Regions::representative(Clocks clocks) const {
  constexpr Ticks kMostClocks = 50;
  std::set<Ticks> order = fractions(clocks);
  order.insert(0);
  for (auto& [clock, value] : clocks) {
    const Ticks rank = std::distance(order.begin(), order.find(value % unit_));
    value =
        value > ceiling_ ? ceiling_ + unit_ : value - value % unit_ + rank * (unit_ / kMostClocks);
  }
  return clocks;
}

std::optional<Clocks> Regions::next(const State& state, const Clocks& clocks) const {
  const std::set<Ticks> parts = fractions(clocks);
  if (parts.empty()) return std::nullopt;
  const Ticks delay = (unit_ - *parts.rbegin()) / (parts.contains(0) ? 2 : 1);
  if (!system_.mayWait(state, clocks, delay)) return std::nullopt;
  return representative(later(clocks, delay));
}

}  // namespace gradus::oracle
