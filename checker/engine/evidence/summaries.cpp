#include "evidence/summaries.hpp"

namespace gradus::checker {

void addGoal(const Summary& summary, PathSearch& search, Local vertex, Local link,
             const Natural& length) {
  search.makeRoom(summary.unit->size);
  search.relax(vertex, link, length);
}

[[gnu::flatten]] PathTree growTree(const Summary& summary, PathSearch& search, Budget& budget) {
  const Unit& unit = *summary.unit;
  std::size_t bytes = sizeof(PathTree);
  for (Local w = search.next(); w != PathTree::kUnreached; w = search.next()) {
    const Natural& length = search.length(w);
    bytes += length.heapBytes();
    for (const Local v : unit.previous[w]) {
      if (const Natural* cost = summary.cost(v, w)) search.relax(v, w, length + *cost);
    }
  }
  budget.charge(search.size() == 0 ? 1 : 4 * unit.weight());
  budget.hold(bytes + search.size() * (sizeof(Local) + sizeof(Natural)));
  return search.takeTree();
}

}  // namespace gradus::checker
