#include "evidence/summaries.hpp"

#include <algorithm>

namespace gradus::checker {
namespace {

/// The strongly connected component of each vertex, named by one of its members (Kosaraju).
std::vector<Local> components(const Summary& summary) {
  const Unit& unit = *summary.unit;
  std::vector<Local> finished;
  std::vector<bool> seen(unit.size);
  std::vector<std::pair<Local, std::size_t>> stack;
  for (Local start = 0; start < unit.size; ++start) {
    if (!seen[start]) stack.emplace_back(start, 0);
    seen[start] = true;
    while (!stack.empty()) {
      const Local v = stack.back().first;
      if (stack.back().second == unit.next[v].size()) {
        finished.push_back(v);
        stack.pop_back();
      } else if (const Local w = unit.next[v][stack.back().second++];
                 !seen[w] && summary.cost(v, w) != nullptr) {
        seen[w] = true;
        stack.emplace_back(w, 0);
      }
    }
  }
  std::vector<Local> component(unit.size, ir::kNone);
  std::vector<Local> pending;
  for (auto leader = finished.rbegin(); leader != finished.rend(); ++leader) {
    if (component[*leader] != ir::kNone) continue;
    component[*leader] = *leader;
    for (pending.assign(1, *leader); !pending.empty();) {
      const Local w = pending.back();
      pending.pop_back();
      for (const Local v : unit.previous[w]) {
        if (component[v] != ir::kNone || summary.cost(v, w) == nullptr) continue;
        component[v] = *leader;
        pending.push_back(v);
      }
    }
  }
  return component;
}

class LoopFinder {
 public:
  explicit LoopFinder(const Summary& summary)
      : summary_(summary), component_(components(summary)) {}

  [[nodiscard]] Local componentOf(Local v) const { return component_[v]; }
  [[nodiscard]] std::size_t work() const { return work_; }

  std::optional<Loop> shortestFrom(Local start) {
    const auto leave = [&](Local v, const Natural& length) {
      for (const Local w : summary_.unit->next[v]) {
        ++work_;
        const Natural* cost = summary_.cost(v, w);
        if (cost == nullptr || component_[w] != component_[start]) continue;
        if (!tree_.has(w)) reached_.push_back(w);
        tree_.relax(w, v, length + *cost);
      }
    };
    tree_.restart(reached_);
    reached_.clear();
    leave(start, 0);
    for (Local v = tree_.next(); v != start; v = tree_.next()) {
      if (v == PathTree::kUnreached) return std::nullopt;
      leave(v, Natural(tree_.length(v)));
    }
    Loop loop{{tree_.link(start)}, tree_.length(start)};
    while (loop.vertices.back() != start) loop.vertices.push_back(tree_.link(loop.vertices.back()));
    std::reverse(loop.vertices.begin(), loop.vertices.end());
    return loop;
  }

 private:
  const Summary& summary_;
  std::vector<Local> component_;
  PathTree tree_;  ///< From the start of the loop, with links that lead back to it.
  std::vector<Local> reached_;
  std::size_t work_ = 0;
};

}  // namespace

void growTree(const Summary& summary, PathTree& tree, Budget& budget) {
  const Unit& unit = *summary.unit;
  std::size_t bytes = sizeof(PathTree);
  for (Local w = tree.next(); w != PathTree::kUnreached; w = tree.next()) {
    tree.makeRoom(unit.size);
    const Natural& length = tree.length(w);
    bytes += length.heapBytes();
    for (const Local v : unit.previous[w]) {
      if (const Natural* cost = summary.cost(v, w)) tree.relax(v, w, length + *cost);
    }
  }
  budget.charge(tree.size() == 0 ? 1 : 4 * unit.weight());
  budget.hold(bytes + tree.size() * (sizeof(Local) + sizeof(Natural)));
}

std::map<Local, Loop> findLoops(const Summary& summary, Budget& budget) {
  constexpr std::size_t kWorkInAnyUnit = 8192;
  const Unit& unit = *summary.unit;
  LoopFinder finder(summary);
  std::map<Local, Loop> loops;
  std::vector<bool> served(unit.size);
  for (Local v = 0; v < unit.firstReturn; ++v) {
    const auto next = unit.next[v];
    std::optional<Loop> loop;
    if (std::find(next.begin(), next.end(), v) != next.end()) {
      if (summary.go.has(v)) loop = Loop{{v}, 1};
    } else if (!served[finder.componentOf(v)] || finder.work() < kWorkInAnyUnit) {
      loop = finder.shortestFrom(v);
    }
    if (!loop) continue;
    served[finder.componentOf(v)] = true;
    budget.hold(3 * sizeof(Loop) + loop->vertices.size() * sizeof(Local));
    loops.emplace_hint(loops.end(), v, std::move(*loop));
  }
  budget.charge(finder.work() + unit.weight());
  return loops;
}

}  // namespace gradus::checker
