// Dijkstra's algorithm over visits to machines. A visit is searched once for each way of entering
// the machine, and tells every box that enters it so how it can end: at an exit, or interrupted by
// a `Box.*` further out. An interruption rises a level at a time, and nearer transitions on its
// event narrow or end it on the way.
#include "search.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "gradus/base/shortest_paths.hpp"
#include "suite/deadlines.hpp"
#include "zones.hpp"

namespace gradus::testgen {
namespace {

using checker::Count;
using checker::Move;
using VisitId = std::uint32_t;

enum class Stage : std::uint8_t {
  Arriving,  ///< About to be at the vertex. The edge onwards has the vertex as its goal.
  At,        ///< At a node, or at the entry inside a box.
  Ending,    ///< The visit ends.
  Back,      ///< At a box whose visit has ended.
};

struct Place {
  VisitId visit = ir::kNone;
  Stage stage = Stage::At;
  bool interrupted = false;
  ir::VertexId vertex = ir::kNone;
  ir::VertexId exit = ir::kNone;      ///< The exit at which a visit ends, if it ends at one.
  ir::EventId event = ir::kNone;      ///< What interrupts; kNone for all uncontested events.
  TransitionNumber last = ir::kNone;  ///< The transition that led here, if pairs are the goals.
  ZoneId zone = ir::kNone;

  friend bool operator==(const Place&, const Place&) = default;
  friend std::size_t hash_value(const Place& p) {
    return boost::hash_value(
        std::tie(p.visit, p.stage, p.interrupted, p.vertex, p.exit, p.event, p.last, p.zone));
  }
};

struct Visit {
  PartId part = ir::kNone;
  NodeId entry = ir::kNone;
  std::vector<NodeId> callers;  ///< The nearest first.
  std::vector<NodeId> endings;
};

class Searcher {
 public:
  Searcher(const Goals& goals, const checker::ClockSpace& space,
           const std::vector<Exposure>& exposures, const SearchOptions& options,
           checker::Budget& budget)
      : goals_(goals),
        hierarchy_(goals.hierarchy()),
        exposures_(exposures),
        options_(options),
        budget_(budget),
        zones_(space, options.timed, options.clocks, budget) {}

  SearchResult run() {
    graph_.nearest.assign(goals_.size(), ir::kNone);
    if (options_.wanted != nullptr) {
      missing_ = std::count(options_.wanted->begin(), options_.wanted->end(), true);
    }
    graph_.nodes.emplace_back();
    places_.emplace_back();
    inVisit_.emplace_back();
    beginVisit(Graph::kStart, 0, zones_.initial(), ir::kNone);
    NodeId node = paths_.next();
    for (; node != Paths::kUnreached && mayGoOn(); node = paths_.next()) {
      if (!isSubsumed(node)) expand(node);
    }
    if (node == Paths::kUnreached && !budget_.exhausted()) graph_.horizon = Count::infinite();
    return {.graph = std::move(graph_), .cut = zones_.isCut(), .leastManner = leastManner_};
  }

 private:
  /// Until the graph has this many nodes, it keeps those that reach nothing new, for shorter tours.
  [[nodiscard]] std::size_t roomy() const {
    return std::min<std::size_t>(20000, options_.limit / 2);
  }

  bool mayGoOn() {
    if (!budget_.spend()) return false;
    if (!options_.timed) return true;
    const std::size_t size = places_.size();
    if (options_.wanted == nullptr || missing_ > 0) sizeWhenMet_ = size;
    return size + zones_.effort() <= options_.limit && size <= std::max(roomy(), 3 * sizeWhenMet_);
  }

