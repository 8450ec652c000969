#include "evidence/routes.hpp"

#include "gradus/base/descend.hpp"

namespace gradus::checker {

const Summary* Router::summary(const PathQuery& query, std::span<const Routes* const> children) {
  const Summary*& known = summariesByGo_[pairKey(query.unit, query.go)];
  if (known != nullptr) return known;
  const Unit& unit = units_[query.unit];
  Summary& made = summaries_.emplace_back(Summary{&unit, sets_.view(query.go)});
  made.children.reserve(children.size());
  for (const Routes* child : children) made.children.push_back(child->summary);
  made.visits.resize(unit.ports());
  made.toPort.resize(unit.ports());
  for (Word port = 0; port < unit.ports() && budget_.spend(); ++port) {
    addGoal(made, search_, unit.firstPort + port, kArrived, 0);
    made.toPort[port] = growTree(made, search_, budget_);
  }
  budget_.hold(2 * sizeof(Summary) + children.size() * sizeof(void*));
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
    const Summary* ways = summary(key, children);
    if (budget_.exhausted()) return nullptr;
    const Unit& unit = *ways->unit;
    Loops loops = key.forever ? loopFinder_.findAll(*ways, key.fairness) : Loops();
    if (budget_.exhausted()) return nullptr;
    const SetView stop = sets_.view(key.stop);
    for (Local node = 0; node < unit.nodes(); ++node) {
      if (stop.has(node)) addGoal(*ways, search_, node, kArrived, 1);
    }
    for (Word box = 0; box < unit.boxes(); ++box) {
      const PathTree& within = children[box]->inside;
      if (!within.has(Unit::kEntry)) continue;
      addGoal(*ways, search_, unit.firstBox + box, kArrived, within.length(Unit::kEntry));
    }
    for (std::size_t i = 0; i < loops.size(); ++i) {
      addGoal(*ways, search_, loops[i].front(), kLoops, lengthOf(*ways, loops[i]));
    }
    const Routes& made = routes_.emplace_back(Routes{static_cast<Word>(routes_.size()),
                                                     ways,
                                                     {children.begin(), children.end()},
                                                     growTree(*ways, search_, budget_),
                                                     std::move(loops)});
    budget_.hold(sizeof(Routes) + kEntryBytes<decltype(routesByQuery_)> +
                 children.size() * sizeof(void*));
    return routesByQuery_[key] = &made;
  };
  return descend<const Routes*>(query, budget_, known, open, close).value_or(nullptr);
}

const Visit* Router::visit(const Summary& owner, Local box, Local ret) {
  using Way = std::pair<const Summary*, Word>;  // From the entry to this port.
  const auto known = [](const Way& way) {
    const Visit* visit = way.first->visits[way.second];
    return visit != nullptr ? std::optional(visit) : std::nullopt;
  };
  const auto open = [](const Way& way, std::vector<Way>& below) {
    const Unit& unit = *way.first->unit;
    const PathTree& tree = way.first->toPort[way.second];
    for (Local v = Unit::kEntry; !unit.isPort(v); v = tree.link(v)) {
      if (unit.isBox(v)) below.emplace_back(&way.first->child(v), unit.portOf(v, tree.link(v)));
    }
  };
  const auto close = [&](const Way& way, std::span<const Visit* const> visits) {
    const Unit& unit = *way.first->unit;
    const PathTree& tree = way.first->toPort[way.second];
    std::vector<Visit::Item> items;
    auto inner = visits.begin();
    for (Local v = Unit::kEntry; !unit.isPort(v); v = tree.link(v)) {
      if (unit.isNode(v)) items.push_back({v});
      if (unit.isBox(v)) items.push_back({v, *inner++});
    }
    return way.first->visits[way.second] =
               visits_.make(unit, std::move(items), &tree.length(Unit::kEntry));
  };
  // This is no more work than the trees were, so it is not worth interrupting.
  Budget unlimited;
  const Way wanted{&owner.child(box), owner.unit->portOf(box, ret)};
  return descend<const Visit*>(wanted, unlimited, known, open, close).value_or(nullptr);
}

}  // namespace gradus::checker
