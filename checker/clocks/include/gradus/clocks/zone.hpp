// Sets of clock values, and how the transitions of a model change them.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "gradus/semantics/stepper.hpp"
#include "gradus/base/time.hpp"

namespace gradus::checker {

/// A clock of no model, for the time since the initial state. Reset it in a zone to follow it.
inline constexpr ir::ClockId kElapsed = ir::kNone - 1;

/// The values that one clock can have.
struct Interval {
  Time low;
  bool lowIsStrict = false;
  std::optional<Time> high;
  bool highIsStrict = false;
};

/// The largest bounds that a clock is ever compared with, from below and from above.
struct Ceilings {
  std::optional<Time> lower;
  std::optional<Time> upper;

  void raise(ir::Relation relation, const Time& bound);
};

/// A convex set of clock values, never empty: a closed difference bound matrix. A clock that it
/// does not follow may have any value.
class Zone {
 public:
  /// It follows no more clocks than this, and is too large once it has had to pass one over.
  static constexpr std::size_t kMaxClocks = 64;

  /// Lets any delay pass.
  void elapse();
  /// Keeps the values with `clock RELATION bound`. If there are none, it returns false, and the
  /// zone must not be used again.
  [[nodiscard]] bool constrain(ir::ClockId clock, ir::Relation relation, const Time& bound);
  /// The same for every comparison of a guard.
  [[nodiscard]] bool meet(const std::vector<ir::Comparison>& guard);
  /// The parts in which a guard is false. They may overlap.
  [[nodiscard]] std::vector<Zone> failing(const std::vector<ir::Comparison>& guard) const;
  void reset(ir::ClockId clock);
  void forget(ir::ClockId clock);
  void forgetIf(const std::function<bool(ir::ClockId)>& isDead);
  /// Adds values that can do nothing new under these ceilings, so that only finitely many zones
  /// arise. It keeps what it knows of kElapsed.
  void widen(const std::function<Ceilings(ir::ClockId)>& ceilingsOf);

  /// The clocks that it follows, in order of id.
  [[nodiscard]] const std::vector<ir::ClockId>& clocks() const { return clocks_; }
  /// False if it may hold too many values, because of kMaxClocks.
  [[nodiscard]] bool isExact() const { return exact_; }
  [[nodiscard]] Interval valuesOf(ir::ClockId clock) const;
  [[nodiscard]] bool includes(const Zone& other) const;
  /// The entries of its matrix, to which its memory and the cost of most operations are in
  /// proportion.
  [[nodiscard]] std::size_t size() const { return bounds_.size(); }
  [[nodiscard]] std::size_t hash() const;
  friend bool operator==(const Zone&, const Zone&) = default;

 private:
  /// On the difference of two clocks. A smaller bound is a tighter one.
  struct Bound {
    bool infinite = false;
    Time value;
    bool inclusive = true;

    Bound operator+(const Bound& other) const;
    // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
    friend std::strong_ordering operator<=>(const Bound&, const Bound&) = default;
  };

  /// Row 0 is a clock that is always 0, and stands here for one that it does not follow.
  [[nodiscard]] std::size_t rowOf(ir::ClockId clock) const;
  [[nodiscard]] std::size_t rows() const { return clocks_.size() + 1; }
  Bound& at(std::size_t i, std::size_t j) { return bounds_[i * rows() + j]; }
  [[nodiscard]] const Bound& at(std::size_t i, std::size_t j) const {
    return bounds_[i * rows() + j];
  }
  /// The same values, as a matrix over other clocks.
  [[nodiscard]] Zone over(std::vector<ir::ClockId> clocks) const;
  std::size_t follow(ir::ClockId clock);
  bool tighten(std::size_t i, std::size_t j, const Bound& bound);
  void close();

  std::vector<ir::ClockId> clocks_;
  std::vector<Bound> bounds_ = std::vector<Bound>(1);
  bool exact_ = true;
};

/// The timed semantics of a model, on zones that follow only the clocks that may still be read.
/// Immutable, so threads may share one. The model must outlive it.
class ClockSpace {
 public:
  explicit ClockSpace(const ir::Model& model);

  /// The clocks in the initial state: all 0.
  [[nodiscard]] Zone initial(ir::MachineId root) const;
  /// The clocks just after a transition that is taken at once. None if the guards forbid it;
  /// several if the rivals of a `Box.*` can be false in several ways.
  [[nodiscard]] std::vector<Zone> take(const Stepper& stepper, const State& state,
                                       const TransitionRef& via, Zone zone) const;
  /// The same for a transition that is taken after any delay.
  [[nodiscard]] std::vector<Zone> after(const Stepper& stepper, const State& state,
                                        const TransitionRef& via, Zone zone) const;
  /// Widens a zone without changing which walks can be timed from it.
  void widen(Zone& zone) const;
  /// Whether a guard may still read a clock, at a vertex of the machine that owns it.
  [[nodiscard]] bool isLive(ir::ClockId clock, ir::VertexId vertex) const;

 private:
  void findLiveClocks(ir::MachineId id);

  const ir::Model* model_;
  bool hasGuards_ = false;
  std::vector<Ceilings> ceilings_;
  /// For a machine's own clock: the vertices from which it may be read before it is reset, in
  /// order.
  std::vector<std::vector<ir::VertexId>> liveAt_;
};

/// The relations of which one holds whenever this one does not.
std::vector<ir::Relation> oppositesOf(ir::Relation relation);

/// Adds a zone to a union of zones and drops those that it includes. False if it adds nothing.
bool addToUnion(std::vector<Zone>& zones, const Zone& zone);

/// The clocks that a transition sets to 0: those it names, and those of a machine that it enters.
std::vector<ir::ClockId> clocksResetBy(const Stepper& stepper, const TransitionRef& via);

}  // namespace gradus::checker
