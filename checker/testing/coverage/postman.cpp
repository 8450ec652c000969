// The directed postman problem. Starting a new test is an arc from every node back to the start, so
// a set of walks is one circuit, and a circuit exists once every node is left as often as entered.
#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <utility>

#include "flow.hpp"
#include "gradus/base/rows.hpp"
#include "tour.hpp"

namespace gradus::testgen {
namespace {

/// By arc: how often the circuit takes it.
using Uses = std::vector<std::int64_t>;

class Postman {
 public:
  explicit Postman(const TourTask& task)
      : task_(task), graph_(task.graph), arcOfEdge_(graph_.edges.size(), ir::kNone) {
    std::vector<bool> entered(graph_.nodes.size());
    for (EdgeId id = 0; id < graph_.edges.size(); ++id) {
      const Graph::Edge& edge = graph_.edges[id];
      if (edge.shared || !task.allows(id)) continue;
      arcOfEdge_[id] = static_cast<std::uint32_t>(arcs_.size());
      edgeOfArc_.push_back(id);
      arcs_.push_back({edge.from, edge.to, static_cast<std::int64_t>(task.lengthOf(id))});
      entered[edge.to] = true;
    }
    for (NodeId node = 0; node < entered.size(); ++node) {
      if (entered[node]) arcs_.push_back({node, Graph::kStart, 1});
    }
  }

  std::optional<std::vector<Walk>> run(const std::vector<EdgeId>& edges) {
    // Joining the pieces of one solution can undo the next one. In the end, a solution is kept.
    const int freshRounds = arcs_.size() < 100000 ? 3 : 0;
    Uses required(arcs_.size());
    for (const EdgeId edge : edges) required[arcOfEdge_[edge]] = 1;
    for (int round = 0;; ++round) {
      const std::optional<Uses> uses = balanced(required);
      if (!uses) return std::nullopt;
      const std::vector<EdgeId> joints = jointsFor(*uses);
      if (joints.empty()) return walksAlong(circuit(*uses));
      if (round == freshRounds) required = *uses;
      for (const EdgeId edge : joints) ++required[arcOfEdge_[edge]];
    }
  }

 private:
  std::optional<Uses> balanced(const Uses& required) {
    std::vector<std::int64_t> surplus(graph_.nodes.size());
    for (std::size_t arc = 0; arc < arcs_.size(); ++arc) {
      surplus[arcs_[arc].to] += required[arc];
      surplus[arcs_[arc].from] -= required[arc];
    }
    const std::size_t allowance = 20000000 + 150 * arcs_.size();
    std::optional<Uses> uses = cheapestFlow(arcs_, std::move(surplus), allowance, task_.budget);
    if (uses) {
      std::transform(uses->begin(), uses->end(), required.begin(), uses->begin(), std::plus<>());
    }
    return uses;
  }

  /// Edges that join each piece of the circuit to the start, along shortest paths.
  [[nodiscard]] std::vector<EdgeId> jointsFor(const Uses& uses) const {
    boost::disjoint_sets_with_storage<> pieces(graph_.nodes.size());
    std::vector<NodeId> used;
    for (std::size_t arc = 0; arc < arcs_.size(); ++arc) {
      if (uses[arc] == 0) continue;
      pieces.union_set(arcs_[arc].from, arcs_[arc].to);
      used.push_back(arcs_[arc].from);
    }
    const auto isJoined = [&](NodeId node) {
      return pieces.find_set(node) == pieces.find_set(Graph::kStart);
    };
    std::erase_if(used, isJoined);
    std::stable_sort(used.begin(), used.end(), [this](NodeId a, NodeId b) {
      return graph_.nodes[a].distance < graph_.nodes[b].distance;
    });
    std::vector<EdgeId> joints;
    for (const NodeId first : used) {
      for (NodeId node = first; !isJoined(node);) {
        joints.push_back(graph_.nodes[node].parent);
        const NodeId before = graph_.edges[joints.back()].from;
        pieces.union_set(before, std::exchange(node, before));
      }
    }
    return joints;
  }

  /// Hierholzer's algorithm.
  [[nodiscard]] std::vector<std::uint32_t> circuit(Uses uses) const {
    const auto leaving = checker::Rows::grouping(
        graph_.nodes.size(), arcs_.size(),
        [&](std::uint32_t arc) { return uses[arc] > 0 ? arcs_[arc].from : ir::kNone; });
    std::vector<std::uint32_t> cursor(graph_.nodes.size());
    std::vector<std::uint32_t> trail;
    std::vector<std::uint32_t> order;
    for (NodeId node = Graph::kStart; task_.budget.spend();) {
      if (cursor[node] < leaving[node].size()) {
        trail.push_back(leaving[node][cursor[node]]);
        if (--uses[trail.back()] == 0) ++cursor[node];
        node = arcs_[trail.back()].to;
      } else if (!trail.empty()) {
        order.push_back(trail.back());
        node = arcs_[trail.back()].from;
        trail.pop_back();
      } else {
        break;
      }
    }
    std::reverse(order.begin(), order.end());
    return order;
  }

  [[nodiscard]] std::vector<Walk> walksAlong(const std::vector<std::uint32_t>& order) const {
    TourWriter writer(task_);
    Walk sinceGoal;
    bool restarted = true;
    for (const std::uint32_t arc : order) {
      if (!task_.budget.spend()) break;
      if (arc >= edgeOfArc_.size()) {
        restarted = true;
        continue;
      }
      const EdgeId edge = edgeOfArc_[arc];
      sinceGoal.push_back(edge);
      if (!writer.isOpen(graph_.edges[edge].goal)) continue;
      std::exchange(restarted, false) ? writer.restartWith(edge) : writer.follow(sinceGoal);
      sinceGoal.clear();
    }
    return writer.take();
  }

  const TourTask& task_;
  const Graph& graph_;
  std::vector<Arc> arcs_;  ///< The edges that the task allows, then the restarts.
  std::vector<std::uint32_t> arcOfEdge_;
  std::vector<EdgeId> edgeOfArc_;
};

}  // namespace

std::optional<std::vector<Walk>> postmanTour(const TourTask& task,
                                             const std::vector<EdgeId>& required) {
  return Postman(task).run(required);
}

}  // namespace gradus::testgen
