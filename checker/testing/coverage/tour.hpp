// Short walks through a graph that meet its goals.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "graph.hpp"

namespace gradus::testgen {

struct TourTask {
  const Graph& graph;
  std::vector<bool> wanted;  ///< By goal. Each is met within `maxLength`.
  std::size_t maxLength = 0;
  checker::Budget& budget;

  /// Whether some walk that is sure and short enough can take the edge.
  [[nodiscard]] bool allows(EdgeId edge) const {
    return graph.riskOf(edge) == 0 && graph.reach(edge) <= maxLength;
  }
  /// The length of an edge that it allows.
  [[nodiscard]] std::size_t lengthOf(EdgeId edge) const {
    return graph.edges[edge].length.atMost(maxLength);
  }
};

/// Sure walks that together meet every wanted goal, or some of the goals if the budget runs out. It
/// tries several ways and keeps the one with the fewest steps, counting one more for each walk.
std::vector<Walk> planTour(const TourTask& task);

/// For goals that no sure walk meets. Each walk takes the least risk that its first goal needs, and
/// then goes on by sure edges alone, so that a refusal hides only the goals that depend on it.
std::vector<Walk> riskyTour(const TourTask& task);

/// Writes walks one goal at a time, and starts a new one when that is shorter or necessary.
class TourWriter {
 public:
  explicit TourWriter(const TourTask& task) : task_(task), open_(task.wanted) {}

  [[nodiscard]] bool isOpen(GoalId goal) const { return goal != ir::kNone && open_[goal]; }
  /// The end of the current walk, if there is one, and how much longer it may get.
  [[nodiscard]] std::optional<NodeId> position() const;
  [[nodiscard]] std::size_t room() const { return task_.maxLength - length_; }
  /// The boxes that the current walk is in, the outermost first.
  [[nodiscard]] const std::vector<NodeId>& boxes() const { return boxes_; }

  /// Goes on along the path, which starts at position(), or reaches its last edge by a new walk.
  void follow(std::span<const EdgeId> path);
  /// Goes on along a path for which there is room.
  void append(std::span<const EdgeId> path);
  /// Begins a new walk, the shortest that ends with the edge.
  void restartWith(EdgeId edge);

  std::vector<Walk> take() { return std::move(walks_); }

 private:
  const TourTask& task_;
  std::vector<bool> open_;
  std::vector<Walk> walks_;
  std::vector<NodeId> boxes_;
  std::size_t length_ = 0;
};

/// Always heads for the nearest open goal, in whichever copy of its machine that is.
std::vector<Walk> greedyTour(const TourTask& task);

/// Takes the required edges, which hold every wanted goal, with the least travel between them that
/// a minimum-cost flow finds. If they are connected and `maxLength` does not bind, no tour is
/// shorter. Nothing if it takes too long.
std::optional<std::vector<Walk>> postmanTour(const TourTask& task,
                                             const std::vector<EdgeId>& required);

/// Drops the walks, loops and tails whose goals are all met elsewhere.
void pruneTour(const TourTask& task, std::vector<Walk>& walks);

}  // namespace gradus::testgen
