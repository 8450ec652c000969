// The zone graph of a system and a goal, worked out on the fly.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "gradus/semantics/expander.hpp"
#include "gradus/semantics/state_table.hpp"
#include "timed/timed_run.hpp"

namespace gradus::checker {

/// The discrete part of a node: a state, and whether a response is due.
struct Locus {
  StateTable::Id state = 0;
  bool isDue = false;

  [[nodiscard]] std::size_t index() const { return 2 * std::size_t{state} + (isDue ? 1 : 0); }
};

/// A node's zone holds the clock values during a stay, extrapolated.
template <class Value>
class ZoneGraph {
 public:
  using Zone = BasicZone<Value>;

  /// An edge and the node that it leads to. It lasts only while it is visited.
  struct Edge {
    Locus locus;
    const Zone& zone;
    const Move* move = nullptr;  ///< Null for an initial node.
    std::span<const Negation> negations;
    std::span<const std::uint32_t> missed;
  };
  using Visit = std::function<void(const Edge&)>;

  ZoneGraph(const ClockSpace& space, TimedGoal& goal, int places, Budget& budget);

  void visitInitial(const Visit& visit);
  /// The edges come in the same order each time. `visit` must not call it again.
  void visitSuccessors(Locus locus, const Zone& zone, const Visit& visit);

  /// The first thing that was out of range, in a node whose successors were visited.
  [[nodiscard]] const std::optional<TimedFault>& fault() const { return fault_; }
  [[nodiscard]] const TimedGoal& goal() const { return goal_; }
  [[nodiscard]] bool triggers(Locus locus) const { return known_[locus.state].facts.triggers; }
  [[nodiscard]] State stateOf(Locus locus) const { return State(states_[locus.state]); }
  [[nodiscard]] RunStep stepOf(const Edge& edge) const;
  /// Whether the goal shows somewhere in a node.
  [[nodiscard]] bool shows(Locus locus, const Zone& zone);
  [[nodiscard]] std::span<const Deadline> deadlinesAt(Locus locus) const {
    return known_[locus.state].profile->deadlines;
  }
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] Reached reached() const;

 private:
  /// What a state means for the clocks. Many states share one.
  struct Profile {
    std::vector<BasicActiveClock<Value>> active;
    std::vector<Deadline> deadlines;  ///< Their firings are those of any such state.
  };
  struct HashProfile {
    std::size_t operator()(const Profile* profile) const;
  };
  struct SameProfile {
    bool operator()(const Profile* a, const Profile* b) const;
  };
  struct Known {
    const Profile* profile = nullptr;
    GoalFacts facts;
  };

  StateTable::Id intern(const State& state);
  void noteFault(const std::optional<Fault>& fault, std::optional<Move> move = std::nullopt);
  void noteFaultOf(const Offer& offer, const Zone& zone);
  void arrive(StateTable::Id state, bool wasDue, Zone& zone, const Move* move,
              std::span<const Negation> negations, const Visit& visit);

  const ClockSpace& space_;
  TimedGoal& goal_;
  Budget& budget_;
  Zone blank_;
  bool mayFault_;
  std::optional<TimedFault> fault_;
  StateTable states_;
  std::vector<Known> known_;  ///< By state.
  std::deque<Profile> profiles_;
  boost::unordered_flat_set<const Profile*, HashProfile, SameProfile> profileIndex_;
  std::size_t profileBytes_ = 0;
  State source_;
  Expander expander_;
  BasicSuccessor<Value> moving_;
  BasicSuccessor<Value> waiting_;
};

extern template class ZoneGraph<Time>;
extern template class ZoneGraph<Ticks>;

}  // namespace gradus::checker
