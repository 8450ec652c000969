#include "timed/timed_search.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <iterator>
#include <utility>

#include "timed/time_stops.hpp"
#include "timed/zone_graph.hpp"

namespace gradus::checker {
namespace {

/// Paths of states of which none is a prefix of another, as a trie.
class DistinctPaths {
 public:
  bool add(const std::vector<StateTable::Id>& path) {
    std::size_t at = 0;
    bool isNew = false;
    for (const StateTable::Id state : path) {
      if (isEnd_[at]) return false;
      const auto [child, added] = children_.try_emplace({at, state}, isEnd_.size());
      if (added) isEnd_.push_back(false);
      at = child->second;
      isNew = added;
    }
    if (isNew) isEnd_[at] = true;
    return isNew;
  }

 private:
  boost::unordered_flat_map<std::pair<std::size_t, StateTable::Id>, std::size_t> children_;
  std::vector<bool> isEnd_{false};
};

template <class Value>
class CoveringSearch final : public TimedSearch {
 public:
  CoveringSearch(const ClockSpace& space, TimedGoal& goal, int places, std::size_t wanted,
                 Budget& budget)
      : graph_(space, goal, places, budget), wanted_(wanted), budget_(budget) {
    graph_.visitInitial(reach_);
  }

  void advance(std::size_t untilWork) override {
    const std::size_t before = ends_.size();
    while (next_ < nodes_.size() && ends_.size() == before && budget_.work() < untilWork &&
           !fault() && budget_.spend()) {
      if (next_ == nextLevel_) nextLevel_ = static_cast<NodeId>(nodes_.size());
      parent_ = next_++;
      ordinal_ = 0;
      Node& node = nodes_[parent_];
      if (node.zone) graph_.visitSuccessors(node.locus, *node.zone, reach_);
      if (node.isCovered) dropZone(node);
      const std::size_t bytes = graph_.bytes() + latest_.capacity() * sizeof(NodeId);
      budget_.hold(bytes - std::exchange(tableBytes_, bytes));
    }
  }

  [[nodiscard]] bool isComplete() const override {
    return next_ == nodes_.size() && !budget_.exhausted();
  }
  [[nodiscard]] std::size_t found() const override { return ends_.size(); }
  [[nodiscard]] TimedRun run(std::size_t index) override { return runTo(ends_[index]); }
  [[nodiscard]] std::size_t lengthOfRun(std::size_t index) const override {
    std::size_t length = 0;
    for (NodeId id = ends_[index]; id != ir::kNone; id = nodes_[id].parent) ++length;
    return length;
  }
  [[nodiscard]] const std::optional<TimedFault>& fault() const override { return graph_.fault(); }
  [[nodiscard]] TimedRun runToFault() override { return runTo(next_ == 0 ? 0 : parent_); }
  [[nodiscard]] std::size_t zones() const override { return kept_; }
  [[nodiscard]] Reached reached() const override { return graph_.reached(); }

  [[nodiscard]] std::optional<Time> longestWait() const override {
    std::optional<Time> longest;
    if (graph_.goal().isDueAtStart()) longest = Time();
    for (const Node& node : nodes_) {
      if (!node.zone || !(node.locus.isDue || graph_.triggers(node.locus))) continue;
      longest =
          std::max(longest.value_or(Time()), node.zone->valuesOf(kWaited).high.value_or(Time()));
    }
    return longest;
  }

  [[nodiscard]] std::optional<TimedRun> findTimeStop() override {
    TimeStopSearch<Value> search(graph_, budget_);
    for (NodeId id = 0; id < nodes_.size() && budget_.spend(); ++id) {
      const Node& node = nodes_[id];
      std::optional<TimedRun> loop = node.zone ? search.from(node.locus, *node.zone) : std::nullopt;
      if (!loop) continue;
      TimedRun whole = runTo(id);
      whole.loopAt = whole.steps.size() - 1 + loop->loopAt.value_or(0);
      std::move(loop->steps.begin() + 1, loop->steps.end(), std::back_inserter(whole.steps));
      return whole;
    }
    return std::nullopt;
  }

 private:
  using NodeId = std::uint32_t;
  using Graph = ZoneGraph<Value>;
  using Edge = typename Graph::Edge;
  using Values = BasicZone<Value>;

  struct Node {
    std::optional<Values> zone;  ///< Nothing once another node stands in for it.
    Locus locus;
    NodeId parent = ir::kNone;
    std::uint32_t ordinal = 0;   ///< Among the edges of its parent.
    NodeId earlier = ir::kNone;  ///< The next in the list of its locus.
    bool isCovered = false;
    bool shows = false;
    bool isPastGoal = false;  ///< It or a node before it shows the goal.
  };

  static std::size_t bytesOf(const Values& zone) {
    constexpr std::size_t kOverhead = 48;
    return kOverhead + zone.size() * sizeof(typename Values::Entry) +
           zone.clocks().size() * sizeof(ClockId);
  }
  void dropZone(Node& node) {
    if (node.zone) budget_.release(bytesOf(*node.zone));
    node.zone.reset();
  }

