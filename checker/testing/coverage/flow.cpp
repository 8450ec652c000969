// The primal-dual method: one run of Dijkstra's algorithm makes the cheapest paths free, and then
// many units go along them. The solvers of Boost.Graph search anew for each unit, which is
// quadratic on large models, and cannot be stopped.
#include "flow.hpp"

#include <algorithm>
#include <utility>

#include "gradus/base/rows.hpp"
#include "gradus/base/shortest_paths.hpp"

namespace gradus::testgen {
namespace {

/// Twice the index of an arc, to add flow to it, or one more, to take flow back.
using Residual = std::uint32_t;

class FlowSolver {
 public:
  FlowSolver(const std::vector<Arc>& arcs, std::vector<std::int64_t> surplus)
      : arcs_(arcs),
        leaving_(checker::Rows::grouping(surplus.size(), 2 * arcs.size(),
                                         [this](Residual r) { return head(r ^ 1U); })),
        surplus_(std::move(surplus)),
        potential_(surplus_.size()),
        flow_(arcs.size()) {}

  std::optional<std::vector<std::int64_t>> solve(std::size_t allowance, checker::Budget& budget) {
    while (std::any_of(surplus_.begin(), surplus_.end(), [](auto units) { return units > 0; })) {
      if (!raisePotentials()) return std::nullopt;
      while (measureFreePaths()) {
        cursor_.assign(surplus_.size(), 0);
        for (std::uint32_t node = 0; node < surplus_.size(); ++node) {
          while (surplus_[node] > 0 && hops_[node] != ir::kNone) sendFrom(node);
        }
        work_ += arcs_.size();
        if (work_ > allowance || !budget.spend(arcs_.size())) return std::nullopt;
      }
    }
    return std::move(flow_);
  }

 private:
  [[nodiscard]] static bool isBackward(Residual r) { return (r & 1U) != 0; }
  [[nodiscard]] std::uint32_t head(Residual r) const {
    return isBackward(r) ? arcs_[r / 2].from : arcs_[r / 2].to;
  }
  [[nodiscard]] bool isOpen(Residual r) const { return !isBackward(r) || flow_[r / 2] > 0; }
  [[nodiscard]] std::int64_t reducedCost(Residual r) const {
    const Arc& arc = arcs_[r / 2];
    const std::int64_t forward = arc.cost + potential_[arc.from] - potential_[arc.to];
    return isBackward(r) ? -forward : forward;
  }

  /// False if no surplus can reach a node that lacks flow.
  bool raisePotentials() {
    checker::ShortestPaths<std::int64_t> paths(surplus_.size());
    for (std::uint32_t node = 0; node < surplus_.size(); ++node) {
      if (surplus_[node] > 0) paths.relax(node, 0, 0);
    }
    std::int64_t farthest = 0;
    bool reachesLack = false;
    for (std::uint32_t node = paths.next(); node != ir::kNone; node = paths.next()) {
      farthest = paths.length(node);
      reachesLack = reachesLack || surplus_[node] < 0;
      for (const Residual r : leaving_[node]) {
        if (isOpen(r)) paths.relax(head(r), r, farthest + reducedCost(r));
      }
    }
    for (std::uint32_t node = 0; node < surplus_.size(); ++node) {
      potential_[node] += paths.has(node) ? paths.length(node) : farthest;
    }
    return reachesLack;
  }

  [[nodiscard]] bool isFree(Residual r) const { return isOpen(r) && reducedCost(r) == 0; }

  /// Counts the free arcs from each node to one that lacks flow. False if no surplus has a way.
  bool measureFreePaths() {
    hops_.assign(surplus_.size(), ir::kNone);
    std::vector<std::uint32_t> queue;
    for (std::uint32_t node = 0; node < surplus_.size(); ++node) {
      if (surplus_[node] < 0) hops_[queue.emplace_back(node)] = 0;
    }
    bool reachesSurplus = false;
    for (std::size_t i = 0; i < queue.size(); ++i) {
      reachesSurplus = reachesSurplus || surplus_[queue[i]] > 0;
      for (const Residual r : leaving_[queue[i]]) {
        if (hops_[head(r)] != ir::kNone || !isFree(r ^ 1U)) continue;
        hops_[head(r)] = hops_[queue[i]] + 1;
        queue.push_back(head(r));
      }
    }
    return reachesSurplus;
  }

  /// Sends flow along one free path that gets nearer with each arc, or finds that none is left.
  void sendFrom(std::uint32_t source) {
    path_.clear();
    std::uint32_t node = source;
    while (surplus_[node] >= 0) {
      ++work_;
      if (cursor_[node] == leaving_[node].size()) {
        hops_[node] = ir::kNone;
        if (path_.empty()) return;
        node = head(path_.back() ^ 1U);
        path_.pop_back();
      } else if (const Residual r = leaving_[node][cursor_[node]];
                 hops_[head(r)] < hops_[node] && isFree(r)) {
        path_.push_back(r);
        node = head(r);
      } else {
        ++cursor_[node];
      }
    }
    std::int64_t units = std::min(surplus_[source], -surplus_[node]);
    for (const Residual r : path_) {
      if (isBackward(r)) units = std::min(units, flow_[r / 2]);
    }
    for (const Residual r : path_) flow_[r / 2] += isBackward(r) ? -units : units;
    surplus_[source] -= units;
    surplus_[node] += units;
  }

  const std::vector<Arc>& arcs_;
  checker::Rows leaving_;
  std::vector<std::int64_t> surplus_;
  std::vector<std::int64_t> potential_;
  std::vector<std::int64_t> flow_;
  std::vector<std::uint32_t> cursor_;
  std::vector<std::uint32_t> hops_;
  std::vector<Residual> path_;
  std::size_t work_ = 0;
};

}  // namespace

std::optional<std::vector<std::int64_t>> cheapestFlow(const std::vector<Arc>& arcs,
                                                      std::vector<std::int64_t> surplus,
                                                      std::size_t allowance,
                                                      checker::Budget& budget) {
  return FlowSolver(arcs, std::move(surplus)).solve(allowance, budget);
}

}  // namespace gradus::testgen
