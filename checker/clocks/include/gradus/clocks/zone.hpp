// Zones: convex sets of clock values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "gradus/clocks/bound.hpp"
#include "gradus/semantics/program.hpp"

namespace gradus::checker {

/// Observer clocks belong to a search, not to the model. A zone keeps them through every move.
inline constexpr ClockId kFirstObserver = ir::kNone - 8;
/// The observer for the time since the initial state. Reset it in a zone to follow it.
inline constexpr ClockId kElapsed = ir::kNone - 1;

/// The values that one clock can have.
struct Interval {
  Time low;
  bool lowIsStrict = false;
  std::optional<Time> high;
  bool highIsStrict = false;
};

/// A clock that may be read before it is reset, with its LU bounds: the largest constants that it
/// may be compared with until then, from below and from above.
template <class Value>
struct BasicActiveClock {
  ClockId clock = ir::kNone;
  std::optional<Value> lower;
  std::optional<Value> upper;

  friend bool operator==(const BasicActiveClock&, const BasicActiveClock&) = default;
};
using ActiveClock = BasicActiveClock<Time>;
/// In order of id.
using ActiveClocks = std::vector<ActiveClock>;

/// A closed difference bound matrix, never empty. A clock that it does not follow may have any
/// value. Assigning to one reuses its memory.
template <class Value>
class BasicZone {
 public:
  using Entry = Bound<Value>;
  using Active = std::span<const BasicActiveClock<Value>>;

  /// By default it follows no more clocks than this. It is inexact once it has had to pass one
  /// over.
  static constexpr std::size_t kMaxClocks = 64;

  BasicZone() = default;
  /// A tick is 10^-places, and every constant that the zone meets must be a whole number of them.
  explicit BasicZone(int places, std::size_t mostClocks = kMaxClocks)
      : places_(places), mostClocks_(static_cast<std::uint16_t>(mostClocks)) {}
  /// A zone with the same tick and limit, in which every clock may have any value.
  [[nodiscard]] BasicZone unconstrained() const { return BasicZone(places_, mostClocks_); }
  [[nodiscard]] Value valueOf(const Time& time) const;

  /// Lets any delay pass, whatever the deadlines. `ClockSpace::wait` obeys them.
  void elapse();
  /// Keeps the values with `clock RELATION bound`. If there are none, it returns false, and the
  /// zone must not be used again.
  [[nodiscard]] bool constrain(ClockId clock, ir::Relation relation, const Time& bound);
  /// The same for every comparison of a guard.
  [[nodiscard]] bool meet(const ClockGuard& guard);
  /// The parts in which a guard is false. They may overlap.
  [[nodiscard]] std::vector<BasicZone> failing(const ClockGuard& guard) const;
  /// Keeps the values that are in another zone too. False, as for `constrain`, if there are none.
  [[nodiscard]] bool intersect(const BasicZone& other);
  /// Adds the parts that lie outside another zone to a list. They do not overlap.
  void subtract(const BasicZone& other, std::vector<BasicZone>& parts) const;
  /// Adds the values from which some delay leads into it.
  void addPast();
  void reset(ClockId clock);
  void forget(ClockId clock);
  void forgetIf(const std::function<bool(ClockId)>& isInactive);
  /// Becomes another zone after some resets, over the active clocks and that zone's observers.
  void assignReset(const BasicZone& from, std::span<const ClockId> resets, Active active);
  /// Extra+ LU extrapolation: adds values that can do nothing new, so that only finitely many zones
  /// arise. What it knows of a clock that is not listed, such as kElapsed, stays.
  void extrapolate(Active active);

  /// The clocks that it follows, in order of id.
  [[nodiscard]] const std::vector<ClockId>& clocks() const { return clocks_; }
  /// False if it may hold too many values, because it has passed over a clock.
  [[nodiscard]] bool isExact() const { return exact_; }
  [[nodiscard]] Interval valuesOf(ClockId clock) const;
  /// The bound on clock i minus clock j. They count from 1 in `clocks()`, and 0 is always 0.
  [[nodiscard]] const Entry& difference(std::size_t i, std::size_t j) const { return at(i, j); }
  [[nodiscard]] bool includes(const BasicZone& other) const;
  /// The entries of its matrix, to which its memory and the cost of most operations are in
  /// proportion.
  [[nodiscard]] std::size_t size() const { return bounds_.size(); }
  [[nodiscard]] std::size_t hash() const;
  friend bool operator==(const BasicZone&, const BasicZone&) = default;

 private:
  /// Row 0 is a clock that is always 0, and stands here for one that it does not follow.
  [[nodiscard]] std::size_t rowOf(ClockId clock) const;
  [[nodiscard]] std::size_t rows() const { return clocks_.size() + 1; }
  Entry& at(std::size_t i, std::size_t j) { return bounds_[i * rows() + j]; }
  [[nodiscard]] const Entry& at(std::size_t i, std::size_t j) const {
    return bounds_[i * rows() + j];
  }
  [[nodiscard]] Time timeOf(const Value& value) const;
  /// Fills the matrix, over the clocks that it already lists, from another zone after some resets.
  void project(const BasicZone& from, std::span<const ClockId> resets);
  /// The same values, as a matrix over other clocks.
  [[nodiscard]] BasicZone over(const std::vector<ClockId>& clocks) const;
  std::size_t follow(ClockId clock);
  /// Follows the clocks of another zone, and gives the row here of each of its rows.
  std::vector<std::size_t> followAll(const BasicZone& other);
  bool tighten(std::size_t i, std::size_t j, const Entry& bound);
  void close();

  std::vector<ClockId> clocks_;
  std::vector<Entry> bounds_ = std::vector<Entry>(1);
  int places_ = 0;
  std::uint16_t mostClocks_ = kMaxClocks;
  bool exact_ = true;
};

extern template class BasicZone<Time>;
extern template class BasicZone<Ticks>;
using Zone = BasicZone<Time>;

/// The relations of which one holds whenever this one does not.
std::span<const ir::Relation> oppositesOf(ir::Relation relation);

/// Adds a zone to a union of zones and drops those that it includes. False if it adds nothing.
template <class Value>
bool addToUnion(std::vector<BasicZone<Value>>& zones, const BasicZone<Value>& zone) {
  for (const BasicZone<Value>& old : zones) {
    if (old.includes(zone)) return false;
  }
  std::erase_if(zones, [&](const BasicZone<Value>& old) { return zone.includes(old); });
  zones.push_back(zone);
  return true;
}

}  // namespace gradus::checker
