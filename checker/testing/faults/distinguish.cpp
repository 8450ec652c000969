#include "distinguish.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <queue>
#include <tuple>
#include <utility>

namespace gradus::testgen {
namespace {

class PairSearch {
 public:
  PairSearch(const Quest& quest, TriggerId trigger, ReactionGraph& graph, Triggers& triggers,
             MutantRunner& runner)
      : quest_(quest), trigger_(trigger), graph_(graph), triggers_(triggers), runner_(runner) {}

  Distinction run(checker::Budget& budget) {
    if (startsAtTriggers()) {
      starts_ = triggers_.reactionsWith(trigger_);
      addNextStart();
    } else {
      addPair({quest_.from, quest_.apart != nullptr ? *quest_.apart : Configuration()}, 0, 0);
    }
    while (!queue_.empty() && found_.byOutputs.empty()) {
      if (++found_.tried > quest_.allowance || !budget.spend(32)) {
        found_.isExhaustive = false;
        break;
      }
      const auto [risk, calls, pair, reaction] = queue_.top();
      queue_.pop();
      if (pairs_[pair].isStart) addNextStart();
      tryReaction(pair, reaction, risk, calls);
    }
    return std::move(found_);
  }

 private:
  struct Pair {
    RestId rest = 0;
    Configuration mutant;  ///< Empty while it is where the model is.
    std::size_t parent = SIZE_MAX;
    ReactionId reaction = ir::kNone;
    std::size_t moves = 0;
    bool isStart = false;  ///< The model comes here by its best way, and a trigger follows.
  };
  /// The risk and the calls after a reaction, the pair before it, and the reaction.
  using Entry = std::tuple<std::size_t, std::size_t, std::size_t, ReactionId>;

  /// Whether the model's best ways to the triggers suit the quest.
  [[nodiscard]] bool startsAtTriggers() const {
    return quest_.from == ReactionGraph::kBeforeReset &&
           (quest_.bet == Bet::None || quest_.bet == Bet::Any);
  }

  void addNextStart() {
    while (!starts_.empty()) {
      const ReactionId id = starts_.front();
      starts_ = starts_.subspan(1);
      const Rest& rest = graph_.rest(graph_[id].from);
      pairs_.push_back({.rest = graph_[id].from, .moves = rest.moves, .isStart = true});
      if (offer(id, rest.risk, rest.calls)) return;
      pairs_.pop_back();
    }
  }

  /// Queues a reaction from the latest pair, if the quest allows it.
  bool offer(ReactionId id, std::size_t risk, std::size_t calls) {
    risk += graph_[id].isSure ? 0 : 1;
    const bool isBetOn = quest_.bet == (graph_[id].passesUp ? Bet::Stays : Bet::Acts);
    if (quest_.bet == Bet::None ? risk > 0
                                : !(graph_[id].isSure || isBetOn || quest_.bet == Bet::Any)) {
      found_.isExhaustive = false;
      return false;
    }
    if (pairs_.back().moves + graph_[id].moves.size() > quest_.room) {
      found_.lackedRoom = true;
      return false;
    }
    queue_.emplace(risk, calls + 1, pairs_.size() - 1, id);
    return true;
  }

  void addPair(Pair pair, std::size_t risk, std::size_t calls) {
    const bool isApart = pair.mutant.at != nullptr;
    if (isApart ? !seen_.emplace(pair.rest, pair.mutant).second
                : !seenAlike_.insert(pair.rest).second) {
      return;
    }
    pairs_.push_back(std::move(pair));
    for (const ReactionId id : graph_.reactionsFrom(pairs_.back().rest)) offer(id, risk, calls);
    found_.isExhaustive = found_.isExhaustive && graph_.rest(pairs_.back().rest).isExpanded;
  }

  void tryReaction(std::size_t index, ReactionId id, std::size_t risk, std::size_t calls) {
    const Pair& from = pairs_[index];
    const bool isApart = from.mutant.at != nullptr;
    Outcome outcome;
    if (isApart || inSorted(triggers_.of(id), trigger_)) {
      outcome = runner_.run(quest_.mutant, isApart ? &from.mutant : nullptr, graph_[id]);
    }
    if (outcome.kind == Outcome::Kind::Shown) found_.byOutputs = wayTo(index, id);
    if (outcome.shows && found_.byState.empty()) found_.byState = wayTo(index, id);
    const bool goesOn = outcome.kind == Outcome::Kind::Alike && !startsAtTriggers();
    if (!goesOn && outcome.kind != Outcome::Kind::Apart) return;
    addPair({graph_[id].to, std::move(outcome.configuration), index, id,
             from.moves + graph_[id].moves.size()},
            risk, calls);
  }

  [[nodiscard]] std::vector<ReactionId> wayTo(std::size_t index, ReactionId last) const {
    std::vector<ReactionId> tail = {last};
    for (; pairs_[index].parent != SIZE_MAX; index = pairs_[index].parent) {
      tail.push_back(pairs_[index].reaction);
    }
    std::vector<ReactionId> way;
    if (pairs_[index].isStart) way = graph_.bestWayTo(pairs_[index].rest);
    way.insert(way.end(), tail.rbegin(), tail.rend());
    return way;
  }

  const Quest& quest_;
  TriggerId trigger_;
  ReactionGraph& graph_;
  Triggers& triggers_;
  MutantRunner& runner_;
  std::span<const ReactionId> starts_;
  std::deque<Pair> pairs_;
  boost::unordered_flat_set<std::pair<RestId, Configuration>> seen_;
  boost::unordered_flat_set<RestId> seenAlike_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  Distinction found_;
};

}  // namespace

Triggers::Triggers(const Mutants& mutants, const ReactionGraph& graph, Readings& readings,
                   checker::Budget& budget)
    : mutants_(mutants),
      graph_(graph),
      readings_(readings),
      mutantsWith_(checker::Rows::grouping(mutants.triggerCount(), mutants.size(),
                                           [&](MutantId id) { return mutants[id].trigger; })) {
  std::vector<std::tuple<std::uint32_t, std::uint32_t, ReactionId>> order;
  for (ReactionId id = 0; id < graph.size(); ++id) {
    const Rest& from = graph.rest(graph[id].from);
    order.emplace_back(from.risk + (graph[id].isSure ? 0 : 1), from.calls, id);
  }
  std::sort(order.begin(), order.end());
  for (const auto& [risk, calls, id] : order) {
    if (!budget.spend(8)) break;
    for (const TriggerId trigger : of(id)) reactionsWith_[trigger].push_back(id);
    budget.hold(sizeof(IdSet) + 4 * of(id).size() * sizeof(TriggerId));
  }
}

const IdSet& Triggers::of(ReactionId id) {
  while (triggers_.size() <= id) {
    triggers_.push_back(
        mutants_.triggersOf(graph_, static_cast<ReactionId>(triggers_.size()), readings_));
  }
  return triggers_[id];
}

std::span<const ReactionId> Triggers::reactionsWith(TriggerId trigger) const {
  const auto found = reactionsWith_.find(trigger);
  return found == reactionsWith_.end() ? std::span<const ReactionId>() : found->second;
}

Distinction distinguish(const Quest& quest, const Mutants& mutants, ReactionGraph& graph,
                        Triggers& triggers, MutantRunner& runner, checker::Budget& budget) {
  return PairSearch(quest, mutants[quest.mutant].trigger, graph, triggers, runner).run(budget);
}

}  // namespace gradus::testgen
