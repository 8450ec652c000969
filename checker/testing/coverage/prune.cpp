#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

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

/// For each edge, a number for where it leads: the node, and the boxes around it.
std::vector<std::uint32_t> positionsAlong(const Graph& graph, const Walk& walk) {
  boost::unordered_flat_map<std::pair<std::uint32_t, NodeId>, std::uint32_t> numbers;
  std::vector<std::uint32_t> positions;
  std::vector<std::uint32_t> boxes;
  for (const EdgeId id : walk) {
    const Graph::Edge& edge = graph.edges[id];
    if (edge.crossing == Graph::Crossing::Out) boxes.pop_back();
    if (edge.crossing == Graph::Crossing::In) {
      boxes.push_back(positions.empty() ? ir::kNone : positions.back());
    }
    const auto fresh = static_cast<std::uint32_t>(numbers.size());
    positions.push_back(numbers.try_emplace({boxes.back(), edge.to}, fresh).first->second);
  }
  return positions;
}

Walk withoutIdleLoops(const Graph& graph, const Walk& walk, Ledger& ledger) {
  const std::vector<std::uint32_t> positions = positionsAlong(graph, walk);
  Walk kept;
  std::vector<std::uint32_t> keptPositions;
  std::vector<std::size_t> keptOnComing(walk.size());  // By position; 0 if it is not in `kept`.
  std::size_t needed = 1;  // A loop that begins before this many edges holds one that has to stay.
  for (std::size_t i = 0; i < walk.size(); ++i) {
    kept.push_back(walk[i]);
    keptPositions.push_back(positions[i]);
    if (const std::size_t start = keptOnComing[positions[i]]; start >= needed) {
      if (ledger.tryToDrop(std::span(kept).subspan(start))) {
        for (; keptPositions.size() > start; keptPositions.pop_back()) {
          keptOnComing[keptPositions.back()] = 0;
        }
        kept.resize(start);
      } else {
        needed = kept.size();
      }
    }
    keptOnComing[positions[i]] = kept.size();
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
