#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>

#include "tour.hpp"

namespace gradus::testgen {
namespace {

/// How often a tour meets each wanted goal.
class Ledger {
 public:
  Ledger(const TourTask& task, const std::vector<Walk>& walks)
      : task_(task), counts_(task.wanted.size()) {
    for (const Walk& walk : walks) change(walk, 1);
  }

  /// Takes the edges out, unless a goal would be lost.
  bool tryToDrop(std::span<const EdgeId> edges) {
    if (change(edges, -1)) return true;
    change(edges, 1);
    return false;
  }

 private:
  /// Whether the goals of the edges are all still met.
  bool change(std::span<const EdgeId> edges, int amount) {
    bool met = true;
    for (const EdgeId edge : edges) {
      task_.graph.unfold(edge, [&](const Graph::Edge& plain) {
        if (plain.goal == ir::kNone || !task_.wanted[plain.goal]) return;
        counts_[plain.goal] += amount;
        met = met && counts_[plain.goal] > 0;
      });
    }
    return met;
  }

  const TourTask& task_;
  std::vector<std::int64_t> counts_;
};

Walk withoutIdleLoops(const Graph& graph, const Walk& walk, Ledger& ledger) {
  Walk kept;
  // For nodes since the last loop that had to stay: how many edges were kept on coming there.
  boost::unordered_flat_map<NodeId, std::size_t> seen;
  for (const EdgeId edge : walk) {
    kept.push_back(edge);
    const NodeId node = graph.edges[edge].to;
    if (const auto earlier = seen.find(node); earlier != seen.end()) {
      const std::span<const EdgeId> loop = std::span(kept).subspan(earlier->second);
      if (ledger.tryToDrop(loop)) {
        for (const EdgeId dropped : loop) seen.erase(graph.edges[dropped].to);
        kept.resize(kept.size() - loop.size());
      } else {
        seen = {};
      }
    }
    seen[node] = kept.size();
  }
  return kept;
}

}  // namespace

void pruneTour(const TourTask& task, std::vector<Walk>& walks) {
  if (task.budget.exhausted()) return;
  Ledger ledger(task, walks);
  for (Walk& walk : walks) {
    if (ledger.tryToDrop(walk)) walk.clear();
  }
  for (Walk& walk : walks) {
    while (!walk.empty() && ledger.tryToDrop({&walk.back(), 1})) walk.pop_back();
    walk = withoutIdleLoops(task.graph, walk, ledger);
  }
  std::erase_if(walks, [](const Walk& walk) { return walk.empty(); });
}

}  // namespace gradus::testgen
