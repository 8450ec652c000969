// Dijkstra's algorithm over a state, a zone and, for pairs, the transition that awaits its
// follower.
#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <map>
#include <queue>
#include <tuple>
#include <utility>

#include "gradus/semantics/state_table.hpp"
#include "search.hpp"

namespace gradus::testgen {
namespace {

using checker::Count;
using checker::Move;
using checker::State;
using checker::Zone;

/// Numbers the first halves of pairs. Other regions may move between the two halves, so a search
/// follows one half at a time, with one of the nodes that it has entered.
class PairHalves {
 public:
  static constexpr std::uint32_t kNoHalf = 0;

  explicit PairHalves(const Goals& goals) : goals_(goals), hierarchy_(goals.hierarchy()) {}

  /// Adds the goals that a move completes, and gives the halves that can be followed after it.
  IdSet after(std::uint32_t half, const State& state, const Move& move, IdSet& met) {
    const checker::System& system = hierarchy_.system();
    const bool hasRegions = system.program().hasRegions();
    const std::vector<checker::Place> nodes =
        hasRegions ? system.activeNodes(move.target) : std::vector<checker::Place>(1);
    const Half own = halves_[half];
    IdSet next;
    bool stays = hasRegions && half != kNoHalf;
    for (const checker::Firing& firing : move.firings) {
      const TransitionNumber taken =
          hierarchy_.numberOf(hierarchy_.useOf(state, firing.copy), *firing.transition);
      const checker::Place box = hasRegions ? system.placeOf(state, firing.copy) : checker::Place();
      const auto isWithin = [&box](const checker::Place& node) {
        return node.size() >= box.size() && std::equal(box.begin(), box.end(), node.begin());
      };
      if (isWithin(own.second)) {
        stays = false;
        met.push_back(goals_.ofStep(own.first, taken));
      }
      for (const checker::Place& node : nodes) {
        if (isWithin(node)) next.push_back(idOf({taken, node}));
      }
    }
    if (stays) next.push_back(half);
    return next;
  }

 private:
  using Half = std::pair<TransitionNumber, checker::Place>;

  std::uint32_t idOf(const Half& half) {
    const auto [found, isNew] = ids_.try_emplace(half, halves_.size());
    if (isNew) halves_.push_back(half);
    return found->second;
  }

  const Goals& goals_;
  const Hierarchy& hierarchy_;
  std::vector<Half> halves_ = {{ir::kNone, {}}};
  std::map<Half, std::uint32_t> ids_;
};

class StateSearcher {
 public:
  StateSearcher(const Goals& goals, suite::Behaviour& behaviour, const SearchOptions& options,
                checker::Budget& budget)
      : goals_(goals),
        hierarchy_(goals.hierarchy()),
        system_(hierarchy_.system()),
        behaviour_(behaviour),
        options_(options),
        budget_(budget),
        halves_(goals),
        isFollowed_(options.manner != Manner::Any),
        seeksFaults_(isFollowed_ && system_.program().mayGoOutOfRange()) {}

  SearchResult run() {
    graph_.nearest.assign(goals_.size(), ir::kNone);
    graph_.horizon = Count::infinite();
    countMissing();
    addNode({});
    const State initial = system_.initial();
    const Zone zone = options_.timed ? behaviour_.space().initial() : Zone();
    link({.from = Graph::kStart, .crossing = Graph::Crossing::In, .box = Graph::kStart},
         goals_.cover() == Cover::States ? hierarchy_.activeIn(initial) : IdSet(),
         {states_.intern(initial), PairHalves::kNoHalf, zone}, nullptr);
    while (!queue_.empty() && mayGoOn()) {
      const NodeId node = std::get<NodeId>(queue_.top());
      queue_.pop();
      if (std::exchange(spots_[node].isDone, true)) continue;
      if (graph_.nodes[node].distance >= options_.maxLength) {
        leaveOut(node);
      } else if (!isSubsumed(node)) {
        expand(node);
      }
    }
    for (; !queue_.empty(); queue_.pop()) leaveOut(std::get<NodeId>(queue_.top()));
    if (budget_.exhausted()) graph_.horizon = 0;
    return {.graph = std::move(graph_), .cut = isCut_, .fault = fault_};
  }

 private:
  /// Until it has done this much work, it keeps the nodes that reach nothing new, for shorter
  /// tours.
  static constexpr std::size_t kRoomy = 20000;

  struct Spot {
    checker::StateTable::Id state = 0;
    std::uint32_t half = PairHalves::kNoHalf;
    Zone zone;  ///< On arrival.
    bool isDone = false;
  };
  using Key = std::tuple<checker::StateTable::Id, std::uint32_t, std::size_t>;
  /// Whether it is stale, its risk, its distance, and the node.
  using Entry = std::tuple<bool, std::size_t, Count, NodeId>;

