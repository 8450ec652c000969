#include "evidence/courses.hpp"

#include <algorithm>
#include <queue>

namespace gradus::checker {
namespace {

using Reached = std::pair<Natural, Local>;
using NearestFirst = std::priority_queue<Reached, std::vector<Reached>, std::greater<>>;

/// The strongly connected component of each vertex, named by one of its members (Kosaraju).
std::vector<Local> components(const Passages& passages) {
  const Unit& unit = *passages.unit;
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
                 !seen[w] && passages.cost(v, w) != nullptr) {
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
        if (component[v] != ir::kNone || passages.cost(v, w) == nullptr) continue;
        component[v] = *leader;
        pending.push_back(v);
      }
    }
  }
  return component;
}

class LoopFinder {
 public:
  explicit LoopFinder(const Passages& passages)
      : passages_(passages), component_(components(passages)), visits_(passages.unit->size) {}

  [[nodiscard]] Local componentOf(Local v) const { return component_[v]; }
  [[nodiscard]] std::size_t work() const { return work_; }

  std::optional<Loop> shortestFrom(Local start) {
    NearestFirst queue;
    const auto leave = [&](Local v, const Natural& length) {
      for (const Local w : passages_.unit->next[v]) {
        ++work_;
        const Natural* cost = passages_.cost(v, w);
        if (cost == nullptr || component_[w] != component_[start]) continue;
        Natural total = length + *cost;
        if (visits_[w].start == start && visits_[w].length <= total) continue;
        visits_[w] = {start, v, total};
        queue.emplace(std::move(total), w);
      }
    };
    for (leave(start, 0); !queue.empty() && queue.top().second != start;) {
      const Reached nearest = queue.top();
      queue.pop();
      if (nearest.first == visits_[nearest.second].length) leave(nearest.second, nearest.first);
    }
    if (queue.empty()) return std::nullopt;
    Loop loop{{visits_[start].from}, visits_[start].length};
    while (loop.vertices.back() != start)
      loop.vertices.push_back(visits_[loop.vertices.back()].from);
    std::reverse(loop.vertices.begin(), loop.vertices.end());
    return loop;
  }

 private:
  struct Visit {
    Local start = ir::kNone;  ///< Of the search that made it.
    Local from = ir::kNone;
    Natural length;
  };

  const Passages& passages_;
  std::vector<Local> component_;
  std::vector<Visit> visits_;
  std::size_t work_ = 0;
};

}  // namespace

bool Course::offer(Local v, Local step, const Natural& total, const Unit& unit) {
  if (next.empty()) {
    next.assign(unit.size, ir::kNone);
    length.resize(unit.size);
  }
  if (next[v] != ir::kNone && length[v] <= total) return false;
  next[v] = step;
  length[v] = total;
  return true;
}

std::size_t Course::bytes() const {
  std::size_t total = sizeof(Course) + next.size() * (sizeof(Local) + sizeof(Natural));
  for (const Natural& value : length) total += value.heapBytes();
  return total;
}

void spreadCourse(const Passages& passages, Course& course, Budget& budget) {
  const Unit& unit = *passages.unit;
  NearestFirst queue;
  for (Local v = 0; v < course.next.size(); ++v) {
    if (course.has(v)) queue.emplace(course.length[v], v);
  }
  while (!queue.empty()) {
    const Reached nearest = queue.top();
    queue.pop();
    const Local w = nearest.second;
    if (nearest.first != course.length[w]) continue;
    for (const Local v : unit.previous[w]) {
      const Natural* cost = passages.cost(v, w);
      if (cost != nullptr && course.offer(v, w, nearest.first + *cost, unit)) {
        queue.emplace(course.length[v], v);
      }
    }
  }
  budget.charge(course.next.empty() ? 1 : 4 * unit.weight());
  budget.hold(course.bytes());
}

std::map<Local, Loop> findLoops(const Passages& passages, Budget& budget) {
  constexpr std::size_t kWorkInAnyUnit = 8192;
  const Unit& unit = *passages.unit;
  LoopFinder finder(passages);
  std::map<Local, Loop> loops;
  std::vector<bool> served(unit.size);
  for (Local v = 0; v < unit.firstReturn; ++v) {
    const auto next = unit.next[v];
    std::optional<Loop> loop;
    if (std::find(next.begin(), next.end(), v) != next.end()) {
      if (passages.go.has(v)) loop = Loop{{v}, 1};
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
