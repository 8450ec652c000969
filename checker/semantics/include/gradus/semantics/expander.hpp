// The rules of a step: which moves a state offers, and where each leads.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "gradus/semantics/layout.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::checker {

/// A box that is not looked into, and is taken to offer nothing. It must not be a region, lie
/// within one, or lie on the path of a source that goes deeper than one box.
struct ClosedBox {
  /// For `exit`: the transitions through every exit are offered, and hide nothing.
  static constexpr VertexId kEveryExit = ir::kNone - 2;

  std::uint32_t depth = ir::kNone;  ///< Of the copy that fills it.
  VertexId exit = ir::kNone;        ///< Where it is taken to be: an exit, kDone, or kNone.
};

/// A move that has not been worked out yet.
struct Offer {
  std::uint32_t first = 0;  ///< With `count`, for Expander::firingOf.
  std::uint32_t count = 0;
  EventId input = ir::kNone;
  /// Its condition is out of range. Nothing hides it, and it cannot be fired.
  bool isFaulty = false;
};

/// Whether a transition that is ready takes its input whatever the clocks read, and so hides the
/// `*` transitions further out.
inline bool claimsInput(const Transition& transition) {
  return transition.input != ir::kNone && !transition.comparesClock();
}

/// It reuses its memory from one state to the next, so a thread needs its own.
class Expander {
 public:
  /// A transition whose source is active.
  struct Candidate {
    Candidate(const Transition* of, std::uint32_t in, std::uint32_t after)
        : transition(of), owner(in), nearer(after) {}

    const Transition* transition;
    std::uint32_t owner;   ///< Index into `active_`.
    std::uint32_t nearer;  ///< Those of its owner's run before this index have priority.
  };

  /// Finds what a state offers. The system and the state must stay until the next survey. Throws
  /// std::bad_alloc past kMaxJointMoves.
  void survey(const System& system, const State& state, ClosedBox closed = {});

  /// Nearest first.
  [[nodiscard]] std::span<const Offer> offers() const { return offers_; }
  [[nodiscard]] Firing firingOf(const Offer& offer, std::uint32_t index = 0) const {
    return firingOf(candidateOf(offer, index));
  }
  /// The transitions that the data and channels allow, hidden or not, and those that they forbid.
  [[nodiscard]] std::span<const Candidate> ready() const { return ready_; }
  [[nodiscard]] std::span<const Candidate> blocked() const { return blocked_; }
  [[nodiscard]] Firing firingOf(const Candidate& candidate) const {
    return {active_[candidate.owner].copy, candidate.transition};
  }
  /// Whether the state hides a `*` on this input that lies outside its root.
  [[nodiscard]] bool hides(EventId input) const { return isClaimed(input, active_[0].firstClaim); }
  /// What a box that its root fills is at: a vertex or, for a parallel root, kDone or kNone.
  [[nodiscard]] VertexId exit() const;
  /// Appends what the offer does for the regions and transitions that are marked `fair` or, with
  /// `all`, for any.
  void addDuties(const Offer& offer, bool all, std::vector<Duty>& duties) const;

  /// Sets `target` to the state that an offer leads to. False if that is out of range.
  [[nodiscard]] bool fire(const Offer& offer, State& target) {
    return fire(offer, target, nullptr);
  }
  /// The same, with all that the move asks and does.
  [[nodiscard]] std::optional<Move> describe(const Offer& offer);
  /// Gives a move the offer's input, and what it asks of the clocks.
  void addDemands(const Offer& offer, Move& move) const;
  void addDeadlines(std::vector<Deadline>& deadlines) const;
  /// Why the last `fire` or `describe` failed.
  [[nodiscard]] const std::optional<Fault>& fault() const { return fault_; }

  /// The step by which the root is entered: at this vertex or, for kNone, at its entry. It has no
  /// firings. It may set `fault`.
  [[nodiscard]] Move start(const System& system, VertexId vertex);

