#include "gradus/clocks/zone.hpp"

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>
#include <type_traits>
#include <utility>

namespace gradus::checker {

std::span<const ir::Relation> oppositesOf(ir::Relation relation) {
  using ir::Relation;
  static constexpr std::array kRelations{Relation::GreaterEqual, Relation::LessEqual,
                                         Relation::Less, Relation::Greater};
  const std::span<const Relation> all = kRelations;
  switch (relation) {
    case Relation::Less:
      return all.subspan(0, 1);
    case Relation::LessEqual:
      return all.subspan(3, 1);
    case Relation::Equal:
      return all.subspan(2, 2);
    case Relation::GreaterEqual:
      return all.subspan(2, 1);
    case Relation::Greater:
      break;
  }
  return all.subspan(1, 1);
}

template <class Value>
Value BasicZone<Value>::valueOf(const Time& time) const {
  if constexpr (std::is_same_v<Value, Time>) {
    return time;
  } else {
    return time.scaled(places_).value_or(kMaxTicks);
  }
}

template <class Value>
Time BasicZone<Value>::timeOf(const Value& value) const {
  if constexpr (std::is_same_v<Value, Time>) {
    return value;
  } else {
    return Time(static_cast<std::uint64_t>(value), places_);
  }
}

template <class Value>
std::size_t BasicZone<Value>::rowOf(ClockId clock) const {
  const auto found = std::lower_bound(clocks_.begin(), clocks_.end(), clock);
  if (found == clocks_.end() || *found != clock) return 0;
  return static_cast<std::size_t>(found - clocks_.begin()) + 1;
}

template <class Value>
void BasicZone<Value>::project(const BasicZone& from, std::span<const ClockId> resets) {
  // A reset clock copies row 0. So does a new one, but nothing bounds it from above.
  const std::size_t n = rows();
  boost::container::small_vector<std::uint16_t, kMaxClocks> old(n);
  boost::container::small_vector<bool, kMaxClocks> isNew(n);
  for (std::size_t i = 1; i < n; ++i) {
    if (std::find(resets.begin(), resets.end(), clocks_[i - 1]) != resets.end()) continue;
    old[i] = static_cast<std::uint16_t>(from.rowOf(clocks_[i - 1]));
    isNew[i] = old[i] == 0;
  }
  bounds_.resize(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    Entry* row = &at(i, 0);
    const Entry* source = &from.at(old[i], 0);
    for (std::size_t j = 0; j < n; ++j) row[j] = isNew[i] ? Entry::infinity() : source[old[j]];
    row[i] = Entry();
  }
  places_ = from.places_;
  mostClocks_ = from.mostClocks_;
  exact_ = from.exact_;
}

template <class Value>
BasicZone<Value> BasicZone<Value>::over(const std::vector<ClockId>& clocks) const {
  BasicZone zone;
  zone.clocks_ = clocks;
  zone.project(*this, {});
  return zone;
}

template <class Value>
void BasicZone<Value>::assignReset(const BasicZone& from, std::span<const ClockId> resets,
                                   Active active) {
  clocks_.clear();
  for (const BasicActiveClock<Value>& entry : active) {
    if (entry.clock < kFirstObserver && from.rowOf(entry.clock) != 0) {
      clocks_.push_back(entry.clock);
    }
  }
  bool isExact = from.exact_;
  for (const ClockId clock : resets) {
    const auto entry = std::partition_point(active.begin(), active.end(),
                                            [clock](const auto& a) { return a.clock < clock; });
    if (entry == active.end() || entry->clock != clock) continue;
    const auto place = std::lower_bound(clocks_.begin(), clocks_.end(), clock);
    if (place != clocks_.end() && *place == clock) continue;
    if (clocks_.size() < from.mostClocks_) {
      clocks_.insert(place, clock);
    } else {
      isExact = false;
    }
  }
  clocks_.insert(clocks_.end(),
                 std::lower_bound(from.clocks_.begin(), from.clocks_.end(), kFirstObserver),
                 from.clocks_.end());
  project(from, resets);
  exact_ = isExact;
}

template <class Value>
std::size_t BasicZone<Value>::follow(ClockId clock) {
  if (const std::size_t row = rowOf(clock); row != 0) return row;
  if (clock < kFirstObserver && clocks_.size() >= mostClocks_ &&
      clocks_[mostClocks_ - 1U] < kFirstObserver) {
    exact_ = false;
    return 0;
  }
  std::vector<ClockId> clocks = clocks_;
  clocks.insert(std::lower_bound(clocks.begin(), clocks.end(), clock), clock);
  *this = over(clocks);
  return rowOf(clock);
}

template <class Value>
void BasicZone<Value>::forget(ClockId clock) {
  forgetIf([clock](ClockId other) { return other == clock; });
}

template <class Value>
void BasicZone<Value>::forgetIf(const std::function<bool(ClockId)>& isInactive) {
  if (std::none_of(clocks_.begin(), clocks_.end(), isInactive)) return;
  std::vector<ClockId> clocks = clocks_;
  std::erase_if(clocks, isInactive);
  *this = over(clocks);
}

template <class Value>
void BasicZone<Value>::elapse() {
  for (std::size_t i = 1; i < rows(); ++i) at(i, 0) = Entry::infinity();
}

template <class Value>
bool BasicZone<Value>::tighten(std::size_t i, std::size_t j, const Entry& bound) {
  if (at(i, j) <= bound) return true;
  if (at(j, i) + bound < Entry()) return false;
  const std::size_t n = rows();
  const Entry* fromJ = &at(j, 0);
  for (std::size_t from = 0; from < n; ++from) {
    Entry* row = &at(from, 0);
    const Entry toJ = row[i] + bound;
    if (row[j] <= toJ) continue;
    for (std::size_t to = 0; to < n; ++to) row[to] = std::min(row[to], toJ + fromJ[to]);
  }
  return true;
}

template <class Value>
bool BasicZone<Value>::constrain(ClockId clock, ir::Relation relation, const Time& bound) {
  if (relation == ir::Relation::GreaterEqual && bound == Time() && clock < kFirstObserver) {
    return true;
  }
  const std::size_t row = follow(clock);
  if (row == 0) return true;
  const Value value = valueOf(bound);
  const bool inclusive = relation != ir::Relation::Less && relation != ir::Relation::Greater;
  return (relation > ir::Relation::Equal || tighten(row, 0, {value, inclusive})) &&
         (relation < ir::Relation::Equal || tighten(0, row, {-value, inclusive}));
}

template <class Value>
bool BasicZone<Value>::meet(const ClockGuard& guard) {
  return std::all_of(guard.begin(), guard.end(), [this](const ClockConstraint& c) {
    return this->constrain(c.clock, c.relation, c.bound);
  });
}

template <class Value>
std::vector<BasicZone<Value>> BasicZone<Value>::failing(const ClockGuard& guard) const {
  std::vector<BasicZone> parts;
  for (const ClockConstraint& c : guard) {
    for (const ir::Relation relation : oppositesOf(c.relation)) {
      BasicZone part = *this;
      if (part.constrain(c.clock, relation, c.bound)) addToUnion(parts, part);
    }
  }
  return parts;
}

template <class Value>
std::vector<std::size_t> BasicZone<Value>::followAll(const BasicZone& other) {
  for (const ClockId clock : other.clocks_) follow(clock);
  std::vector<std::size_t> here{0};
  for (const ClockId clock : other.clocks_) here.push_back(rowOf(clock));
  return here;
}

template <class Value>
bool BasicZone<Value>::intersect(const BasicZone& other) {
  const std::vector<std::size_t> row = followAll(other);
  for (std::size_t i = 0; exact_ && i < row.size(); ++i) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      if (!tighten(row[i], row[j], other.at(i, j))) return false;
    }
  }
  return true;
}