  void reach(const Edge& edge) {
    Node node{std::nullopt, edge.locus, parent_, ordinal_++};
    if (edge.locus.index() >= latest_.size()) latest_.resize(edge.locus.index() + 1, ir::kNone);
    const Node* cover = findCover(edge);
    node.isPastGoal = parent_ != ir::kNone && nodes_[parent_].isPastGoal;
    if (ends_.size() < wanted_ && (cover == nullptr || cover->shows)) {
      node.shows = graph_.shows(edge.locus, edge.zone);
    }
    const bool isEnd = node.shows && !node.isPastGoal && paths_.add(statesTo(node));
    if (cover != nullptr && !isEnd) return;

    const auto id = static_cast<NodeId>(nodes_.size());
    if (isEnd) ends_.push_back(id);
    node.isPastGoal = node.isPastGoal || node.shows;
    if (cover == nullptr) {
      coverSmaller(edge);
      node.zone = edge.zone;
      node.earlier = std::exchange(latest_[edge.locus.index()], id);
      budget_.hold(bytesOf(edge.zone));
      ++kept_;
    }
    budget_.hold(sizeof(Node));
    nodes_.push_back(std::move(node));
  }

  const Node* findCover(const Edge& edge) {
    for (NodeId id = latest_[edge.locus.index()]; id != ir::kNone; id = nodes_[id].earlier) {
      budget_.charge(1);
      const Node& node = nodes_[id];
      if (node.zone && node.zone->includes(edge.zone)) return &node;
    }
    return nullptr;
  }

  void coverSmaller(const Edge& edge) {
    for (NodeId* link = &latest_[edge.locus.index()]; *link != ir::kNone;) {
      const NodeId id = *link;
      Node& node = nodes_[id];
      if (!node.zone || !edge.zone.includes(*node.zone)) {
        link = &node.earlier;
        continue;
      }
      *link = node.earlier;
      node.isCovered = true;
      --kept_;
      // A node of the level at hand is still expanded, so that runs are as short as can be.
      if (id < parent_ || id >= nextLevel_) dropZone(node);
    }
  }

  std::vector<StateTable::Id> statesTo(const Node& last) {
    std::vector<StateTable::Id> states{last.locus.state};
    for (NodeId id = last.parent; id != ir::kNone; id = nodes_[id].parent) {
      states.push_back(nodes_[id].locus.state);
    }
    std::reverse(states.begin(), states.end());
    budget_.charge(states.size());
    return states;
  }

  /// Works the edges out again, since a node keeps only their ordinals.
  TimedRun runTo(NodeId last) {
    std::vector<std::uint32_t> ordinals;
    for (NodeId id = last; id != ir::kNone; id = nodes_[id].parent) {
      ordinals.push_back(nodes_[id].ordinal);
    }
    TimedRun run;
    Locus locus;
    Values zone;
    for (auto wanted = ordinals.rbegin(); wanted != ordinals.rend(); ++wanted) {
      std::uint32_t ordinal = 0;
      const auto pick = [&](const Edge& edge) {
        if (ordinal++ != *wanted) return;
        run.steps.push_back(graph_.stepOf(edge));
        locus = edge.locus;
        zone = edge.zone;
      };
      if (run.steps.empty()) {
        graph_.visitInitial(pick);
      } else {
        graph_.visitSuccessors(locus, Values(zone), pick);
      }
    }
    return run;
  }

  Graph graph_;
  std::size_t wanted_;
  Budget& budget_;
  typename Graph::Visit reach_ = [this](const Edge& edge) { reach(edge); };
  std::deque<Node> nodes_;      ///< In the order in which they are expanded.
  std::vector<NodeId> latest_;  ///< By locus: the head of its list of uncovered nodes.
  NodeId next_ = 0;
  NodeId nextLevel_ = 0;       ///< The first node that is further from the start than `parent_`.
  NodeId parent_ = ir::kNone;  ///< The node being expanded.
  std::uint32_t ordinal_ = 0;
  std::size_t kept_ = 0;
  std::size_t tableBytes_ = 0;
  std::vector<NodeId> ends_;
  DistinctPaths paths_;
};

/// The decimals of a tick of which every constant is a small enough multiple, if there is one.
std::optional<int> placesOfTick(const std::vector<Time>& constants) {
  int places = 0;
  for (const Time& constant : constants) places = std::max(places, constant.places());
  for (const Time& constant : constants) {
    if (constant.scaled(places).value_or(INT64_MAX) > kMaxTicks) return std::nullopt;
  }
  return places;
}

}  // namespace

std::unique_ptr<TimedSearch> TimedSearch::make(const ClockSpace& space, TimedGoal& goal,
                                               std::size_t wanted, Budget& budget) {
  std::vector<Time> constants = goal.constants();
  constants.insert(constants.end(), space.constants().begin(), space.constants().end());
  if (const std::optional<int> places = placesOfTick(constants)) {
    return std::make_unique<CoveringSearch<Ticks>>(space, goal, *places, wanted, budget);
  }
  return std::make_unique<CoveringSearch<Time>>(space, goal, 0, wanted, budget);
}

}  // namespace gradus::checker