  /// Whether to skip a node because a nearer one allows all its clock values.
  bool isSubsumed(NodeId node) {
    constexpr std::size_t kMostCompared = 48;
    Place place = places_[node];
    if (!options_.timed || place.stage != Stage::At) return false;
    const ZoneId zone = std::exchange(place.zone, ir::kNone);
    std::vector<NodeId>& peers = expanded_[place];
    // The first zones at a place tend to be the widest, and the latest the most alike.
    const auto find = [&](const auto& fits) {
      for (std::size_t i = 0; i < peers.size(); ++i) {
        if (i == kMostCompared / 2) i = std::max(i, peers.size() - kMostCompared / 2);
        if (fits(places_[peers[i]].zone)) return peers[i];
      }
      return ir::kNone;
    };
    if (places_.size() < roomy() ||
        find([&](ZoneId other) { return zones_.includes(other, zone); }) == ir::kNone) {
      peers.push_back(node);
      return false;
    }
    // A tour may go on from a narrower zone, since whatever is possible there is possible here.
    const NodeId narrower = find([&](ZoneId other) { return zones_.includes(zone, other); });
    if (narrower != ir::kNone) addEdge({.from = node, .to = narrower});
    return true;
  }

  void expand(NodeId node) {
    const Place place = places_[node];
    switch (place.stage) {
      case Stage::Arriving: {
        Place at = place;
        at.stage = Stage::At;
        return link({.from = node, .goal = partOf(place).firstVertex + place.vertex}, at);
      }
      case Stage::At:
        return machineOf(place).vertices[place.vertex].isBox() ? enterBox(node, place)
                                                               : leaveNode(node, place);
      case Stage::Ending:
        visits_[place.visit].endings.push_back(node);
        for (const NodeId caller : visits_[place.visit].callers) comeBack(caller, node);
        return;
      case Stage::Back:
        return place.interrupted ? interruptBox(node, place) : leaveBox(node, place);
    }
  }

  void leaveNode(NodeId node, const Place& place) {
    const std::vector<Move> moves = movesAt(place);
    for (const Move& move : moves) {
      if (!mustAvoid(move, moves)) take(node, place, move);
    }
    if (place.visit == 0) return;
    const ir::VertexId exit =
        machineOf(place).vertices[place.vertex].isExit ? place.vertex : ir::kNone;
    if (exit != ir::kNone) endVisit(node, {.exit = exit, .zone = place.zone});
    const Exposure& exposure = exposures_[partOf(place).machine];
    if (!exposure.interruptible || mustWait(moves)) return;
    endVisit(node, {.interrupted = true, .exit = exit, .zone = place.zone});
    for (const ir::EventId event : exposure.contested) {
      for (const ZoneId zone : refusing(moves, event, place.zone)) {
        endVisit(node, {.interrupted = true, .exit = exit, .event = event, .zone = zone});
      }
    }
  }

  void enterBox(NodeId node, const Place& place) {
    const PartId part = hierarchy_.inner(visits_[place.visit].part, place.vertex);
    const VisitId visit = beginVisit(node, part, place.zone, place.last);
    visits_[visit].callers.push_back(node);
    for (const NodeId ending : visits_[visit].endings) comeBack(node, ending);
  }

  void leaveBox(NodeId node, const Place& place) {
    const std::vector<Move> moves = movesAt(place);
    for (const Move& move : moves) {
      if (!isWildcard(move) && !mustAvoid(move, moves)) take(node, place, move);
    }
  }

  void interruptBox(NodeId node, const Place& place) {
    const std::vector<Move> moves = movesAt(place);
    if (mustWait(moves)) return;
    interruptBoxOn(node, place, moves, place.event);
    if (place.event != ir::kNone) return;
    // Nothing inside told these events apart, but this level does.
    IdSet events = exposures_[partOf(place).machine].contested;
    for (const Move& move : moves) {
      if (isWildcard(move)) events.push_back(move.input);
    }
    sortUnique(events);
    const IdSet& inside = exposures_[machineOf(place).vertices[place.vertex].machine].contested;
    for (const ir::EventId event : events) {
      if (event != ir::kNone && !inSorted(inside, event)) interruptBoxOn(node, place, moves, event);
    }
  }

  void interruptBoxOn(NodeId node, const Place& place, const std::vector<Move>& moves,
                      ir::EventId event) {
    for (const Move& move : moves) {
      if (isWildcard(move) && move.input == event && !mustAvoid(move, moves))
        take(node, place, move);
    }
    const Exposure& exposure = exposures_[partOf(place).machine];
    if (event == ir::kNone ? !exposure.interruptible : !inSorted(exposure.contested, event)) return;
    for (const ZoneId zone : refusing(moves, event, place.zone)) {
      endVisit(node, {.interrupted = true, .event = event, .zone = zone});
    }
  }

