#include "tour.hpp"

#include <utility>

namespace gradus::testgen {
namespace {

std::size_t lengthOfPath(const TourTask& task, std::span<const EdgeId> path) {
  std::size_t length = 0;
  for (const EdgeId edge : path) length += task.lengthOf(edge);
  return length;
}

std::size_t sizeOfTour(const TourTask& task, const std::vector<Walk>& walks) {
  std::size_t size = walks.size();
  for (const Walk& walk : walks) size += lengthOfPath(task, walk);
  return size;
}

/// For each wanted goal, the first edge of the walks that has it, or else its nearest edge.
std::vector<EdgeId> edgesForGoals(const TourTask& task, const std::vector<Walk>& walks) {
  std::vector<EdgeId> chosen = task.graph.nearest;
  std::vector<bool> met(chosen.size());
  for (const Walk& walk : walks) {
    for (const EdgeId edge : walk) {
      const GoalId goal = task.graph.edges[edge].goal;
      if (goal == ir::kNone || met[goal]) continue;
      met[goal] = true;
      chosen[goal] = edge;
    }
  }
  std::vector<EdgeId> edges;
  for (GoalId goal = 0; goal < chosen.size(); ++goal) {
    if (task.wanted[goal]) edges.push_back(chosen[goal]);
  }
  return edges;
}

}  // namespace

std::optional<NodeId> TourWriter::position() const {
  if (walks_.empty()) return std::nullopt;
  return task_.graph.edges[walks_.back().back()].to;
}

void TourWriter::follow(std::span<const EdgeId> path) {
  const std::size_t length = lengthOfPath(task_, path);
  if (length > room() || task_.graph.reach(path.back()) + 1 < length) {
    restartWith(path.back());
  } else {
    append(path);
  }
}

void TourWriter::restartWith(EdgeId edge) {
  walks_.emplace_back();
  boxes_.clear();
  length_ = 0;
  append(task_.graph.shortestWalkEndingWith(edge));
}

void TourWriter::append(std::span<const EdgeId> path) {
  task_.budget.hold(path.size_bytes());
  for (const EdgeId edge : path) {
    walks_.back().push_back(edge);
    length_ += task_.lengthOf(edge);
    const Graph::Edge& taken = task_.graph.edges[edge];
    if (taken.crossing == Graph::Crossing::In) boxes_.push_back(taken.box);
    if (taken.crossing == Graph::Crossing::Out) boxes_.pop_back();
    task_.graph.unfold(edge, [this](const Graph::Edge& plain) {
      if (plain.goal != ir::kNone) open_[plain.goal] = false;
    });
  }
}

std::vector<Walk> planTour(const TourTask& task) {
  std::vector<Walk> best = greedyTour(task);
  pruneTour(task, best);
  // A goal may lie on many edges, of which the postman needs one: the nearest, or the greedy
  // choice.
  std::vector<std::vector<EdgeId>> choices = {edgesForGoals(task, {}), edgesForGoals(task, best)};
  if (choices[0] == choices[1]) choices.pop_back();
  for (const std::vector<EdgeId>& required : choices) {
    std::optional<std::vector<Walk>> walks = postmanTour(task, required);
    if (!walks || task.budget.exhausted()) continue;
    pruneTour(task, *walks);
    if (sizeOfTour(task, *walks) < sizeOfTour(task, best)) best = std::move(*walks);
  }
  return best;
}

}  // namespace gradus::testgen
