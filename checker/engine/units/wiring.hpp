// How a box is wired: which targets outside it are offered from which of its states.
#pragma once

#include <utility>
#include <vector>

#include "gradus/base/words.hpp"
#include "gradus/semantics/stepper.hpp"

namespace gradus::checker {

/// Where a target is offered: everywhere, wherever an event is not hidden, or at one exit.
using Trigger = Word;
inline constexpr Trigger kEverywhere = 0;
inline constexpr Trigger kFirstExitTrigger = Word{1} << 31U;
constexpr Trigger eventTrigger(ir::EventId event) { return event + 1; }
constexpr Trigger exitTrigger(ir::VertexId exit) { return kFirstExitTrigger + exit; }

/// Boxes that are wired alike have equal wirings. Here a *target* is a vertex of the machine, or
/// the number of its vertices plus a port.
struct Wiring {
  ir::MachineId machine = ir::kNone;
  bool isRoot = false;
  Word ports = 0;
  /// Sorted (trigger, target). The target is a port, or the entry if the box leads back to itself.
  std::vector<std::pair<Trigger, Word>> offers;
  /// Sorted (exit, event trigger): there, a transition through the exit hides the event.
  std::vector<std::pair<ir::VertexId, Trigger>> hidden;

  [[nodiscard]] std::vector<Word> key() const;
};

struct WiredBox {
  Wiring wiring;
  std::vector<std::vector<Word>> bindings;  ///< For each port, targets in the box's owner.
};

class Wirer {
 public:
  Wirer(const Stepper& stepper, Budget& budget);

  /// The wiring of a box, in a machine that is itself wired as `outer`.
  WiredBox wire(const Wiring& outer, ir::VertexId box);
  /// Appends a node's targets, nearest first and possibly repeated.
  void addTargets(const Wiring& wiring, ir::VertexId node, std::vector<Word>& targets) const;

 private:
  /// Whether the machine, at any depth, has an unguarded transition on the event.
  bool mayHide(ir::MachineId machine, ir::EventId event);

  const Stepper& stepper_;
  Budget& budget_;
  WordArena arena_;
  /// A bit for each event that a `*` shares with another transition; kNone for the others.
  std::vector<Word> bitOfEvent_;
  Word contested_ = 0;
  std::vector<const Word*> hiddenWithin_;  ///< Those bits, for each machine asked about so far.
};

}  // namespace gradus::checker
