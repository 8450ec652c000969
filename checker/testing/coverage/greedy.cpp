#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <queue>
#include <utility>

#include "gradus/base/rows.hpp"
#include "tour.hpp"

namespace gradus::testgen {
namespace {

class GreedyWalker {
 public:
  explicit GreedyWalker(const TourTask& task)
      : task_(task),
        graph_(task.graph),
        writer_(task),
        leaving_(checker::Rows::grouping(graph_.nodes.size(), graph_.edges.size(),
                                         [this](EdgeId id) { return rowOf(id); })),
        marks_(2 * graph_.nodes.size()),
        allowance_(kFirstAllowance + kAllowancePerGoal * graph_.edges.size()) {
    for (EdgeId id = 0; id < graph_.edges.size(); ++id) {
      const Graph::Edge& edge = graph_.edges[id];
      if (edge.crossing == Graph::Crossing::Out) waysOut_[{edge.from, edge.box}] = id;
    }
  }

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

  /// A path to a goal first leaves boxes that the walk is in, and then enters others: it need not
  /// leave those, since shortcuts pass them. A spot is twice a node, plus one once it has entered.
  using Spot = std::size_t;
  using Queued = std::pair<std::size_t, Spot>;

  struct Mark {
    std::size_t search = 0;
    std::size_t distance = 0;
    std::size_t depth = 0;  ///< How many of the walk's boxes it is still in.
    Spot before = 0;
    EdgeId edge = ir::kNone;
  };

  /// The node under which `leaving_` lists the edge, or kNone.
  [[nodiscard]] NodeId rowOf(EdgeId id) const {
    const Graph::Edge& edge = graph_.edges[id];
    return task_.allows(id) && edge.crossing != Graph::Crossing::Out ? edge.from : ir::kNone;
  }

  /// From the end of the current walk. Empty if it finds none of at most this length.
  Walk pathToOpenGoal(std::size_t longest) {
    const std::optional<NodeId> start = writer_.position();
    if (!start) return {};
    longest = std::min(longest, writer_.room());
    allowance_ += kAllowancePerGoal;
    queue_ = {};
    marks_[2 * *start] = {++search_, 0, writer_.boxes().size()};
    queue_.emplace(0, 2 * *start);
    while (!queue_.empty() && task_.budget.spend()) {
      const auto [distance, spot] = queue_.top();
      queue_.pop();
      if (distance != marks_[spot].distance) continue;
      const auto node = static_cast<NodeId>(spot / 2);
      for (const EdgeId edge : leaving_[node]) {
        if (allowance_ == 0) return {};
        --allowance_;
        if (distance + task_.lengthOf(edge) > longest) continue;
        if (writer_.isOpen(graph_.edges[edge].goal)) return pathEndingWith(spot, edge);
        relax(spot, edge);
      }
      if (spot % 2 == 1 || !leaving_[node].empty()) continue;
      const auto out = waysOut_.find({node, writer_.boxes()[marks_[spot].depth - 1]});
      if (out != waysOut_.end()) relax(spot, out->second);
    }
    return {};
  }

  void relax(Spot from, EdgeId id) {
    const Graph::Edge& edge = graph_.edges[id];
    const Spot to = 2 * edge.to + (edge.crossing == Graph::Crossing::In ? 1 : from % 2);
    const std::size_t distance = marks_[from].distance + task_.lengthOf(id);
    if (marks_[to].search == search_ && marks_[to].distance <= distance) return;
    const std::size_t depth = marks_[from].depth - (edge.crossing == Graph::Crossing::Out ? 1 : 0);
    marks_[to] = {search_, distance, depth, from, id};
    queue_.emplace(distance, to);
  }

  [[nodiscard]] Walk pathEndingWith(Spot spot, EdgeId last) const {
    Walk path = {last};
    for (; marks_[spot].edge != ir::kNone; spot = marks_[spot].before) {
      path.push_back(marks_[spot].edge);
    }
    std::reverse(path.begin(), path.end());
    return path;
  }

  const TourTask& task_;
  const Graph& graph_;
  TourWriter writer_;
  checker::Rows leaving_;
  boost::unordered_flat_map<std::pair<NodeId, NodeId>, EdgeId> waysOut_;  ///< By ending and box.
  std::vector<Mark> marks_;
  std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue_;
  std::size_t search_ = 0;
  std::size_t allowance_;
};

}  // namespace

std::vector<Walk> greedyTour(const TourTask& task) { return GreedyWalker(task).run(); }

}  // namespace gradus::testgen
