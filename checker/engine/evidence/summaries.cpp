#include "evidence/summaries.hpp"

namespace gradus::checker {

void growTree(const Summary& summary, PathTree& tree, Budget& budget) {
  const Unit& unit = *summary.unit;
  std::size_t bytes = sizeof(PathTree);
  for (Local w = tree.next(); w != PathTree::kUnreached; w = tree.next()) {
    tree.makeRoom(unit.size);
    const Natural& length = tree.length(w);
    bytes += length.heapBytes();
    for (const Local v : unit.previous[w]) {
      if (const Natural* cost = summary.cost(v, w)) tree.relax(v, w, length + *cost);
    }
  }
  budget.charge(tree.size() == 0 ? 1 : 4 * unit.weight());
  budget.hold(bytes + tree.size() * (sizeof(Local) + sizeof(Natural)));
}

}  // namespace gradus::checker
