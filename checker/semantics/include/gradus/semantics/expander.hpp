// The rules of a step: which moves a state offers, and where each leads.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gradus/semantics/layout.hpp"
#include "gradus/semantics/move.hpp"

namespace gradus::checker {

/// A box that is not looked into, and is taken to offer nothing.
struct ClosedBox {
  /// For `exit`: the transitions through every exit are offered, and hide nothing.
  static constexpr VertexId kEveryExit = ir::kNone - 1;

  std::uint32_t depth = ir::kNone;  ///< Of the copy that fills it.
  VertexId exit = ir::kNone;        ///< Where it is taken to be; kNone for at no exit.
};

/// A move that has not been worked out yet.
struct Offer {
  std::uint32_t first = 0;  ///< With `count`, for Expander::firingsOf.
  std::uint32_t count = 0;
  EventId input = ir::kNone;
};

/// Whether a transition that is ready takes its input whatever the clocks read, and so hides the
/// `*` transitions further out.
inline bool claimsInput(const Transition& transition) {
  return transition.input != ir::kNone && !transition.comparesClock();
}

/// It reuses its memory from one state to the next, so a thread needs its own.
class Expander {
 public:
  /// Finds what a state offers. The program and the state must stay until the next survey.
  void survey(const Program& program, InstanceId root, const State& state, ClosedBox closed = {});

  /// Nearest first.
  [[nodiscard]] std::span<const Offer> offers() const { return offers_; }
  [[nodiscard]] Firing firingOf(const Offer& offer, std::uint32_t index = 0) const {
    const Ready& ready = ready_[members_[offer.first + index]];
    return {active_[ready.owner].copy, ready.transition};
  }
  /// Whether the state hides a `*` on this input that lies outside its root.
  [[nodiscard]] bool hides(EventId input) const { return isClaimed(input, firstClaim_); }

  /// Sets `target` to the state that an offer leads to.
  void fire(const Offer& offer, State& target) { fire(offer, target, nullptr); }
  /// The same, with all that the move asks and does.
  [[nodiscard]] Move describe(const Offer& offer);

  /// The state in which the root has just entered a vertex.
  [[nodiscard]] State enter(const Program& program, InstanceId root, VertexId vertex);

 private:
  /// An active copy. What is found within it lies in one run of each list, from these starts on.
  struct Active {
    Copy copy;
    VertexId vertex = ir::kNone;
    std::uint32_t firstReady = 0;
    std::uint64_t firstClaim = 0;
  };
  /// A transition that could be taken if nothing hid it.
  struct Ready {
    const Transition* transition = nullptr;
    std::uint32_t owner = 0;   ///< Index into `active_`.
    std::uint32_t nearer = 0;  ///< Those of its owner's run before this index have priority.
  };

  void offerOwn(std::uint32_t owner);
  /// Offers those ready from `first` on, which have equal priority.
  void offerTier(std::uint32_t first);
  [[nodiscard]] bool isSourceActive(const Active& owner, const Transition& transition) const;
  [[nodiscard]] bool isClaimed(EventId input, std::uint64_t since) const {
    return input != ir::kNone && claimedAt_[input] > since;
  }
  void fire(const Offer& offer, State& target, Move* record);
  void enter(Copy copy, VertexId vertex, State& state, Move* record);
  [[nodiscard]] ClockGuard guardOf(const Ready& ready) const;

  const Program* program_ = nullptr;
  const State* state_ = nullptr;
  ClosedBox closed_;
  std::vector<Active> active_;  ///< In the order in which they are entered.
  std::vector<Ready> ready_;    ///< Innermost first.
  std::vector<Offer> offers_;
  std::vector<std::uint32_t> members_;  ///< Of the offers: indexes into `ready_`.
  /// For each input, the number of its latest claim. The numbers never restart, so nothing is
  /// cleared between states.
  std::vector<std::uint64_t> claimedAt_;
  std::uint64_t claims_ = 0;
  std::uint64_t firstClaim_ = 0;
};

}  // namespace gradus::checker
