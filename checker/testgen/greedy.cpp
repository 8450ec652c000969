#include <algorithm>
#include <queue>
#include <utility>

#include "rows.hpp"
#include "tour.hpp"

namespace gradus::testgen {
namespace {

class GreedyWalker {
 public:
  explicit GreedyWalker(const TourTask& task)
      : task_(task),
        graph_(task.graph),
        writer_(task),
        leaving_(graph_.nodes.size(), graph_.edges.size(),
                 [this](EdgeId e) { return task_.allows(e) ? graph_.edges[e].from : ir::kNone; }),
        marks_(graph_.nodes.size()),
        allowance_(kFirstAllowance + kAllowancePerGoal * graph_.edges.size()) {}

  std::vector<Walk> run() {
    std::vector<EdgeId> nearest;
    for (GoalId goal = 0; goal < task_.wanted.size(); ++goal) {
      if (task_.wanted[goal]) nearest.push_back(graph_.nearest[goal]);
    }
    // The search numbers the edges of goals in order of distance.
    std::sort(nearest.begin(), nearest.end());
    for (const EdgeId edge : nearest) {
      while (writer_.isOpen(graph_.edges[edge].goal) && task_.budget.spend()) {
        const Walk path = pathToOpenGoal(graph_.reach(edge).atMost(task_.maxLength) + 1);
        path.empty() ? writer_.restartWith(edge) : writer_.follow(path);
      }
    }
    return writer_.take();
  }

 private:
  // How many edges all the searches together may look at, which keeps them linear.
  static constexpr std::size_t kFirstAllowance = 4000000;
  static constexpr std::size_t kAllowancePerGoal = 16;

  struct Mark {
    std::size_t search = 0;
    std::size_t distance = 0;
    EdgeId parent = ir::kNone;
  };

  /// From the end of the current walk. Empty if it finds none of at most this length.
  Walk pathToOpenGoal(std::size_t longest) {
    const std::optional<NodeId> start = writer_.position();
    if (!start) return {};
    longest = std::min(longest, writer_.room());
    allowance_ += kAllowancePerGoal;
    using Queued = std::pair<std::size_t, NodeId>;
    std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue;
    marks_[*start] = {++search_, 0, ir::kNone};
    queue.emplace(0, *start);
    while (!queue.empty() && task_.budget.spend()) {
      const auto [distance, node] = queue.top();
      queue.pop();
      if (distance != marks_[node].distance) continue;
      for (const EdgeId edge : leaving_[node]) {
        if (allowance_ == 0) return {};
        --allowance_;
        const std::size_t further = distance + task_.lengthOf(edge);
        if (further > longest) continue;
        if (writer_.isOpen(graph_.edges[edge].goal)) return pathEndingWith(edge);
        Mark& mark = marks_[graph_.edges[edge].to];
        if (mark.search == search_ && mark.distance <= further) continue;
        mark = {search_, further, edge};
        queue.emplace(further, graph_.edges[edge].to);
      }
    }
    return {};
  }

  [[nodiscard]] Walk pathEndingWith(EdgeId last) const {
    Walk path;
    for (EdgeId edge = last; edge != ir::kNone; edge = marks_[graph_.edges[edge].from].parent) {
      path.push_back(edge);
    }
    std::reverse(path.begin(), path.end());
    return path;
  }

  const TourTask& task_;
  const Graph& graph_;
  TourWriter writer_;
  Rows leaving_;
  std::vector<Mark> marks_;
  std::size_t search_ = 0;
  std::size_t allowance_;
};

}  // namespace

std::vector<Walk> greedyTour(const TourTask& task) { return GreedyWalker(task).run(); }

}  // namespace gradus::testgen