  /// The parts of a zone in which none of the moves takes the input, so that it passes outwards.
  IdSet refusing(const std::vector<Move>& moves, ir::EventId input, ZoneId zone) {
    IdSet zones = {zone};
    if (input == ir::kNone || !budget_.spend(moves.size())) return zones;
    for (const Move& move : moves) {
      if (move.input == input) zones = zones_.outside(zones, move.guard);
    }
    return zones;
  }

  /// Notes that a step needs this manner, and says whether the search's own forbids it.
  bool needs(Manner manner) {
    leastManner_ = std::max(leastManner_, manner);
    return options_.manner < manner;
  }

  static bool mayComeAtOnce(const Move& move) {
    return move.input == ir::kNone &&
           std::none_of(move.guard.begin(), move.guard.end(), suite::isLowerBound);
  }
  static bool awaitsInput(const std::vector<Move>& moves) {
    return std::any_of(moves.begin(), moves.end(), [](const Move& move) {
      return !isWildcard(move) && move.input != ir::kNone;
    });
  }

  /// Whether a state may not be interrupted, since an implementation does not stay there.
  bool mustWait(const std::vector<Move>& moves) {
    bool isRisky = false;
    for (const Move& move : moves) {
      if (isWildcard(move) || !mayComeAtOnce(move)) continue;
      if (move.isUnguarded() && !awaitsInput(moves)) return needs(Manner::Any);
      isRisky = true;
    }
    return isRisky && needs(Manner::Followed);
  }

  /// Whether the move is ruled out because an implementation may do something else. Only a
  /// machine's own moves are seen here, and timeouts are left to the pacer.
  bool mustAvoid(const Move& move, const std::vector<Move>& moves) {
    if (options_.manner != Manner::Sure && leastManner_ != Manner::Sure) return false;
    const auto competes = [&](const Move& other) {
      return &other != &move &&
             (mayComeAtOnce(other) ||
              (move.input == other.input && move.isUnguarded() && other.isUnguarded()));
    };
    budget_.charge(moves.size());
    return (std::any_of(moves.begin(), moves.end(), competes) ||
            (mayComeAtOnce(move) && awaitsInput(moves))) &&
           needs(Manner::Followed);
  }

  void take(NodeId node, const Place& place, const Move& move) {
    const checker::Transition& taken = *move.firings[0].transition;
    const TransitionNumber number = partOf(place).firstTransition + taken.definition;
    const TransitionNumber last = goals_.cover() == Cover::Pairs ? number : ir::kNone;
    for (const ZoneId zone : zones_.after(place.zone, systemOf(place), move)) {
      link({.from = node,
            .transition = number,
            .goal = goals_.ofStep(place.last, number),
            .length = 1},
           arrival(place.visit, taken.target, last, zone));
    }
  }

  [[nodiscard]] Place arrival(VisitId visit, ir::VertexId vertex, TransitionNumber last,
                              ZoneId zone) const {
    const Stage stage = goals_.cover() == Cover::States ? Stage::Arriving : Stage::At;
    return {.visit = visit, .stage = stage, .vertex = vertex, .last = last, .zone = zone};
  }

  VisitId beginVisit(NodeId caller, PartId part, ZoneId zone, TransitionNumber last) {
    const auto fresh = static_cast<VisitId>(visits_.size());
    const VisitId visit = visitIds_.try_emplace({part, zone, last}, fresh).first->second;
    Graph::Edge edge{.from = caller, .crossing = Graph::Crossing::In, .box = caller};
    if (visit != fresh) {
      edge.to = visits_[visit].entry;
      edge.shared = true;
      addEdge(edge);
      return visit;
    }
    const auto entry = static_cast<NodeId>(places_.size());
    visits_.push_back({.part = part, .entry = entry});
    budget_.hold(2 * sizeof(Visit));
    link(edge, arrival(visit, hierarchy_.machineOf(part).entry, last, zone));
    inVisit_[entry] = 0;
    return visit;
  }

  void endVisit(NodeId node, Place ending) {
    ending.visit = places_[node].visit;
    ending.last = places_[node].last;
    ending.stage = Stage::Ending;
    const checker::System part = systemOf(ending);
    ending.zone = zones_.leaving(ending.zone, part.program()[part.root()]);
    link({.from = node}, ending);
  }