  void leaveOut(NodeId node) {
    graph_.horizon = std::min(graph_.horizon, graph_.nodes[node].distance + 1);
  }

  [[nodiscard]] bool isSettled(GoalId goal) const {
    return graph_.nearest[goal] != ir::kNone && graph_.riskOf(graph_.nearest[goal]) <= risk_;
  }
  [[nodiscard]] bool isMissing(GoalId goal) const {
    return (options_.wanted == nullptr || (*options_.wanted)[goal]) && !isSettled(goal);
  }
  void countMissing() {
    missing_ = 0;
    for (GoalId goal = 0; goal < goals_.size(); ++goal) missing_ += isMissing(goal) ? 1 : 0;
    budget_.charge(goals_.size() / 16);
  }

  bool mayGoOn() {
    if (const std::size_t risk = std::get<1>(queue_.top()); risk > risk_) {
      risk_ = risk;
      countMissing();
    }
    if (missing_ > 0) workWhenMet_ = work_;
    return !fault_ && budget_.spend() && work_ < options_.limit &&
           work_ <= std::max(kRoomy, 2 * workWhenMet_);
  }

  /// Whether to skip a node because an earlier one allows all its clock values.
  bool isSubsumed(NodeId node) {
    constexpr std::size_t kMostCompared = 24;
    if (!options_.timed) return false;
    const Spot& spot = spots_[node];
    std::vector<NodeId>& peers = expanded_[{spot.state, spot.half}];
    // The first zones at a state tend to be the widest, and the latest the most alike.
    for (std::size_t i = 0; i < peers.size() && work_ >= std::min(kRoomy, options_.limit / 2);
         ++i) {
      if (i == kMostCompared) i = std::max(i, peers.size() - kMostCompared);
      if (spots_[peers[i]].zone.includes(spot.zone)) return true;
    }
    peers.push_back(node);
    return false;
  }

  void expand(NodeId node) {
    const Spot spot = spots_[node];
    const State state(states_[spot.state]);
    if (seeksFaults_) seekFault(state, spot.zone);
    const std::vector<Move> moves = system_.moves(state);
    // Deep states and large zones count as several.
    const std::size_t weight = 1 + state.limbs().size() / 2 + spot.zone.size() / 8;
    work_ += weight;
    for (std::uint32_t index = 0; index < moves.size() && budget_.spend(16 * weight); ++index) {
      const Move& move = moves[index];
      IdSet met;
      const IdSet halves = goals_.cover() == Cover::Pairs
                               ? halves_.after(spot.half, state, move, met)
                               : IdSet{PairHalves::kNoHalf};
      addGoalsOf(state, move, met);
      work_ += weight * halves.size();
      for (const suite::Leg& leg : legsOf(state, move, spot.zone)) {
        isCut_ = isCut_ || !leg.zone.isExact();
        for (const std::uint32_t half : halves) {
          link({.from = node, .move = index, .length = 1, .isSure = leg.isSure}, met,
               {states_.intern(move.target), half, leg.zone}, &move);
        }
      }
    }
    budget_.hold(behaviour_.takeBytes());
  }

  void seekFault(const State& state, const Zone& arrival) {
    for (const checker::FaultyMove& faulty : system_.faultsIn(state)) {
      for (Zone& zone : behaviour_.space().wait(state, arrival)) {
        if (!fault_ && zone.meet(faulty.move.guard)) fault_ = faulty.fault;
      }
    }
  }

  std::vector<suite::Leg> legsOf(const State& state, const Move& move, const Zone& arrival) {
    std::vector<suite::Leg> legs;
    if (isFollowed_) {
      legs = behaviour_.legs(behaviour_.at(state), move, arrival);
      for (suite::Leg& leg : legs) {
        if (options_.timed) behaviour_.extrapolate(behaviour_.at(move.target), leg.zone);
      }
      return legs;
    }
    if (!options_.timed) return {{.isSure = true}};
    for (Zone& zone : behaviour_.space().after(state, move, arrival)) {
      behaviour_.space().extrapolate(move.target, zone);
      legs.push_back({.isSure = true, .zone = std::move(zone)});
    }
    return legs;
  }

  void addGoalsOf(const State& state, const Move& move, IdSet& met) const {
    for (const checker::Firing& firing : move.firings) {
      if (goals_.cover() == Cover::Transitions) {
        met.push_back(
            hierarchy_.numberOf(hierarchy_.useOf(state, firing.copy), *firing.transition));
      } else if (goals_.cover() == Cover::States) {
        const IdSet entered = hierarchy_.activeWithin(move.target, firing.copy);
        met.insert(met.end(), entered.begin(), entered.end());
      }
    }
    sortUnique(met);
    std::erase(met, ir::kNone);
  }