template <class Value>
void BasicZone<Value>::subtract(const BasicZone& other, std::vector<BasicZone>& parts) const {
  BasicZone rest = *this;
  if (BasicZone common = rest; !common.intersect(other) || !common.exact_) {
    rest.exact_ = common.exact_;
    parts.push_back(std::move(rest));
    return;
  }
  const std::vector<std::size_t> row = rest.followAll(other);
  for (std::size_t i = 0; i < row.size(); ++i) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      const Entry& bound = other.at(i, j);
      if (rest.at(row[i], row[j]) <= bound) continue;
      parts.emplace_back(rest).tighten(row[j], row[i], {-bound.value(), !bound.isInclusive()});
      rest.tighten(row[i], row[j], bound);
    }
  }
}

template <class Value>
void BasicZone<Value>::addPast() {
  for (std::size_t i = 1; i < rows(); ++i) {
    at(0, i) = Entry();
    for (std::size_t j = 1; j < rows(); ++j) at(0, i) = std::min(at(0, i), at(j, i));
  }
}

template <class Value>
void BasicZone<Value>::reset(ClockId clock) {
  const std::size_t row = follow(clock);
  for (std::size_t other = 0; other < rows(); ++other) {
    if (other == row) continue;
    at(row, other) = at(0, other);
    at(other, row) = at(other, 0);
  }
}

