// One step of a system.
#pragma once

#include <boost/container/small_vector.hpp>
#include <optional>
#include <vector>

#include "gradus/semantics/program.hpp"

namespace gradus::checker {

/// A transition of one copy of a machine.
struct Firing {
  Copy copy;
  const Transition* transition = nullptr;

  friend bool operator==(const Firing&, const Firing&) = default;
};

/// A transition with its guard, in the clocks of its copy.
struct GuardedFiring {
  Firing firing;
  ClockGuard guard;
};

/// A value that a move puts into a channel, or takes from one.
struct Message {
  VariableId channel = ir::kNone;  ///< With `cell`, for Program::nameOfCell.
  std::uint32_t cell = 0;
  std::int64_t value = 0;
  std::uint32_t firing = 0;  ///< Index into Move::firings.
};

/// A ready transition that time cannot pass by.
struct Deadline {
  Firing firing;
  /// For an `after`, `timer <= latest`: time stops there, unless the timer is past it already. For
  /// an urgent transition its clock is kNone, and time stands still.
  ClockConstraint end;
  bool canBeMissed = false;  ///< It is not always ready while its source is active.
};

/// What fairness can ask for: that one copy's transition is taken, or that a region moves.
struct Duty {
  using Path = boost::container::small_vector<VertexId, 6>;

  Path place;                              ///< The box that the copy fills, or the region.
  const Transition* transition = nullptr;  ///< Null for a region.

  [[nodiscard]] bool isOfRegion() const { return transition == nullptr; }
};

/// The transitions that fire together, and all that they ask and do.
struct Move {
  boost::container::small_vector<Firing, 1> firings;  ///< In the order of their regions.
  EventId input = ir::kNone;
  std::vector<EventId> outputs;  ///< In order.
  ClockGuard guard;              ///< What must be true of the clocks.
  /// The transitions on its input that have priority over it, or that belong to a region which
  /// stays put. The guard of each must be false.
  std::vector<GuardedFiring> yieldsTo;
  /// The clocks that it sets to 0, among them those of the machines that it enters. The clocks of
  /// the machines that it leaves cease to exist.
  std::vector<ClockId> resets;
  State target;
  std::optional<Message> received;
  std::vector<Message> sent;

  /// Whether it can be taken whatever the clocks read.
  [[nodiscard]] bool isUnguarded() const { return guard.empty() && yieldsTo.empty(); }
  /// Among the moves of one state, the firings tell which it is.
  friend bool operator==(const Move& a, const Move& b) { return a.firings == b.firings; }
};

}  // namespace gradus::checker