 private:
  /// An active copy. What is found within it lies in one run of each list.
  struct Active {
    Copy copy;
    VertexId vertex = ir::kNone;  ///< kNone in a parallel machine.
    std::uint32_t parent = ir::kNone;
    VertexId box = ir::kNone;  ///< That it fills.
    std::uint32_t end = 0;     ///< In `active_`.
    std::uint32_t firstReady = 0;
    std::uint32_t endOfReady = 0;
    std::uint32_t firstOffer = 0;
    std::uint64_t firstClaim = 0;
    bool isDone = true;  ///< At an exit or a final node; if parallel, in every region.
  };
  /// A vertex that is about to be entered, and the way on from it.
  struct Arrival {
    Copy copy;
    VertexId vertex = ir::kNone;
    std::span<const VertexId> way;
  };

  [[nodiscard]] const Candidate& candidateOf(const Offer& offer, std::uint32_t index) const {
    return offer.isFaulty ? blocked_[offer.first] : ready_[members_[offer.first + index]];
  }
  /// Calls `visit` with the index of each copy that fills a region of a parallel one.
  template <class Visit>
  void forRegions(std::uint32_t parallel, const Visit& visit) const {
    for (std::uint32_t i = parallel + 1; i < active_[parallel].end; i = active_[i].end) visit(i);
  }

  // offers.cpp
  std::uint32_t open(const Copy& copy, std::uint32_t parent, VertexId box);
  void offerOwn(std::uint32_t owner);
  /// Offers those ready from `first` on, which have equal priority.
  void offerTier(std::uint32_t first);
  [[nodiscard]] bool isSourceActive(std::uint32_t owner, const Transition& transition) const;
  bool isAllowed(const Copy& copy, const Clauses& clauses);
  [[nodiscard]] bool isClaimed(EventId input, std::uint64_t since) const {
    return input != ir::kNone && claimedAt_[input] > since;
  }

  // joint_moves.cpp
  void joinRegions(std::uint32_t parallel);
  void joinOn(std::uint32_t parallel, std::span<const std::pair<std::uint32_t, Offer>> options);
  void findYields(const Offer& offer, Move& move) const;
  [[nodiscard]] ClockGuard guardOf(const Candidate& candidate) const;

  // firing.cpp
  bool fire(const Offer& offer, State& target, Move* record);
  void fireOne(const Candidate& candidate, State& state);
  void receive(const Copy& copy, const Update& expected, State& state);
  void send(const Copy& copy, std::span<const Update> sends, State& state);
  void apply(const Copy& copy, const Effects& effects, State& state);
  void emit(const Copy& copy, const Output& output, State& state);
  void observe(std::uint32_t bit, State& state) const;
  /// Enters the vertices in `arrivals_`, and all within them.
  void arrive(State& state);
  void fill(const Copy& copy, std::span<const VertexId> way, State& state);

  const System* system_ = nullptr;
  const Program* program_ = nullptr;
  const State* state_ = nullptr;
  ClosedBox closed_;
  std::vector<Active> active_;    ///< In the order in which they are entered.
  std::vector<Candidate> ready_;  ///< Innermost first.
  std::vector<Candidate> blocked_;
  std::vector<Offer> offers_;
  std::uint32_t endOfInputOffers_ = 0;  ///< No offer from here on has an input.
  std::vector<std::uint32_t> members_;  ///< Of the offers: indexes into `ready_`.
  /// For each input, the number of its latest claim. The numbers never restart, so nothing is
  /// cleared between states.
  std::vector<std::uint64_t> claimedAt_;
  std::uint64_t claims_ = 0;

  std::vector<std::pair<std::uint32_t, Offer>> options_;  ///< With their regions.
  std::vector<std::uint32_t> choices_;
  std::vector<Arrival> arrivals_;
  std::vector<std::pair<Field, std::uint64_t>> messages_;
  std::optional<Fault> fault_;
  Move* record_ = nullptr;  ///< Of the move being fired, if it is wanted.
};

}  // namespace gradus::checker
