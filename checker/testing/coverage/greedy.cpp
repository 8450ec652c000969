#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "gradus/base/rows.hpp"
#include "gradus/base/shortest_paths.hpp"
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
  using Spot = std::uint32_t;

  /// Each search numbers the spots that it meets from 0, so that it costs only what it visits.
  struct Mark {
    std::size_t search = 0;
    std::uint32_t number = 0;
  };
  struct Reached {
    Spot spot = 0;
    std::size_t depth = 0;  ///< How many of the walk's boxes it is still in.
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
    paths_ = {};
    reached_ = {{2 * *start, writer_.boxes().size()}};
    marks_[reached_[0].spot] = {++search_, 0};
    paths_.relax(0, 0, 0);
    for (auto at = paths_.next(); at != ir::kNone && task_.budget.spend(); at = paths_.next()) {
      const Reached here = reached_[at];
      const NodeId node = here.spot / 2;
      for (const EdgeId edge : leaving_[node]) {
        if (allowance_ == 0) return {};
        --allowance_;
        if (paths_.length(at) + task_.lengthOf(edge) > longest) continue;
        if (writer_.isOpen(graph_.edges[edge].goal)) return pathEndingWith(at, edge);
        relax(at, edge);
      }
      if (here.spot % 2 == 1 || !leaving_[node].empty() || here.depth == 0) continue;
      const auto out = waysOut_.find({node, writer_.boxes()[here.depth - 1]});
      if (out != waysOut_.end()) relax(at, out->second);
    }
    return {};
  }

  void relax(std::uint32_t from, EdgeId id) {
    const Graph::Edge& edge = graph_.edges[id];
    const Reached before = reached_[from];
    const Spot to = 2 * edge.to + (edge.crossing == Graph::Crossing::In ? 1 : before.spot % 2);
    Mark& mark = marks_[to];
    if (mark.search != search_) {
      mark = {search_, static_cast<std::uint32_t>(reached_.size())};
      reached_.emplace_back();
    }
    if (!paths_.relax(mark.number, from, paths_.length(from) + task_.lengthOf(id))) return;
    reached_[mark.number] = {to, before.depth - (edge.crossing == Graph::Crossing::Out ? 1 : 0),
                             id};
  }

  [[nodiscard]] Walk pathEndingWith(std::uint32_t at, EdgeId last) const {
    Walk path = {last};
    for (; at != 0; at = paths_.link(at)) path.push_back(reached_[at].edge);
    std::reverse(path.begin(), path.end());
    return path;
  }

  const TourTask& task_;
  const Graph& graph_;
  TourWriter writer_;
  checker::Rows leaving_;
  boost::unordered_flat_map<std::pair<NodeId, NodeId>, EdgeId> waysOut_;  ///< By ending and box.
  std::vector<Mark> marks_;
  std::vector<Reached> reached_;
  checker::ShortestPaths<std::size_t> paths_;
  std::size_t search_ = 0;
  std::size_t allowance_;
};

}  // namespace

std::vector<Walk> greedyTour(const TourTask& task) { return GreedyWalker(task).run(); }

}  // namespace gradus::testgen
