#include "counting/next_counts.hpp"

#include <algorithm>

#include "gradus/base/descend.hpp"

namespace gradus::checker {

std::uint64_t NextCounts::successorsIn(const Unit& unit, Local v, const SetView& goal,
                                       const Word* ports) {
  std::uint64_t count = 0;
  for (const Local w : unit.next[v]) {
    if (unit.isPort(w)) {
      count += ports[w - unit.firstPort];
    } else if (unit.isNode(w) ? goal.has(w) : SetStore::hasEntry(goal.child(w - unit.firstBox))) {
      ++count;
    }
  }
  return count;
}

SetId NextCounts::above(UnitId root, SetId goal, std::uint64_t grade) {
  // No state has more successors than the model has transitions.
  if (goal == kEmpty || grade >= ir::kNone) return kEmpty;
  const auto wanted = static_cast<Word>(grade + 1);
  BitStack bits;
  std::vector<Word> key{root, goal, wanted};
  const auto known = [&](Word context) { return lookUp(labels_, context); };
  const auto open = [&](Word context, std::vector<Word>& below) {
    const Unit& unit = units_[contexts_[context][0]];
    const SetView view = sets_.view(contexts_[context][1]);
    const Word* ports = contexts_[context] + 3;
    budget_.charge(unit.weight());
    Word* words = bits.push(unit);
    for (Local node = 0; node < unit.nodes(); ++node) {
      if (successorsIn(unit, node, view, ports) >= wanted) setBit(words, node);
    }
    for (Word box = 0; box < unit.boxes(); ++box) {
      key = {unit.children[box], view.child(box), wanted};
      for (const Local ret : unit.next[unit.firstBox + box]) {
        key.push_back(static_cast<Word>(std::min(successorsIn(unit, ret, view, ports), grade + 1)));
      }
      below.push_back(contexts_.intern(key));
    }
  };
  const auto close = [&](Word context, std::span<const SetId> children) {
    budget_.hold(kEntryBytes<decltype(labels_)>);
    return labels_[context] = bits.pop(sets_, contexts_[context][0], children);
  };
  return descend<SetId>(contexts_.intern(key), budget_, known, open, close).value_or(kEmpty);
}

Count NextCounts::countAt(UnitId root, SetId goal, const Address& address) const {
  const Unit* unit = &units_[root];
  std::vector<Word> ports;
  for (std::size_t depth = 0; depth + 1 < address.size(); ++depth) {
    const SetView view = sets_.view(goal);
    std::vector<Word> inner;
    for (const Local ret : unit->next[address[depth]]) {
      inner.push_back(static_cast<Word>(successorsIn(*unit, ret, view, ports.data())));
    }
    ports = std::move(inner);
    goal = view.child(address[depth] - unit->firstBox);
    unit = &units_[unit->children[address[depth] - unit->firstBox]];
  }
  return successorsIn(*unit, address.back(), sets_.view(goal), ports.data());
}

}  // namespace gradus::checker
