// One step of a system.
#pragma once

#include <boost/container/small_vector.hpp>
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

/// The transitions that fire together, and all that they ask and do.
struct Move {
  boost::container::small_vector<Firing, 1> firings;  ///< Never empty.
  EventId input = ir::kNone;
  std::vector<EventId> outputs;  ///< In order.
  ClockGuard guard;              ///< What must be true of the clocks.
  /// The higher-priority transitions on its input. The guard of each must be false.
  std::vector<GuardedFiring> yieldsTo;
  /// The clocks that it sets to 0, among them those of the machines that it enters. The clocks of
  /// the machines that it leaves cease to exist.
  std::vector<ClockId> resets;
  State target;

  /// Whether it can be taken whatever the clocks read.
  [[nodiscard]] bool isUnguarded() const { return guard.empty() && yieldsTo.empty(); }
  /// Among the moves of one state, the firings tell which it is.
  friend bool operator==(const Move& a, const Move& b) { return a.firings == b.firings; }
};

}  // namespace gradus::checker
