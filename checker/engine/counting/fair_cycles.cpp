#include "counting/fair_cycles.hpp"

#include <algorithm>
#include <utility>

#include "gradus/base/components.hpp"
#include "gradus/base/sorted.hpp"

namespace gradus::checker {

const std::vector<Word>& DutyLedger::neglected(std::span<const Local> vertices,
                                               const std::function<bool(Local, Local)>& takes) {
  found_.clear();
  for (const Local v : vertices) {
    for (const Unit::Mark& mark : unit_.marksOf(v)) {
      Entry& entry = entries_[mark.duty];
      if (entry.offers == 0) found_.push_back(mark.duty);
      if (std::exchange(entry.last, v) != v) ++entry.offers;
      entry.isPaid = entry.isPaid || takes(v, mark.target);
    }
  }
  std::erase_if(found_, [&](Word duty) {
    const Entry entry = std::exchange(entries_[duty], {});
    const Transition* transition = unit_.duties[duty];
    if (transition == nullptr) return entry.isPaid || entry.offers < vertices.size();
    return entry.isPaid || (fairness_ == Fairness::WithoutClocks && transition->comparesClock());
  });
  std::sort(found_.begin(), found_.end());
  return found_;
}

std::vector<Local> fairComponents(const Unit& unit, Fairness fairness,
                                  const std::function<bool(Local, Local)>& passes, Budget& budget) {
  if (unit.duties.empty()) return cyclicComponents(unit.next, passes);
  std::vector<Local> fair(unit.size, ir::kNone);
  std::vector<bool> isOpen(unit.size, true);
  DutyLedger ledger(unit, fairness);
  for (bool again = true; std::exchange(again, false) && budget.spend(unit.weight());) {
    const std::vector<Local> component = cyclicComponents(
        unit.next, [&](Local v, Local w) { return isOpen[v] && isOpen[w] && passes(v, w); });
    const Rows members =
        Rows::grouping(unit.size, unit.size, [&](Local v) { return component[v]; });
    isOpen.assign(unit.size, false);
    for (Local name = 0; name < unit.size; ++name) {
      if (members[name].empty()) continue;
      const std::vector<Word>& neglected =
          ledger.neglected(members[name], [&](Local, Local w) { return component[w] == name; });
      // No part of a component that starves a region can feed it.
      const auto isOfRegion = [&](Word duty) { return unit.duties[duty] == nullptr; };
      if (std::any_of(neglected.begin(), neglected.end(), isOfRegion)) continue;
      // A fair path keeps away from the states that offer a transition which it cannot take.
      for (const Local v : members[name]) {
        const std::span<const Unit::Mark> marks = unit.marksOf(v);
        if (neglected.empty()) {
          fair[v] = name;
        } else if (std::none_of(marks.begin(), marks.end(), [&](const Unit::Mark& mark) {
                     return inSorted(neglected, mark.duty);
                   })) {
          isOpen[v] = again = true;
        }
      }
    }
  }
  return fair;
}

}  // namespace gradus::checker
