#include "tracker.hpp"

#include <algorithm>
#include <utility>

namespace gradus::replay {
namespace {

using checker::kElapsed;
using checker::Time;
using checker::Zone;

/// How many further zones are searched, past a rejected entry, for what would have been allowed
/// later.
constexpr std::size_t kMaxLookAhead = 1000;
/// Up to this many situations, a search forgets none, and a message can tell of them all.
constexpr std::size_t kFewToForget = 48;
/// What is known of states is forgotten when it has grown to this.
constexpr std::size_t kMaxNodeBytes = std::size_t{64} << 20U;

bool keepWithin(Zone& zone, const Moment& moment) {
  return zone.constrain(kElapsed, ir::Relation::GreaterEqual, moment.earliest) &&
         zone.constrain(kElapsed, ir::Relation::LessEqual, moment.latest);
}

bool lastsBeyond(const Zone& zone, const Time& time) {
  const std::optional<Time> end = zone.valuesOf(kElapsed).high;
  return !end || *end > time;
}

/// The position after the log has shown the first output that is owed.
Position afterFirstOwed(Position position) {
  position.owed.erase(position.owed.begin());
  return position;
}

}  // namespace

Tracker::Tracker(const checker::ClockSpace& space, Alphabet& alphabet, checker::Budget& budget)
    : space_(space),
      alphabet_(alphabet),
      budget_(budget),
      mayFault_(space.system().program().mayGoOutOfRange()) {}

Tracker::Node& Tracker::nodeOf(const checker::State& state) {
  if (const auto found = nodes_.find(state); found != nodes_.end()) return *found->second;
  Node& node = *(nodes_[state] = std::make_unique<Node>());
  node.active = space_.activeAt(state);
  node.deadlines = space_.system().deadlines(state);
  nodeBytes_ += 2 * sizeof(Node) + node.active.size() * sizeof(checker::ActiveClock) +
                node.deadlines.size() * sizeof(checker::Deadline) + state.limbs().size_bytes();
  return node;
}

Tracker::Node& Tracker::targetOf(Edge& edge) {
  if (edge.node == nullptr) edge.node = &nodeOf(edge.target.state);
  return *edge.node;
}

Tracker::Node& Tracker::expanded(const checker::State& state) {
  Node& node = nodeOf(state);
  if (std::exchange(node.isExpanded, true)) return node;
  const checker::System& system = space_.system();
  for (checker::Move& move : system.moves(state)) {
    Edge edge{{move.input}, {move.target}};
    for (const checker::EventId output : move.outputs) {
      if (!alphabet_.isShown(output)) continue;
      if (edge.first.event == ir::kNone) {
        edge.first = {output, true};
      } else {
        edge.target.owed.push_back(output);
      }
    }
    edge.move = std::move(move);
    node.edges.push_back(std::move(edge));
  }
  if (mayFault_) node.faults = system.faultsIn(state);
  std::stable_sort(node.edges.begin(), node.edges.end(),
                   [](const Edge& a, const Edge& b) { return a.first < b.first; });
  nodeBytes_ += node.edges.size() * 2 * (sizeof(Edge) + state.limbs().size_bytes());
  budget_.charge(node.edges.size());
  return node;
}

void Tracker::lookForFault(const Node& node, checker::EventId input, const Zone& zone) {
  for (const checker::FaultyMove& faulty : node.faults) {
    if (faulty.move.input == input && !successor_.enabling(zone, faulty.move).empty())
      fault_ = faulty.fault;
  }
}

// Extrapolation costs as much as the rest of a step, and only keeps the zones of a position few.
// So the first zone of a position goes without.
void Tracker::add(const Position& position, const Node& node, Zone& zone, Situations& to) {
  if (to.has(position)) zone.extrapolate(node.active);
  to.add(position, zone);
}

void Tracker::addWaiting(const Position& position, const Node& node, const Zone& zone,
                         const Time* until, Situations& to) {
  const auto addUntil = [&](Zone& later) {
    if (until == nullptr || later.constrain(kElapsed, ir::Relation::LessEqual, *until)) {
      add(position, node, later, to);
    }
  };
  if (position.owed.empty()) {
    for (auto& later : waiting_.wait(zone, node.deadlines)) addUntil(later.zone);
  } else {
    zone_ = zone;
    addUntil(zone_);
  }
}

void Tracker::addWaitingAfter(Edge& edge, const Zone& zone, const Time* until, Situations& to) {
  if (successor_.enabling(zone, edge.move).empty()) return;
  const Node& target = targetOf(edge);
  for (const auto& part : successor_.complete(edge.move, target.active)) {
    addWaiting(edge.target, target, part.zone, until, to);
  }
}

void Tracker::runUnseen(const Situations& from, const Moment& until, std::size_t lookAhead,
                        Situations& reached) {
  const Time* end = lookAhead == 0 ? &until.latest : nullptr;
  reached.clear();
  from.forEach([&](const Position& position, const Zone& zone) {
    addWaiting(position, nodeOf(position.state), zone, end, reached);
  });
  std::size_t ahead = 0;
  std::size_t forgetAt = kFewToForget;
  for (std::size_t i = 0; i < reached.size() && !reached.overflows(); ++i) {
    if (nodeBytes_ > kMaxNodeBytes) {
      nodes_.clear();
      nodeBytes_ = 0;
    }
    if (reached[i].isDropped || !reached[i].position.owed.empty()) continue;
    if (reached.size() >= forgetAt) {
      i = reached.forgetPast(i, until.earliest);
      forgetAt = 2 * reached.size() + kFewToForget;
    }
    if (lookAhead > 0 && lastsBeyond(reached[i].zone, until.latest) && ++ahead > lookAhead)
      continue;
    if (!budget_.spend(reached[i].zone.size() + std::min(i, kMaxZonesPerState))) return;
    Node& node = expanded(reached[i].position.state);
    lookForFault(node, ir::kNone, reached[i].zone);
    // The edges that the log does not show come last.
    for (auto edge = std::partition_point(node.edges.begin(), node.edges.end(),
                                          [](const Edge& e) { return e.first.event != ir::kNone; });
         edge != node.edges.end(); ++edge) {
      addWaitingAfter(*edge, reached[i].zone, end, reached);
    }
  }
}

const Situations& Tracker::wait(const Situations& from, const Moment& until) {
  fault_.reset();
  runUnseen(from, until, 0, reached_);
  return reached_;
}

void Tracker::take(const Situations& from, const Signal& signal, const Time& earliest,
                   Situations& to) {
  const auto lasts = [&](const Zone& zone) {
    zone_ = zone;
    return zone_.constrain(kElapsed, ir::Relation::GreaterEqual, earliest);
  };
  from.forEach([&](const Position& position, const Zone& zone) {
    if (!position.owed.empty()) {
      if (signal == Signal{position.owed[0], true} && lasts(zone)) {
        add(afterFirstOwed(position), nodeOf(position.state), zone_, to);
      }
      return;
    }
    Node& node = expanded(position.state);
    if (!node.faults.empty() && !signal.isOutput && lasts(zone)) {
      lookForFault(node, signal.event, zone_);
    }
    auto edge = std::partition_point(node.edges.begin(), node.edges.end(),
                                     [&signal](const Edge& e) { return e.first < signal; });
    if (edge == node.edges.end() || edge->first != signal || !lasts(zone)) return;
    for (; edge != node.edges.end() && edge->first == signal; ++edge) {
      const Node& target = targetOf(*edge);
      for (auto& part : successor_.take(zone_, edge->move, target.active)) {
        add(edge->target, target, part.zone, to);
      }
    }
  });
}

void Tracker::filter(const Situations& from,
                     const std::function<bool(const checker::StateView&)>& fits,
                     const Time& earliest, Situations& to) {
  from.forEach([&](const Position& position, const Zone& zone) {
    std::optional<checker::StateView>& view = nodeOf(position.state).view;
    if (!view) {
      view = space_.system().view(position.state);
      nodeBytes_ += (view->values.size() + view->active.size()) * 2 * sizeof(checker::Binding);
    }
    if (!fits(*view)) return;
    zone_ = zone;
    if (zone_.constrain(kElapsed, ir::Relation::GreaterEqual, earliest)) to.add(position, zone_);
  });
}

Tracker::Outlook Tracker::lookAhead(const Situations& from, const Moment& until) {
  Situations reached;
  runUnseen(from, until, reached_.size() + kMaxLookAhead, reached);
  Outlook outlook;
  reached.forEach([&](const Position& position, const Zone& zone) {
    for (const checker::ActiveClock& active : nodeOf(position.state).active) {
      outlook.largestBound = std::max(
          {outlook.largestBound, active.lower.value_or(Time()), active.upper.value_or(Time())});
    }
    if (!position.owed.empty()) {
      outlook.signals[{position.owed[0], true}].add(zone.valuesOf(kElapsed));
      return;
    }
    for (const Edge& edge : expanded(position.state).edges) {
      if (edge.first.event == ir::kNone) continue;
      for (const auto& part : successor_.enabling(zone, edge.move)) {
        outlook.signals[edge.first].add(part.zone.valuesOf(kElapsed));
      }
    }
  });
  return outlook;
}

Position Tracker::initialPosition() {
  Position position{space_.system().initial()};
  for (const checker::EventId output : space_.system().initialOutputs()) {
    if (alphabet_.isShown(output)) position.owed.push_back(output);
  }
  return position;
}

Situations Tracker::initial(const Moment& moment) {
  Zone zone = space_.initial();
  Situations situations;
  if (keepWithin(zone, moment)) situations.add(initialPosition(), zone);
  return situations;
}

Situations Tracker::findReachable() {
  Situations reachable;
  const Position start = initialPosition();
  addWaiting(start, nodeOf(start.state), space_.initial(), nullptr, reachable);
  for (std::size_t i = 0; i < reachable.size() && !reachable.overflows(); ++i) {
    const auto [position, zone, previous, isDropped] = reachable[i];
    if (isDropped) continue;
    if (!budget_.spend(zone.size())) break;
    if (!position.owed.empty()) {
      addWaiting(afterFirstOwed(position), nodeOf(position.state), zone, nullptr, reachable);
      continue;
    }
    for (Edge& edge : expanded(position.state).edges)
      addWaitingAfter(edge, zone, nullptr, reachable);
  }
  return reachable;
}

Situations Tracker::anywhere(const Moment& moment) {
  if (!reachable_) reachable_ = findReachable();
  if (reachable_->overflows()) return *reachable_;
  Situations situations;
  reachable_->forEach([&](const Position& position, Zone zone) {
    if (keepWithin(zone, moment)) situations.add(position, zone);
  });
  return situations;
}

}  // namespace gradus::replay
