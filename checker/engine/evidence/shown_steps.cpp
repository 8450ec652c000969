#include "evidence/shown_steps.hpp"

namespace gradus::checker {

ShownSteps::ShownSteps(const System& system)
    : system_(system),
      byTransition_(system.program().hasVariables() || system.program().hasRegions()) {}

const std::vector<ShownSteps::Key>& ShownSteps::transitionsOf(const Unit& unit, Local from,
                                                              Local to) {
  const auto [known, isNew] = transitions_.try_emplace({&unit, pairKey(from, to)});
  if (!isNew) return known->second;
  const std::optional<Move> move =
      system_.withRoot(unit.instance).plainestMove(unit.state(from), unit.state(to));
  for (std::size_t i = 0; move && i < move->firings.size(); ++i) {
    const Transition& transition = *move->firings[i].transition;
    known->second.emplace_back(transition.machine, pairKey(ir::kNone, transition.definition));
  }
  return known->second;
}

bool ShownSteps::look(const Unit& unit, Local from, Local to, bool remember) {
  const auto isNew = [&](const Key& key) {
    return remember ? steps_.insert(key).second : !steps_.contains(key);
  };
  if (byTransition_ && unit.isNode(from)) {
    bool any = false;
    for (const Key& key : transitionsOf(unit, from, to)) any = isNew(key) || any;
    return any;
  }
  const Layout layout(system_.program());
  const Copy root = layout.root(unit.instance);
  const auto vertexOf = [&](Local v) { return layout.activeVertex(unit.limbs(v), root); };
  return isNew({system_.program()[unit.instance].machine, pairKey(vertexOf(from), vertexOf(to))});
}

bool ShownSteps::scan(const Visit& path, bool remember) {
  std::vector<const Visit*> pending{&path};
  boost::unordered_flat_set<const Visit*> seen;
  while (!pending.empty()) {
    const Visit& visit = *pending.back();
    pending.pop_back();
    std::vector<Local>& lastShown = lastShown_[visit.unit];
    lastShown.resize(visit.unit->firstReturn, ir::kNone);
    for (std::size_t i = 0; i < visit.items.size(); ++i) {
      const auto [to, inner] = visit.items[i];
      if (inner != nullptr && !visits_.contains(inner) &&
          (remember ? visits_ : seen).insert(inner).second) {
        pending.push_back(inner);
      }
      if (i == 0 || lastShown[visit.items[i - 1].vertex] == to) continue;
      if (look(*visit.unit, visit.items[i - 1].vertex, to, remember) && !remember) return true;
      lastShown[visit.items[i - 1].vertex] = to;
    }
  }
  return false;
}

}  // namespace gradus::checker
