#include "evidence/shown_steps.hpp"

namespace gradus::checker {

bool ShownSteps::scan(const Visit& path, bool remember) {
  const Layout layout(system_.program());
  std::vector<const Visit*> pending{&path};
  boost::unordered_flat_set<const Visit*> seen;
  State state;
  while (!pending.empty()) {
    const Visit& visit = *pending.back();
    pending.pop_back();
    const Unit& unit = *visit.unit;
    VertexId from = ir::kNone;
    for (const Visit::Item& item : visit.items) {
      if (item.inner != nullptr && !visits_.contains(item.inner) &&
          (remember ? visits_ : seen).insert(item.inner).second) {
        pending.push_back(item.inner);
      }
      state.assign(unit.limbs(item.vertex));
      const VertexId to = layout.activeVertex(state, layout.root(unit.instance));
      const std::pair step(system_.program()[unit.instance].machine, pairKey(from, to));
      if (std::exchange(from, to) == ir::kNone) continue;
      if (remember) steps_.insert(step);
      if (!remember && !steps_.contains(step)) return true;
    }
  }
  return false;
}

}  // namespace gradus::checker
