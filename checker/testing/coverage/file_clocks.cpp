#include "file_clocks.hpp"

#include <utility>

#include "gradus/base/rows.hpp"

namespace gradus::testgen {
namespace {

/// A clock that matters at `later` matters at `earlier`, unless the transition between resets it.
/// Each is a vertex or, numbered after the vertices, a part: everywhere inside it.
struct Succession {
  std::uint32_t earlier = 0;
  std::uint32_t later = 0;
  const ir::Transition* transition = nullptr;
};

std::vector<Succession> successionsOf(const Hierarchy& hierarchy) {
  const auto everywhereIn = [&](PartId part) {
    return static_cast<std::uint32_t>(hierarchy.vertexCount() + part);
  };
  std::vector<Succession> all;
  for (VertexNumber number = 0; number < hierarchy.vertexCount(); ++number) {
    const PartId part = hierarchy.partOfVertex(number);
    all.push_back({number, everywhereIn(part)});
    if (!hierarchy.vertex(number).isBox()) continue;
    const PartId inner = hierarchy.inner(part, number - hierarchy.parts()[part].firstVertex);
    all.push_back({everywhereIn(inner), everywhereIn(part)});
    all.push_back(
        {number, hierarchy.parts()[inner].firstVertex + hierarchy.machineOf(inner).entry});
  }
  for (TransitionNumber number = 0; number < hierarchy.transitionCount(); ++number) {
    const ir::Transition& t = hierarchy.transition(number);
    const PartId part = hierarchy.partOfTransition(number);
    std::uint32_t source = hierarchy.parts()[part].firstVertex + t.source;
    if (t.kind != ir::SourceKind::Node) {
      const PartId inner = hierarchy.inner(part, t.source);
      source = t.kind == ir::SourceKind::Exit ? hierarchy.parts()[inner].firstVertex + t.exit
                                              : everywhereIn(inner);
    }
    all.push_back({source, hierarchy.targetOf(number), &t});
  }
  return all;
}

}  // namespace

std::vector<IdSet> liveFileClocks(const Hierarchy& hierarchy, checker::Budget& budget) {
  const ir::Model& model = hierarchy.model();
  const std::vector<Succession> successions = successionsOf(hierarchy);
  std::vector<IdSet> live(hierarchy.vertexCount() + hierarchy.parts().size());
  const auto before = checker::Rows::grouping(
      live.size(), successions.size(), [&](std::uint32_t i) { return successions[i].later; });
  std::vector<std::vector<std::uint32_t>> readAt(model.clocks.size());
  for (const Succession& succession : successions) {
    if (succession.transition == nullptr) continue;
    for (const ir::Comparison& c : succession.transition->guard) {
      if (model.clocks[c.clock].owner == ir::kNone) readAt[c.clock].push_back(succession.earlier);
    }
  }
  for (ir::ClockId clock = 0; clock < model.clocks.size(); ++clock) {
    for (std::vector<std::uint32_t> open = std::move(readAt[clock]);
         !open.empty() && budget.spend();) {
      const std::uint32_t where = open.back();
      open.pop_back();
      if (!live[where].empty() && live[where].back() == clock) continue;
      live[where].push_back(clock);
      budget.hold(sizeof(clock));
      for (const std::uint32_t i : before[where]) {
        const ir::Transition* t = successions[i].transition;
        if (t == nullptr || std::count(t->resets.begin(), t->resets.end(), clock) == 0) {
          open.push_back(successions[i].earlier);
        }
      }
    }
  }
  live.resize(hierarchy.vertexCount());
  return live;
}

}  // namespace gradus::testgen
