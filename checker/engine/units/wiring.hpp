// How a box is wired: which targets outside it are offered from which of its states.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "gradus/base/words.hpp"
#include "gradus/semantics/expander.hpp"

namespace gradus::checker {

/// Where a target is offered: everywhere, wherever an input is not hidden, or at one exit.
using Trigger = Word;
inline constexpr Trigger kEverywhere = 0;
inline constexpr Trigger kFirstExitTrigger = Word{1} << 31U;
constexpr Trigger inputTrigger(EventId input) { return input + 1; }
constexpr Trigger exitTrigger(VertexId exit) { return kFirstExitTrigger | exit; }

/// Where a step leads, as one machine sees it: to one of its own states, or out by a port.
struct Target {
  static constexpr Word kFirstPort = Word{1} << 31U;
  static constexpr Word kFault = ir::kNone;  ///< The step is out of range.

  Word rank = 0;  ///< The state's outermost vertex, kFirstPort plus the port, or kFault.
  State state;

  [[nodiscard]] bool isPort() const { return rank >= kFirstPort && rank != kFault; }
  friend bool operator==(const Target&, const Target&) = default;
  friend bool operator<(const Target& a, const Target& b) {
    return a.rank != b.rank ? a.rank < b.rank : a.state < b.state;
  }
};

/// What the owners of a box offer to the states within it. Targets that are offered from the same
/// states share a port, and a target that leads back into the box is one of its own states, so
/// that no successor is reached in two ways.
struct Wiring {
  Word firstPort = 0;                              ///< Is added to the ports of its targets.
  std::vector<std::pair<Trigger, Target>> offers;  ///< Sorted.
  /// Sorted (exit, input trigger): there, a transition through the exit hides the input.
  std::vector<std::pair<VertexId, Trigger>> hidden;

  /// Boxes that are wired alike have equal keys.
  void appendKey(std::vector<Word>& key) const;

  /// Calls `visit` with each target offered to the node that the expander has just surveyed.
  template <class Visit>
  void forTargets(const Expander& expander, const Visit& visit) const {
    const VertexId vertex = expander.exit();
    const auto before = [](const auto& offer, Trigger trigger) { return offer.first < trigger; };
    auto offer = std::lower_bound(offers.begin(), offers.end(), exitTrigger(vertex), before);
    for (; offer != offers.end() && offer->first == exitTrigger(vertex); ++offer) {
      visit(offer->second);
    }
    for (const auto& [trigger, target] : offers) {
      if (trigger >= kFirstExitTrigger) break;
      if (trigger == kEverywhere ||
          !(expander.hides(trigger - 1) ||
            std::binary_search(hidden.begin(), hidden.end(), std::pair(vertex, trigger)))) {
        visit(target);
      }
    }
  }
};

/// Appends a state in a form that no other shares, whatever follows it.
void appendKey(std::vector<Word>& key, const State& state);

class Wirer {
 public:
  Wirer(const Program& program, Budget& budget);

  /// The wiring of the box that `box` fills in a state of `owner`, which is itself wired as
  /// `outer`. For each of its ports, it appends to `bindings` the targets in the owner.
  Wiring wire(const System& owner, const State& state, const Copy& box, const Wiring& outer,
              std::vector<std::vector<Target>>& bindings);
  /// It has surveyed the closed box of the last wiring.
  [[nodiscard]] const Expander& expander() const { return expander_; }

 private:
  using Pair = std::pair<Target, Trigger>;

  /// Gives a port to each set of triggers among the runs.
  void addPorts(Wiring& wiring, std::vector<std::vector<Target>>& bindings);
  /// Whether the instance, at any depth, has a transition that can hide a `*` on the input.
  bool mayHide(InstanceId instance, EventId input);

  const Program& program_;
  Budget& budget_;
  Expander expander_;
  WordArena arena_;
  /// A bit for each input that a `*` shares with another transition; kNone for the others.
  std::vector<Word> bitOfInput_;
  Word contested_ = 0;
  std::vector<const Word*> hiddenWithin_;  ///< Those bits, for each instance asked about so far.
  std::vector<Pair> pairs_;
  std::vector<std::span<const Pair>> runs_;  ///< Of those: one for each target outside the box.
};

}  // namespace gradus::checker
