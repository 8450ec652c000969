#include "evidence/loops.hpp"

#include <algorithm>

#include "gradus/base/sorted.hpp"

namespace gradus::checker {
namespace {

class LoopFinder {
 public:
  LoopFinder(const Summary& summary, Fairness fairness, Budget& budget)
      : summary_(summary),
        unit_(*summary.unit),
        component_(fairComponents(
            unit_, fairness, [&](Local v, Local w) { return summary.cost(v, w) != nullptr; },
            budget)),
        ledger_(unit_, fairness),
        budget_(budget) {}

  [[nodiscard]] Local componentOf(Local v) const { return component_[v]; }
  [[nodiscard]] std::size_t work() const { return work_; }

  /// The start must lie in a component. Nothing if the budget runs out.
  std::optional<Loop> loopFrom(Local start) {
    std::vector<Local> detours{start};
    while (budget_.spend()) {
      Loop loop{detours};
      if (detours.size() == 1 || detours.back() != start) {
        walkOn(loop.vertices, [&](Local v) { return v == start; });
      }
      const Word duty = firstNeglected(loop.vertices);
      if (duty != ir::kNone) {
        pay(duty, detours);
        continue;
      }
      for (std::size_t i = 1; i < loop.vertices.size(); ++i) {
        loop.length += *summary_.cost(loop.vertices[i - 1], loop.vertices[i]);
      }
      loop.vertices.pop_back();
      return loop;
    }
    return std::nullopt;
  }

 private:
  /// Extends a walk within its component, by at least one edge, to the nearest goal.
  template <class IsGoal>
  void walkOn(std::vector<Local>& walk, const IsGoal& isGoal) {
    const Local start = walk.back();
    const auto leave = [&](Local v, const Natural& length) {
      for (const Local w : unit_.next[v]) {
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
    Local end = tree_.next();
    for (; !isGoal(end); end = tree_.next()) leave(end, Natural(tree_.length(end)));
    const auto first = static_cast<std::ptrdiff_t>(walk.size());
    walk.push_back(end);
    while (tree_.link(walk.back()) != start) walk.push_back(tree_.link(walk.back()));
    std::reverse(walk.begin() + first, walk.end());
  }

  /// For a walk that ends where it starts. kNone if it is fair.
  Word firstNeglected(const std::vector<Local>& walk) {
    if (unit_.duties.empty()) return ir::kNone;
    std::vector<std::uint64_t> edges;
    for (std::size_t i = 1; i < walk.size(); ++i) edges.push_back(pairKey(walk[i - 1], walk[i]));
    std::vector<Local> vertices = walk;
    sortUnique(edges);
    sortUnique(vertices);
    budget_.charge(walk.size());
    const std::vector<Word>& neglected = ledger_.neglected(
        vertices, [&](Local v, Local w) { return inSorted(edges, pairKey(v, w)); });
    return neglected.empty() ? ir::kNone : neglected.front();
  }

  /// Extends a walk by an edge that does the duty or, for a region, to where it cannot move.
  void pay(Word duty, std::vector<Local>& walk) {
    Local payment = ir::kNone;
    const auto settles = [&](Local v) {
      bool isOffered = false;
      for (const Unit::Mark& mark : unit_.marksOf(v)) {
        if (mark.duty != duty) continue;
        isOffered = true;
        if (payment == ir::kNone && component_[mark.target] == component_[v]) payment = mark.target;
      }
      return payment != ir::kNone || (!isOffered && unit_.duties[duty] == nullptr);
    };
    if (!settles(walk.back())) walkOn(walk, settles);
    if (payment != ir::kNone) walk.push_back(payment);
  }

  const Summary& summary_;
  const Unit& unit_;
  std::vector<Local> component_;
  DutyLedger ledger_;
  Budget& budget_;
  PathTree tree_;  ///< From the end of the walk, with links that lead back to it.
  std::vector<Local> reached_;
  std::size_t work_ = 0;
};

}  // namespace

std::map<Local, Loop> findLoops(const Summary& summary, Fairness fairness, Budget& budget) {
  constexpr std::size_t kWorkInAnyUnit = 8192;
  const Unit& unit = *summary.unit;
  LoopFinder finder(summary, fairness, budget);
  std::map<Local, Loop> loops;
  std::vector<bool> served(unit.size);
  for (Local v = 0; v < unit.firstReturn; ++v) {
    if (finder.componentOf(v) == ir::kNone) continue;
    const auto next = unit.next[v];
    std::optional<Loop> loop;
    if (unit.marksOf(v).empty() && std::find(next.begin(), next.end(), v) != next.end()) {
      loop = Loop{{v}, 1};
    } else if (!served[finder.componentOf(v)] || finder.work() < kWorkInAnyUnit) {
      loop = finder.loopFrom(v);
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
