#include "evidence/unfolding.hpp"

namespace gradus::checker {

Unfolding::Unfolding(Router& router, const Routes& root, Budget& budget)
    : router_(router), budget_(budget), copies_{UnitCopy{.routes = &root}}, kinds_(budget) {}

const UnitCopy& Unfolding::enter(const UnitCopy& outer, Local box) {
  const UnitCopy*& known = inner_[{&outer, box}];
  if (known != nullptr) return *known;
  const Unit& unit = outer.unit();
  UnitCopy& made = copies_.emplace_back(
      UnitCopy{&outer, box, outer.depth + 1, outer.routes->children[box - unit.firstBox]});
  std::size_t bytes = 2 * sizeof(UnitCopy);
  for (const Local ret : unit.next[box]) {
    made.ways.push_back(waysOn({&outer, ret}));
    made.beyond.push_back(distance({&outer, ret}));
    bytes += sizeof(Word) + sizeof(Natural) + made.beyond.back().heapBytes();
  }
  budget_.hold(bytes);
  budget_.charge(made.ways.size() * (unit.ports() + 1));
  known = &made;
  return made;
}

Configuration Unfolding::locate(const Address& address) {
  const UnitCopy* copy = &root();
  for (std::size_t depth = 0; depth + 1 < address.size(); ++depth) {
    copy = &enter(*copy, address[depth]);
  }
  return {copy, address.back()};
}

bool Unfolding::isLive(const Configuration& at) {
  const Routes& routes = *at.copy->routes;
  if (routes.inside.has(at.vertex)) return true;
  for (std::size_t port = 0; port < at.copy->ways.size(); ++port) {
    if (at.copy->ways[port] > 0 && routes.summary->toPort[port].has(at.vertex)) return true;
  }
  return false;
}

Unfolding::Goal Unfolding::nearestGoal(const Configuration& at) {
  const Routes& routes = *at.copy->routes;
  Goal best;
  if (routes.inside.has(at.vertex)) best = {&routes.inside, routes.inside.length(at.vertex)};
  for (std::size_t port = 0; port < at.copy->ways.size(); ++port) {
    const PathTree& tree = routes.summary->toPort[port];
    if (at.copy->ways[port] == 0 || !tree.has(at.vertex)) continue;
    Natural length = tree.length(at.vertex) + at.copy->beyond[port];
    if (best.tree == nullptr || length < best.length) best = {&tree, std::move(length)};
  }
  return best;
}

Word Unfolding::waysOn(const Configuration& at) {
  const Unit& unit = at.copy->unit();
  Word ways = 0;
  for (const Local w : unit.next[at.vertex]) {
    ways += unit.isPort(w) ? at.copy->ways[w - unit.firstPort] : Word{isLive({at.copy, w})};
    if (ways >= 2) return 2;
  }
  return ways;
}

std::vector<Configuration> Unfolding::liveSuccessors(const Configuration& at) {
  std::vector<Configuration> successors;
  std::vector<Configuration> sources{at};
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const UnitCopy& copy = *sources[i].copy;
    for (const Local w : copy.unit().next[sources[i].vertex]) {
      if (!isLive({&copy, w})) continue;
      if (copy.unit().isPort(w)) {
        sources.push_back(
            {copy.parent, copy.parent->unit().next[copy.box][w - copy.unit().firstPort]});
      } else {
        successors.push_back({&copy, w});
      }
    }
  }
  return successors;
}

void Unfolding::addStep(Draft& draft, const Summary& summary, Local from, Local to) {
  const Unit& unit = *summary.unit;
  if (unit.isNode(from)) draft.add({from});
  if (unit.isBox(from)) draft.add({from, router_.visit(summary, from, to)});
}

Run Unfolding::complete(Draft draft, Configuration at) {
  const auto follow = [&](const Routes& routes, const PathTree& tree, Local v) {
    for (; tree.link(v) < kLoops; v = tree.link(v)) {
      addStep(draft, *routes.summary, v, tree.link(v));
    }
    return v;
  };
  // Out through ports, until the goal is within the copy that the path is in.
  draft.leaveTo(at.copy->depth);
  for (Goal goal = nearestGoal(at); goal.tree != &at.copy->routes->inside; goal = nearestGoal(at)) {
    const UnitCopy& copy = *at.copy;
    const Word port = follow(*copy.routes, *goal.tree, at.vertex) - copy.unit().firstPort;
    at = {copy.parent, copy.parent->unit().next[copy.box][port]};
    draft.leaveTo(at.copy->depth);
  }
  // Then into boxes, down to where it ends or loops.
  const Routes* routes = at.copy->routes;
  Local end = follow(*routes, routes->inside, at.vertex);
  while (routes->unit().isBox(end) && routes->inside.link(end) == kArrived) {
    draft.enter(end);
    routes = routes->children[end - routes->unit().firstBox];
    end = follow(*routes, routes->inside, Unit::kEntry);
  }
  if (routes->inside.link(end) == kArrived) {
    draft.add({end});
    return {draft.finish()};
  }
  const std::span<const Local> loop = routes->loops.from(end);
  for (std::size_t i = 0; i < loop.size(); ++i) {
    addStep(draft, *routes->summary, loop[i], loop[(i + 1) % loop.size()]);
  }
  return {draft.finish(), routes->inside.length(end)};
}

Word Unfolding::kindOf(const UnitCopy& copy) {
  std::vector<Word> key = copy.ways;
  key.push_back(copy.routes->id);
  return kinds_.intern(key);
}

}  // namespace gradus::checker
