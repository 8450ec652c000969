#include "gradus/clocks/zone.hpp"

#include <algorithm>
#include <utility>

namespace gradus::checker {

void Ceilings::raise(ir::Relation relation, const Time& bound) {
  if (relation >= ir::Relation::Equal && (!lower || *lower < bound)) lower = bound;
  if (relation <= ir::Relation::Equal && (!upper || *upper < bound)) upper = bound;
}

Zone::Bound Zone::Bound::operator+(const Bound& other) const {
  if (infinite || other.infinite) return {.infinite = true};
  return {false, value + other.value, inclusive && other.inclusive};
}

std::size_t Zone::rowOf(ir::ClockId clock) const {
  const auto found = std::lower_bound(clocks_.begin(), clocks_.end(), clock);
  if (found == clocks_.end() || *found != clock) return 0;
  return static_cast<std::size_t>(found - clocks_.begin()) + 1;
}

Zone Zone::over(std::vector<ir::ClockId> clocks) const {
  std::vector<std::size_t> old{0};
  for (const ir::ClockId clock : clocks) old.push_back(rowOf(clock));
  Zone zone;
  zone.exact_ = exact_;
  zone.clocks_ = std::move(clocks);
  zone.bounds_.resize(old.size() * old.size());
  for (std::size_t i = 0; i < old.size(); ++i) {
    const bool isNew = i > 0 && old[i] == 0;
    for (std::size_t j = 0; j < old.size(); ++j) {
      if (i != j) zone.at(i, j) = isNew ? Bound{.infinite = true} : at(old[i], old[j]);
    }
  }
  return zone;
}

std::size_t Zone::follow(ir::ClockId clock) {
  if (const std::size_t row = rowOf(clock); row != 0) return row;
  if (clocks_.size() >= kMaxClocks && clock != kElapsed) {
    exact_ = false;
    return 0;
  }
  std::vector<ir::ClockId> clocks = clocks_;
  clocks.insert(std::lower_bound(clocks.begin(), clocks.end(), clock), clock);
  *this = over(std::move(clocks));
  return rowOf(clock);
}

void Zone::forget(ir::ClockId clock) {
  forgetIf([clock](ir::ClockId other) { return other == clock; });
}

void Zone::forgetIf(const std::function<bool(ir::ClockId)>& isDead) {
  std::vector<ir::ClockId> clocks = clocks_;
  if (std::erase_if(clocks, isDead) > 0) *this = over(std::move(clocks));
}

void Zone::elapse() {
  for (std::size_t i = 1; i < rows(); ++i) at(i, 0) = {.infinite = true};
}

bool Zone::tighten(std::size_t i, std::size_t j, const Bound& bound) {
  if (at(i, j) <= bound) return true;
  if (at(j, i) + bound < Bound()) return false;
  for (std::size_t from = 0; from < rows(); ++from) {
    const Bound toJ = at(from, i) + bound;
    if (at(from, j) <= toJ) continue;
    for (std::size_t to = 0; to < rows(); ++to) {
      at(from, to) = std::min(at(from, to), toJ + at(j, to));
    }
  }
  return true;
}

bool Zone::constrain(ir::ClockId clock, ir::Relation relation, const Time& bound) {
  const std::size_t row = follow(clock);
  if (row == 0) return true;
  const bool inclusive = relation != ir::Relation::Less && relation != ir::Relation::Greater;
  return (relation > ir::Relation::Equal || tighten(row, 0, {false, bound, inclusive})) &&
         (relation < ir::Relation::Equal || tighten(0, row, {false, -bound, inclusive}));
}

bool Zone::meet(const std::vector<ir::Comparison>& guard) {
  return std::all_of(guard.begin(), guard.end(), [this](const ir::Comparison& c) {
    return constrain(c.clock, c.relation, Time(c.bound));
  });
}

std::vector<Zone> Zone::failing(const std::vector<ir::Comparison>& guard) const {
  std::vector<Zone> parts;
  for (const ir::Comparison& c : guard) {
    for (const ir::Relation relation : oppositesOf(c.relation)) {
      Zone part = *this;
      if (part.constrain(c.clock, relation, Time(c.bound))) addToUnion(parts, part);
    }
  }
  return parts;
}

void Zone::reset(ir::ClockId clock) {
  const std::size_t row = follow(clock);
  for (std::size_t other = 0; other < rows(); ++other) {
    if (other == row) continue;
    at(row, other) = at(0, other);
    at(other, row) = at(other, 0);
  }
}

void Zone::close() {
  for (std::size_t via = 0; via < rows(); ++via) {
    for (std::size_t i = 0; i < rows(); ++i) {
      if (at(i, via).infinite) continue;
      for (std::size_t j = 0; j < rows(); ++j) {
        at(i, j) = std::min(at(i, j), at(i, via) + at(via, j));
      }
    }
  }
}

// This is the extrapolation known as Extra+ for lower and upper bounds.
void Zone::widen(const std::function<Ceilings(ir::ClockId)>& ceilingsOf) {
  const auto exceeds = [](const Time& value, const std::optional<Time>& ceiling) {
    return !ceiling || value > *ceiling;
  };
  bool changed = false;
  const auto loosen = [&changed](Bound& bound, const Bound& wider) {
    changed = changed || bound != wider;
    bound = wider;
  };
  for (std::size_t i = 1; i < rows(); ++i) {
    if (clocks_[i - 1] == kElapsed) continue;
    const Ceilings ceilings = ceilingsOf(clocks_[i - 1]);
    const Time least = -at(0, i).value;
    for (std::size_t j = 0; j < rows(); ++j) {
      if (i == j) continue;
      if (exceeds(least, ceilings.lower) || exceeds(at(i, j).value, ceilings.lower)) {
        loosen(at(i, j), {.infinite = true});
      }
      if (!exceeds(least, ceilings.upper)) continue;
      if (j > 0) {
        loosen(at(j, i), {.infinite = true});
      } else {
        loosen(at(0, i), ceilings.upper ? Bound{false, -*ceilings.upper, false} : Bound());
      }
    }
  }
  if (changed) close();
}

Interval Zone::valuesOf(ir::ClockId clock) const {
  const std::size_t row = rowOf(clock);
  if (row == 0) return {};
  const Bound& high = at(row, 0);
  return {-at(0, row).value, !at(0, row).inclusive,
          high.infinite ? std::nullopt : std::optional(high.value), !high.inclusive};
}

bool Zone::includes(const Zone& other) const {
  if (clocks_ != other.clocks_) return includes(other.over(clocks_));
  return std::equal(bounds_.begin(), bounds_.end(), other.bounds_.begin(), std::greater_equal());
}

std::size_t Zone::hash() const {
  std::size_t hash = 0;
  for (const ir::ClockId clock : clocks_) hash = hash * 31 + clock;
  for (const Bound& bound : bounds_) {
    hash =
        hash * 1000003 + bound.value.hash() + (bound.infinite ? 2 : 0) + (bound.inclusive ? 1 : 0);
  }
  return hash;
}

bool addToUnion(std::vector<Zone>& zones, const Zone& zone) {
  if (std::any_of(zones.begin(), zones.end(),
                  [&](const Zone& old) { return old.includes(zone); })) {
    return false;
  }
  std::erase_if(zones, [&](const Zone& old) { return zone.includes(old); });
  zones.push_back(zone);
  return true;
}

}  // namespace gradus::checker