template <class Value>
void BasicZone<Value>::close() {
  const std::size_t n = rows();
  for (std::size_t via = 0; via < n; ++via) {
    const Entry* fromVia = &at(via, 0);
    for (std::size_t i = 0; i < n; ++i) {
      Entry* row = &at(i, 0);
      const Entry toVia = row[via];
      if (i == via || toVia.isInfinite()) continue;
      for (std::size_t j = 0; j < n; ++j) row[j] = std::min(row[j], toVia + fromVia[j]);
    }
  }
}

template <class Value>
void BasicZone<Value>::extrapolate(Active active) {
  const auto exceeds = [](const Value& value, const std::optional<Value>& limit) {
    return !limit || value > *limit;
  };
  bool changed = false;
  const auto loosen = [&changed](Entry& bound, const Entry& wider) {
    changed = changed || bound != wider;
    bound = wider;
  };
  const std::size_t n = rows();
  for (const BasicActiveClock<Value>& entry : active) {
    const std::size_t i = rowOf(entry.clock);
    if (i == 0) continue;
    const Value least = -at(0, i).value();
    const bool isPastLower = exceeds(least, entry.lower);
    Entry* row = &at(i, 0);
    for (std::size_t j = 0; j < n; ++j) {
      if (j == i || row[j].isInfinite()) continue;
      if (isPastLower || exceeds(row[j].value(), entry.lower)) loosen(row[j], Entry::infinity());
    }
    if (!exceeds(least, entry.upper)) continue;
    loosen(at(0, i), entry.upper ? Entry(-*entry.upper, false) : Entry());
    for (std::size_t j = 1; j < n; ++j) {
      if (j != i) loosen(at(j, i), Entry::infinity());
    }
  }
  if (changed) close();
}

template <class Value>
Interval BasicZone<Value>::valuesOf(ClockId clock) const {
  const std::size_t row = rowOf(clock);
  if (row == 0) return {};
  const Entry& high = at(row, 0);
  return {timeOf(-at(0, row).value()), !at(0, row).isInclusive(),
          high.isInfinite() ? std::nullopt : std::optional(timeOf(high.value())),
          !high.isInclusive()};
}

template <class Value>
bool BasicZone<Value>::includes(const BasicZone& other) const {
  if (clocks_ != other.clocks_) return includes(other.over(clocks_));
  return std::equal(bounds_.begin(), bounds_.end(), other.bounds_.begin(), std::greater_equal());
}

template <class Value>
std::size_t BasicZone<Value>::hash() const {
  std::size_t hash = 0;
  for (const ClockId clock : clocks_) hash = hash * 31 + clock;
  for (const Entry& bound : bounds_) hash = hash * 1000003 + bound.hash();
  return hash;
}

template class BasicZone<Time>;
template class BasicZone<Ticks>;

}  // namespace gradus::checker
