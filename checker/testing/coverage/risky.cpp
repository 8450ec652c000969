#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "gradus/base/rows.hpp"
#include "tour.hpp"

namespace gradus::testgen {
namespace {

/// A short path of sure edges from the end of the current walk to an open goal; empty if none is
/// near.
Walk surePathToGoal(const TourTask& task, const checker::Rows& leaving, const TourWriter& writer) {
  constexpr std::size_t kMostNodes = 2000;
  const Graph& graph = task.graph;
  const NodeId start = writer.position().value_or(Graph::kStart);
  boost::unordered_flat_map<NodeId, EdgeId> parents = {{start, ir::kNone}};
  std::vector<std::pair<NodeId, std::size_t>> queue = {{start, 0}};
  for (std::size_t next = 0; next < std::min(queue.size(), kMostNodes); ++next) {
    const auto [node, length] = queue[next];
    task.budget.charge(leaving[node].size());
    for (const EdgeId id : leaving[node]) {
      if (length + task.lengthOf(id) > writer.room()) continue;
      if (writer.isOpen(graph.edges[id].goal)) {
        Walk path;
        for (EdgeId at = id; at != ir::kNone; at = parents[graph.edges[at].from])
          path.push_back(at);
        return {path.rbegin(), path.rend()};
      }
      if (parents.try_emplace(graph.edges[id].to, id).second) {
        queue.emplace_back(graph.edges[id].to, length + task.lengthOf(id));
      }
    }
  }
  return {};
}

}  // namespace

std::vector<Walk> riskyTour(const TourTask& task) {
  const Graph& graph = task.graph;
  std::vector<EdgeId> nearest;
  for (GoalId goal = 0; goal < task.wanted.size(); ++goal) {
    if (task.wanted[goal]) nearest.push_back(graph.nearest[goal]);
  }
  std::sort(nearest.begin(), nearest.end(), [&](EdgeId a, EdgeId b) {
    return std::pair(graph.riskOf(a), a) < std::pair(graph.riskOf(b), b);
  });
  const auto leaving = checker::Rows::grouping(
      graph.nodes.size(), graph.edges.size(),
      [&](EdgeId id) { return graph.edges[id].isSure ? graph.edges[id].from : ir::kNone; });
  TourWriter writer(task);
  for (const EdgeId edge : nearest) {
    if (!writer.isOpen(graph.edges[edge].goal) || !task.budget.spend()) continue;
    writer.restartWith(edge);
    while (task.budget.spend()) {
      const Walk path = surePathToGoal(task, leaving, writer);
      if (path.empty()) break;
      writer.append(path);
    }
  }
  return writer.take();
}

}  // namespace gradus::testgen
