// The graph of what a test can do, and of how a correct implementation may react to it.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "gradus/testing/suite.hpp"
#include "readings.hpp"

namespace gradus::testgen {

using RestId = std::uint32_t;
using ReactionId = std::uint32_t;

/// One call to an implementation, with one of its outcomes.
struct Reaction {
  RestId from = ir::kNone;
  RestId to = ir::kNone;
  checker::EventId input = ir::kNone;  ///< kNone if time passes, and for the reset.
  checker::Time delay;
  std::vector<const checker::Move*> moves;
  std::vector<checker::EventId> outputs;
  ReactionId firstOfCall = 0;  ///< The outcomes of a call are numbered in a row.
  ReactionId endOfCall = 0;
  bool isSure = false;    ///< No correct implementation turns away from it for good.
  bool passesUp = false;  ///< It ends where an eventless move could come, but need never.
  bool isJudged = false;  ///< All outcomes of the call are known, so any other is wrong.

  [[nodiscard]] bool isRefusal() const {
    return input != ir::kNone && (moves.empty() || moves[0]->input == ir::kNone);
  }
};

/// A configuration in which an implementation may stay between two calls.
struct Rest {
  Configuration configuration;
  std::vector<ReactionId> reactions;
  ReactionId parent = ir::kNone;  ///< The last of the best way there.
  std::uint32_t risk = 0;         ///< The reactions on that way that are not sure.
  std::uint32_t calls = 0;
  std::uint32_t moves = 0;
  bool isExpanded = false;
};

/// It grows as it is used, up to a limit.
class ReactionGraph {
 public:
  /// Before the reset. It has no configuration.
  static constexpr RestId kBeforeReset = 0;

  /// A test may send `refusable` inputs where they are not offered.
  ReactionGraph(Readings& readings, std::vector<checker::EventId> refusable, std::size_t limit,
                checker::Budget& budget);

  /// Explores from the start, by least risk and then fewest calls. True if that was all.
  bool survey();
  /// Adds what it can of a paced test.
  void follow(const suite::Test& test);
  /// Empty for a rest that is past the limit.
  const std::vector<ReactionId>& reactionsFrom(RestId id);

  [[nodiscard]] const Rest& rest(RestId id) const { return rests_[id]; }
  [[nodiscard]] const Reaction& operator[](ReactionId id) const { return reactions_[id]; }
  [[nodiscard]] ReactionId size() const { return static_cast<ReactionId>(reactions_.size()); }
  [[nodiscard]] std::vector<ReactionId> bestWayTo(RestId id) const;

 private:
  /// What an implementation that rests could still do by itself at this moment.
  enum class Pending : std::uint8_t {
    Nothing,
    Window,  ///< A move that will be due.
    Choice,  ///< A move that need never come.
  };

  /// Part of a reaction.
  struct Partial {
    Configuration configuration;
    std::vector<checker::EventId> outputs;
    std::size_t parent = SIZE_MAX;
    const checker::Move* move = nullptr;
    std::size_t depth = 0;
  };

  void expand(RestId id);
  void addWait(RestId from, const checker::Time& delay, bool isSure);
  void addSend(RestId from, checker::EventId input, bool isSure);
  /// Adds the outcomes to which eventless moves lead from the starts. `call` says what they share.
  void addCall(const Reaction& call, std::vector<Partial> partials);
  /// Appends to the partials, and gives those that may rest and whether those are all.
  std::pair<std::vector<std::size_t>, bool> settle(std::vector<Partial>& partials);
  void addReaction(Reaction reaction, const Configuration& end);
  [[nodiscard]] Pending pendingIn(const Configuration& configuration) const;
  /// The delay after which a move next opens or is due.
  [[nodiscard]] std::optional<checker::Time> nextEvent(const Configuration& configuration) const;
  /// Among the reactions from a rest, one that takes the next of the steps; else kNone.
  ReactionId reactionTaking(RestId from, std::span<const checker::Step> steps);

  Readings& readings_;
  std::vector<checker::EventId> refusable_;
  std::size_t limit_;
  checker::Budget& budget_;
  std::size_t work_ = 0;
  std::deque<Rest> rests_;
  std::deque<Reaction> reactions_;
  boost::unordered_flat_map<Configuration, RestId> ids_;
};

}  // namespace gradus::testgen
