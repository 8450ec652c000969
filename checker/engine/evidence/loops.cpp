#include "evidence/loops.hpp"

#include <algorithm>

#include "gradus/base/sorted.hpp"

namespace gradus::checker {

void Loops::add(std::span<const Local> loop) {
  vertices_.insert(vertices_.end(), loop.begin(), loop.end());
  ends_.push_back(static_cast<std::uint32_t>(vertices_.size()));
}

std::span<const Local> Loops::from(Local start) const {
  const auto end = std::partition_point(ends_.begin(), ends_.end(), [&](const std::uint32_t& at) {
    return (*this)[static_cast<std::size_t>(&at - ends_.data())].front() < start;
  });
  return (*this)[static_cast<std::size_t>(end - ends_.begin())];
}

Natural lengthOf(const Summary& summary, std::span<const Local> loop) {
  Natural length = *summary.cost(loop.back(), loop.front());
  for (std::size_t i = 1; i < loop.size(); ++i) length += *summary.cost(loop[i - 1], loop[i]);
  return length;
}

template <class IsGoal>
void LoopFinder::walkOn(std::vector<Local>& walk, const IsGoal& isGoal) {
  const Local start = walk.back();
  const auto leave = [&](Local v, const Natural& length) {
    for (const Local w : unit_->next[v]) {
      ++work_;
      const Natural* cost = summary_->cost(v, w);
      if (cost == nullptr || component_[w] != component_[start]) continue;
      if (!search_.has(w)) reached_.push_back(w);
      search_.relax(w, v, length + *cost);
    }
  };
  search_.restart(reached_);
  reached_.clear();
  leave(start, 0);
  Local end = search_.next();
  for (; !isGoal(end); end = search_.next()) leave(end, Natural(search_.length(end)));
  const auto first = static_cast<std::ptrdiff_t>(walk.size());
  walk.push_back(end);
  while (search_.link(walk.back()) != start) walk.push_back(search_.link(walk.back()));
  std::reverse(walk.begin() + first, walk.end());
}

Word LoopFinder::firstNeglected(const std::vector<Local>& walk) {
  if (unit_->duties.empty()) return ir::kNone;
  std::vector<std::uint64_t> edges;
  for (std::size_t i = 1; i < walk.size(); ++i) edges.push_back(pairKey(walk[i - 1], walk[i]));
  std::vector<Local> vertices = walk;
  sortUnique(edges);
  sortUnique(vertices);
  budget_.charge(walk.size());
  const std::vector<Word>& neglected = ledger_->neglected(
      vertices, [&](Local v, Local w) { return inSorted(edges, pairKey(v, w)); });
  return neglected.empty() ? ir::kNone : neglected.front();
}

void LoopFinder::pay(Word duty, std::vector<Local>& walk) {
  Local payment = ir::kNone;
  const auto settles = [&](Local v) {
    bool isOffered = false;
    for (const Unit::Mark& mark : unit_->marksOf(v)) {
      if (mark.duty != duty) continue;
      isOffered = true;
      if (payment == ir::kNone && component_[mark.target] == component_[v]) payment = mark.target;
    }
    return payment != ir::kNone || (!isOffered && unit_->duties[duty] == nullptr);
  };
  if (!settles(walk.back())) walkOn(walk, settles);
  if (payment != ir::kNone) walk.push_back(payment);
}

bool LoopFinder::findFrom(Local start) {
  detours_.assign(1, start);
  while (budget_.spend()) {
    loop_ = detours_;
    if (detours_.size() == 1 || detours_.back() != start) {
      walkOn(loop_, [&](Local v) { return v == start; });
    }
    const Word duty = firstNeglected(loop_);
    if (duty == ir::kNone) {
      loop_.pop_back();
      return true;
    }
    pay(duty, detours_);
  }
  return false;
}

Loops LoopFinder::findAll(const Summary& summary, Fairness fairness) {
  constexpr std::size_t kWorkInAnyUnit = 8192;
  const Unit& unit = *summary.unit;
  summary_ = &summary;
  unit_ = &unit;
  component_ = fairComponents(
      unit, fairness, [&](Local v, Local w) { return summary.cost(v, w) != nullptr; }, budget_);
  ledger_.emplace(unit, fairness);
  work_ = 0;
  found_.clear();
  std::vector<bool> served(unit.size);
  for (Local v = 0; v < unit.firstReturn; ++v) {
    if (component_[v] == ir::kNone) continue;
    const auto next = unit.next[v];
    if (unit.marksOf(v).empty() && std::find(next.begin(), next.end(), v) != next.end()) {
      loop_.assign(1, v);
    } else if ((served[component_[v]] && work_ >= kWorkInAnyUnit) || !findFrom(v)) {
      continue;
    }
    served[component_[v]] = true;
    found_.add(loop_);
  }
  budget_.charge(work_ + unit.weight());
  budget_.hold(found_.bytes());
  return found_;
}

}  // namespace gradus::checker