  void comeBack(NodeId caller, NodeId ending) {
    Place back = places_[ending];
    const Visit& visit = visits_[back.visit];
    back.stage = Stage::Back;
    back.visit = places_[caller].visit;
    back.vertex = places_[caller].vertex;
    link({.from = caller,
          .passageFrom = visit.entry,
          .passageTo = ending,
          .length = inVisit_[ending]},
         back);
    addEdge({.from = ending,
             .to = graph_.edges.back().to,
             .crossing = Graph::Crossing::Out,
             .shared = caller != visit.callers.front(),
             .box = caller});
  }

  /// Adds an edge to a place, which shortest paths may use.
  void link(Graph::Edge edge, const Place& place) {
    const auto fresh = static_cast<NodeId>(places_.size());
    edge.to = nodeIds_.try_emplace(place, fresh).first->second;
    if (edge.to == fresh) {
      places_.push_back(place);
      inVisit_.emplace_back();
      graph_.nodes.push_back({.distance = Count::infinite()});
      budget_.hold(6 * sizeof(Place));
    }
    const EdgeId id = addEdge(edge);
    if (!paths_.relax(edge.to, id, graph_.reach(id))) return;
    graph_.nodes[edge.to] = {graph_.reach(id), id};
    inVisit_[edge.to] = inVisit_[edge.from] + edge.length;
  }

  EdgeId addEdge(const Graph::Edge& edge) {
    const auto id = static_cast<EdgeId>(graph_.edges.size());
    graph_.edges.push_back(edge);
    budget_.hold(3 * sizeof(Graph::Edge));
    if (edge.goal != ir::kNone && graph_.nearest[edge.goal] == ir::kNone) {
      graph_.nearest[edge.goal] = id;
      if (options_.wanted != nullptr && (*options_.wanted)[edge.goal]) --missing_;
    }
    return id;
  }

  [[nodiscard]] const Hierarchy::Part& partOf(const Place& place) const {
    return hierarchy_.parts()[visits_[place.visit].part];
  }
  [[nodiscard]] const ir::Machine& machineOf(const Place& place) const {
    return hierarchy_.machineOf(visits_[place.visit].part);
  }
  [[nodiscard]] checker::System systemOf(const Place& place) const {
    return hierarchy_.systemOf(visits_[place.visit].part);
  }
  /// The moves of the place's own machine: from its node, or out of its box.
  [[nodiscard]] std::vector<Move> movesAt(const Place& place) const {
    const checker::System part = systemOf(place);
    const checker::State state = part.entering(place.vertex);
    return place.stage == Stage::Back ? part.movesOutOf(state, place.exit) : part.moves(state);
  }
  static bool isWildcard(const Move& move) {
    return move.firings[0].transition->kind == ir::SourceKind::Anywhere;
  }

  using Paths = checker::ShortestPaths<Count>;

  const Goals& goals_;
  const Hierarchy& hierarchy_;
  const std::vector<Exposure>& exposures_;
  const SearchOptions& options_;
  checker::Budget& budget_;
  Zones zones_;

  Graph graph_;
  std::vector<Place> places_;   ///< By node.
  std::vector<Count> inVisit_;  ///< By node: its distance from the entry of its visit.
  std::vector<Visit> visits_;
  boost::unordered_flat_map<Place, NodeId> nodeIds_;
  boost::unordered_flat_map<std::array<std::uint32_t, 3>, VisitId> visitIds_;
  boost::unordered_flat_map<Place, std::vector<NodeId>> expanded_;  ///< By place without a zone.
  Paths paths_;
  std::ptrdiff_t missing_ = 0;
  std::size_t sizeWhenMet_ = 1;
  Manner leastManner_ = Manner::Sure;
};

}  // namespace

SearchResult searchHierarchy(const Goals& goals, const checker::ClockSpace& space,
                             const std::vector<Exposure>& exposures, const SearchOptions& options,
                             checker::Budget& budget) {
  return Searcher(goals, space, exposures, options, budget).run();
}

}  // namespace gradus::testgen
