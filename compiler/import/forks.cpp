// Mermaid and PlantUML let a fork start branches that lie side by side in one region.
#include <algorithm>
#include <map>

#include "lowering.hpp"

namespace gradus::importer {
namespace {

/// For each vertex that a fork's branches reach before a join, the number of its branch. Empty
/// unless there are several, they are apart, and they stay in the fork's region.
std::map<VertexId, std::size_t> findBranches(Statechart& chart, VertexId fork,
                                             const std::vector<std::vector<std::size_t>>& leaving,
                                             std::vector<VertexId>& joins,
                                             const std::vector<bool>& isPaired) {
  const RegionId region = chart.vertices[fork].region;
  std::map<VertexId, std::size_t> branches;
  for (std::size_t branch = 0; branch < leaving[fork].size(); ++branch) {
    std::vector<VertexId> open{chart.transitions[leaving[fork][branch]].target};
    if (chart.vertices[open[0]].kind != Kind::State && chart.vertices[open[0]].kind != Kind::Choice)
      return {};
    while (!open.empty()) {
      const VertexId id = open.back();
      open.pop_back();
      chart.spend(1);
      const Vertex& vertex = chart.vertices[id];
      const bool isBeside = vertex.region == region;
      const bool isBar = vertex.kind == Kind::Join || vertex.kind == Kind::Fork;
      if (isBeside && (vertex.kind == Kind::Final || (isBar && !isPaired[id]))) {
        if (isBar) joins.push_back(id);
        continue;
      }
      const auto [found, isNew] = branches.try_emplace(id, branch);
      if (found->second != branch || (!isBeside && chart.parentOf(id) == kNone)) return {};
      if (!isNew) continue;
      if (!isBeside) open.push_back(chart.parentOf(id));
      for (const RegionId inner : vertex.regions) {
        open.insert(open.end(), chart.regions[inner].vertices.begin(),
                    chart.regions[inner].vertices.end());
      }
      for (std::size_t i = 0; id < leaving.size() && i < leaving[id].size(); ++i) {
        open.push_back(chart.transitions[leaving[id][i]].target);
      }
    }
  }
  return branches;
}

}  // namespace

void drawRegionsOfForks(Statechart& chart) {
  const auto leaving = chart.transitionsBy(&Transition::source);
  std::vector<bool> isPaired(leaving.size());
  // Backwards, since a fork within a branch is mostly written after the one around it.
  for (auto fork = static_cast<VertexId>(leaving.size()); fork-- > 0;) {
    const Kind kind = chart.vertices[fork].kind;
    if ((kind != Kind::Fork && kind != Kind::Join) || leaving[fork].size() < 2) continue;
    const RegionId region = chart.vertices[fork].region;
    std::vector<VertexId> joins;
    const std::map<VertexId, std::size_t> branches =
        findBranches(chart, fork, leaving, joins, isPaired);
    if (branches.empty()) continue;
    isPaired[fork] = true;
    for (const VertexId join : joins) isPaired[join] = true;
    const VertexId whole = chart.addVertex("", Kind::State, region, chart.vertices[fork].line);
    for (std::size_t i = 0; i < leaving[fork].size(); ++i) chart.addRegion(whole);
    for (const auto& [id, branch] : branches) {
      if (chart.vertices[id].region != region) continue;
      chart.vertices[id].region = chart.vertices[whole].regions[branch];
      chart.regions[chart.vertices[id].region].vertices.push_back(id);
    }
    for (const std::size_t index : leaving[fork]) {
      const VertexId first = chart.transitions[index].target;
      const RegionId branch = chart.vertices[first].region;
      if (chart.regions[branch].owner == whole) chart.regions[branch].entry = first;
    }
  }
}

}  // namespace gradus::importer
