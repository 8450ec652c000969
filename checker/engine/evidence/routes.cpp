#include "evidence/routes.hpp"

#include "gradus/base/descend.hpp"

namespace gradus::checker {

const Passages* Router::passages(const PathQuery& query, std::span<const Routes* const> children) {
  const Passages*& known = passagesByGo_[pairKey(query.unit, query.go)];
  if (known != nullptr) return known;
  const Unit& unit = units_[query.unit];
  Passages& made = passages_.emplace_back(Passages{&unit, sets_.view(query.go)});
  for (const Routes* child : children) made.children.push_back(child->passages);
  made.folds.resize(unit.ports());
  made.toPort.resize(unit.ports());
  for (Word port = 0; port < unit.ports() && budget_.spend(); ++port) {
    made.toPort[port].offer(unit.firstPort + port, Course::kArrived, 0, unit);
    spreadCourse(made, made.toPort[port], budget_);
  }
  budget_.hold(2 * sizeof(Passages) + children.size() * sizeof(void*));
  if (!budget_.exhausted()) known = &made;
  return &made;
}

const Routes* Router::routes(const PathQuery& query) {
  const auto known = [&](const PathQuery& key) { return lookUp(routesByQuery_, key); };
  const auto open = [&](const PathQuery& key, std::vector<PathQuery>& below) {
    appendBoxQueries(units_, sets_, key, below);
  };
  const auto close = [&](const PathQuery& key,
                         std::span<const Routes* const> children) -> const Routes* {
    const Passages* ways = passages(key, children);
    if (budget_.exhausted()) return nullptr;
    Routes& made = routes_.emplace_back(
        Routes{static_cast<Word>(routes_.size()), ways, {children.begin(), children.end()}});
    const Unit& unit = made.unit();
    const SetView stop = sets_.view(key.stop);
    for (Local node = 0; node < unit.nodes(); ++node) {
      if (stop.has(node)) made.inside.offer(node, Course::kArrived, 1, unit);
    }
    for (Word box = 0; box < unit.boxes(); ++box) {
      const Course& within = children[box]->inside;
      if (!within.has(Unit::kEntry)) continue;
      made.inside.offer(unit.firstBox + box, Course::kArrived, within.length[Unit::kEntry], unit);
    }
    if (key.forever) made.loops = findLoops(*ways, budget_);
    for (const auto& [start, loop] : made.loops) {
      made.inside.offer(start, Course::kLoops, loop.length, unit);
    }
    spreadCourse(*ways, made.inside, budget_);
    budget_.hold(sizeof(Routes) + kEntryBytes<decltype(routesByQuery_)> +
                 children.size() * sizeof(void*));
    return routesByQuery_[key] = &made;
  };
  return descend<const Routes*>(query, budget_, known, open, close).value_or(nullptr);
}

const KnownFold* Router::visit(const Passages& owner, Local box, Local ret) {
  using Way = std::pair<const Passages*, Word>;  // From the entry to this port.
  const auto known = [](const Way& way) {
    const KnownFold* fold = way.first->folds[way.second];
    return fold != nullptr ? std::optional(fold) : std::nullopt;
  };
  const auto open = [](const Way& way, std::vector<Way>& below) {
    const Unit& unit = *way.first->unit;
    const std::vector<Local>& next = way.first->toPort[way.second].next;
    for (Local v = Unit::kEntry; !unit.isPort(v); v = next[v]) {
      if (unit.isBox(v)) below.emplace_back(&way.first->child(v), unit.portOf(v, next[v]));
    }
  };
  const auto close = [&](const Way& way, std::span<const KnownFold* const> visits) {
    const Unit& unit = *way.first->unit;
    const Course& course = way.first->toPort[way.second];
    std::vector<Fold::Item> items;
    auto inner = visits.begin();
    for (Local v = Unit::kEntry; !unit.isPort(v); v = course.next[v]) {
      if (unit.isNode(v)) items.push_back({unit.vertex[v]});
      if (unit.isBox(v)) items.push_back({unit.vertex[v], *inner++});
    }
    return way.first->folds[way.second] =
               folds_.make(unit.machine, std::move(items), &course.length[Unit::kEntry]);
  };
  // This is no more work than the courses were, so it is not worth interrupting.
  Budget unlimited;
  const Way wanted{&owner.child(box), owner.unit->portOf(box, ret)};
  return descend<const KnownFold*>(wanted, unlimited, known, open, close).value_or(nullptr);
}

}  // namespace gradus::checker