  /// An edge has one goal, so further ones get edges that take no step.
  void link(Graph::Edge edge, const IdSet& met, Spot spot, const Move* move) {
    for (std::size_t i = 0; i + 1 < met.size(); ++i) {
      edge.goal = met[i];
      edge.to = addNode({});
      adopt(addEdge(edge));
      edge = {.from = edge.to};
      ++work_;
    }
    if (!met.empty()) edge.goal = met.back();
    const auto fresh = static_cast<NodeId>(spots_.size());
    edge.to = nodeIds_.try_emplace({spot.state, spot.half, spot.zone.hash()}, fresh).first->second;
    const bool isNew = edge.to == fresh || spots_[edge.to].zone != spot.zone;
    if (isNew) edge.to = addNode(std::move(spot));
    const EdgeId id = addEdge(edge);
    const Graph::Node& known = graph_.nodes[edge.to];
    if (!isNew && (spots_[edge.to].isDone || costOf(id) >= std::pair(known.risk, known.distance))) {
      return;
    }
    adopt(id);
    const bool isStale = options_.byNovelty && move != nullptr && !isNovel(*move);
    queue_.emplace(isStale, known.risk, known.distance, edge.to);
  }

  bool isNovel(const Move& move) {
    const std::vector<checker::Binding> values = system_.values(move.target);
    work_ += values.size() / 8;
    const std::size_t before = features_.size();
    for (const checker::Firing& firing : move.firings) {
      const std::size_t own = boost::hash_value(
          std::tuple(firing.copy.instance, firing.copy.offset, firing.transition->number));
      features_.insert(own);
      const checker::Place box = system_.placeOf(move.target, firing.copy);
      for (const checker::Binding& binding : values) {
        if (!binding.owner.empty() && binding.owner != box) continue;
        features_.insert(boost::hash_value(std::tie(own, binding.name, binding.contents)));
      }
    }
    budget_.hold(4 * sizeof(std::size_t) * (features_.size() - before));
    return features_.size() > before;
  }

  [[nodiscard]] std::pair<std::uint32_t, Count> costOf(EdgeId edge) const {
    return {graph_.riskOf(edge), graph_.reach(edge)};
  }
  void adopt(EdgeId edge) {
    graph_.nodes[graph_.edges[edge].to] = {graph_.reach(edge), edge, graph_.riskOf(edge)};
  }

  NodeId addNode(Spot spot) {
    budget_.hold(3 * sizeof(Spot) + spot.zone.size() * sizeof(Zone::Entry));
    spots_.push_back(std::move(spot));
    graph_.nodes.emplace_back();
    return static_cast<NodeId>(spots_.size() - 1);
  }

  EdgeId addEdge(const Graph::Edge& edge) {
    const auto id = static_cast<EdgeId>(graph_.edges.size());
    graph_.edges.push_back(edge);
    budget_.hold(3 * sizeof(Graph::Edge));
    if (edge.goal == ir::kNone) return id;
    EdgeId& nearest = graph_.nearest[edge.goal];
    if (nearest != ir::kNone && costOf(nearest) <= costOf(id)) return id;
    const bool wasMissing = isMissing(edge.goal);
    nearest = id;
    if (wasMissing && isSettled(edge.goal)) --missing_;
    return id;
  }

  const Goals& goals_;
  const Hierarchy& hierarchy_;
  const checker::System& system_;
  suite::Behaviour& behaviour_;
  const SearchOptions& options_;
  checker::Budget& budget_;
  PairHalves halves_;
  bool isFollowed_;
  bool seeksFaults_;

  Graph graph_;
  checker::StateTable states_;
  std::vector<Spot> spots_;  ///< By node.
  boost::unordered_flat_map<Key, NodeId> nodeIds_;
  boost::unordered_flat_map<std::pair<std::uint32_t, std::uint32_t>, std::vector<NodeId>> expanded_;
  boost::unordered_flat_set<std::size_t> features_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  std::size_t risk_ = 0;     ///< The most of any node taken so far.
  std::size_t missing_ = 0;  ///< The wanted goals that no edge of that risk meets.
  std::size_t work_ = 0;
  std::size_t workWhenMet_ = 0;
  bool isCut_ = false;
  std::optional<checker::Fault> fault_;
};

}  // namespace

SearchResult searchStates(const Goals& goals, suite::Behaviour& behaviour,
                          const SearchOptions& options, checker::Budget& budget) {
  return StateSearcher(goals, behaviour, options, budget).run();
}

}  // namespace gradus::testgen
