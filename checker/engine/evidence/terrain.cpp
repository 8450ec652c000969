#include "evidence/terrain.hpp"

namespace gradus::checker {

Terrain::Terrain(Router& router, const Routes& root, Budget& budget)
    : router_(router), budget_(budget), copies_{Copy{.routes = &root}}, kinds_(budget) {}

const Copy& Terrain::enter(const Copy& outer, Local box) {
  const Copy*& known = inner_[{&outer, box}];
  if (known != nullptr) return *known;
  const Unit& unit = outer.unit();
  Copy& made = copies_.emplace_back(
      Copy{&outer, box, outer.depth + 1, outer.routes->children[box - unit.firstBox]});
  std::size_t bytes = 2 * sizeof(Copy);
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

Spot Terrain::locate(const State& state) {
  const Copy* copy = &root();
  for (std::size_t depth = 0; depth + 1 < state.size(); ++depth) {
    copy = &enter(*copy, copy->unit().local[state[depth]]);
  }
  return {copy, copy->unit().local[state.back()]};
}

bool Terrain::isLive(const Spot& spot) {
  const Routes& routes = *spot.copy->routes;
  if (routes.inside.has(spot.vertex)) return true;
  for (std::size_t port = 0; port < spot.copy->ways.size(); ++port) {
    if (spot.copy->ways[port] > 0 && routes.passages->toPort[port].has(spot.vertex)) return true;
  }
  return false;
}

Terrain::Goal Terrain::nearestGoal(const Spot& spot) {
  const Routes& routes = *spot.copy->routes;
  Goal best;
  if (routes.inside.has(spot.vertex)) best = {&routes.inside, routes.inside.length[spot.vertex]};
  for (std::size_t port = 0; port < spot.copy->ways.size(); ++port) {
    const Course& course = routes.passages->toPort[port];
    if (spot.copy->ways[port] == 0 || !course.has(spot.vertex)) continue;
    Natural length = course.length[spot.vertex] + spot.copy->beyond[port];
    if (best.course == nullptr || length < best.length) best = {&course, std::move(length)};
  }
  return best;
}

Word Terrain::waysOn(const Spot& spot) {
  const Unit& unit = spot.copy->unit();
  Word ways = 0;
  for (const Local w : unit.next[spot.vertex]) {
    ways += unit.isPort(w) ? spot.copy->ways[w - unit.firstPort] : Word{isLive({spot.copy, w})};
    if (ways >= 2) return 2;
  }
  return ways;
}

std::vector<Spot> Terrain::liveSuccessors(const Spot& spot) {
  std::vector<Spot> successors;
  std::vector<Spot> sources{spot};
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const Copy& copy = *sources[i].copy;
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

void Terrain::addStep(Draft& draft, const Passages& passages, Local from, Local to) {
  const Unit& unit = *passages.unit;
  if (unit.isNode(from)) draft.add({unit.vertex[from]});
  if (unit.isBox(from)) draft.add({unit.vertex[from], router_.visit(passages, from, to)});
}

Run Terrain::complete(Draft draft, Spot spot) {
  const auto follow = [&](const Routes& routes, const Course& course, Local v) {
    for (; course.next[v] < Course::kLoops; v = course.next[v]) {
      addStep(draft, *routes.passages, v, course.next[v]);
    }
    return v;
  };
  // Out through ports, until the goal is within the copy that the path is in.
  draft.leaveTo(spot.copy->depth);
  for (Goal goal = nearestGoal(spot); goal.course != &spot.copy->routes->inside;
       goal = nearestGoal(spot)) {
    const Copy& copy = *spot.copy;
    const Word port = follow(*copy.routes, *goal.course, spot.vertex) - copy.unit().firstPort;
    spot = {copy.parent, copy.parent->unit().next[copy.box][port]};
    draft.leaveTo(spot.copy->depth);
  }
  // Then into boxes, down to where it ends or loops.
  const Routes* routes = spot.copy->routes;
  Local end = follow(*routes, routes->inside, spot.vertex);
  while (routes->unit().isBox(end) && routes->inside.next[end] == Course::kArrived) {
    draft.enter(routes->unit().vertex[end]);
    routes = routes->children[end - routes->unit().firstBox];
    end = follow(*routes, routes->inside, Unit::kEntry);
  }
  if (routes->inside.next[end] == Course::kArrived) {
    draft.add({routes->unit().vertex[end]});
    return {draft.finish()};
  }
  const Loop& loop = routes->loops.at(end);
  for (std::size_t i = 0; i < loop.vertices.size(); ++i) {
    addStep(draft, *routes->passages, loop.vertices[i],
            loop.vertices[(i + 1) % loop.vertices.size()]);
  }
  return {draft.finish(), loop.length};
}

Word Terrain::kindOf(const Copy& copy) {
  std::vector<Word> key = copy.ways;
  key.push_back(copy.routes->id);
  return kinds_.intern(key);
}

}  // namespace gradus::checker
