#include "counting/problems.hpp"

#include "gradus/base/descend.hpp"

namespace gradus::checker {
namespace {

/// The live states, where they follow from the sets alone.
std::optional<SetId> obviouslyLive(const PathQuery& query) {
  if (query.stop == kFull || query.go == kEmpty) return query.stop;
  return std::nullopt;
}

/// The same, knowing too that nothing lies outside the unit.
std::optional<SetId> obviouslyLiveAtRoot(const PathQuery& query) {
  if (!query.forever && query.stop == kEmpty) return kEmpty;
  if (query.forever && query.go == kFull) return kFull;
  return obviouslyLive(query);
}

}  // namespace

void appendBoxQueries(const Units& units, const SetStore& sets, const PathQuery& query,
                      std::vector<PathQuery>& boxes) {
  const Unit& unit = units[query.unit];
  const SetView go = sets.view(query.go);
  const SetView stop = sets.view(query.stop);
  for (Word box = 0; box < unit.boxes(); ++box) {
    boxes.push_back(
        {unit.children[box], go.child(box), stop.child(box), query.forever, query.fairness});
  }
}

std::optional<ProblemId> Problems::summarise(const PathQuery& query) {
  const auto known = [&](const PathQuery& key) { return lookUp(ids_, key); };
  const auto open = [&](const PathQuery& key, std::vector<PathQuery>& below) {
    appendBoxQueries(units_, sets_, key, below);
  };
  const auto close = [&](const PathQuery& key, std::span<const ProblemId> children) {
    Problem problem{key, arena_.keep(children)};
    explore(problem);
    if (budget_.exhausted()) return ir::kNone;
    problems_.push_back(problem);
    budget_.hold(kEntryBytes<decltype(ids_)> + 2 * sizeof(Problem));
    return ids_[key] = static_cast<ProblemId>(problems_.size() - 1);
  };
  const std::optional<ProblemId> id = descend<ProblemId>(query, budget_, known, open, close);
  return id == ir::kNone ? std::nullopt : id;
}

void Problems::explore(Problem& problem) {
  const ProblemGraph graph(*this, problem);
  const Unit& unit = graph.unit();
  budget_.charge(unit.weight());
  std::vector<std::uint8_t>& seen = live_;
  seen.assign(unit.size, 0);
  seen[Unit::kEntry] = 1;
  pending_.assign(1, Unit::kEntry);
  scratch_.assign(wordsForBits(unit.ports()), 0);
  for (std::size_t i = 0; i < pending_.size(); ++i) {
    const Local v = pending_[i];
    problem.succeeds = problem.succeeds || graph.isGoal(v);
    if (unit.isPort(v)) setBit(scratch_.data(), v - unit.firstPort);
    for (const Local w : unit.next[v]) {
      if (seen[w] != 0 || !graph.passes(v, w)) continue;
      seen[w] = 1;
      pending_.push_back(w);
    }
  }
  problem.reached = arena_.keep(scratch_);
  if (problem.query.forever && !unit.duties.empty()) findFairCycles(problem);
  if (problem.query.forever && !problem.succeeds) {
    live_.assign(unit.size, 0);
    findLive(problem);
    problem.succeeds = live_[Unit::kEntry] != 0;
  }
}

void Problems::findFairCycles(Problem& problem) {
  const ProblemGraph graph(*this, problem);
  const std::vector<Local> component = fairComponents(
      graph.unit(), problem.query.fairness, [&](Local v, Local w) { return graph.passes(v, w); },
      budget_);
  scratch_.assign(wordsForBits(component.size()), 0);
  for (Local v = 0; v < component.size(); ++v) {
    if (component[v] != ir::kNone) setBit(scratch_.data(), v);
  }
  problem.fair = arena_.keep(scratch_);
}

void Problems::findLive(const Problem& problem) {
  const ProblemGraph graph(*this, problem);
  if (problem.query.forever && problem.fair == nullptr) {
    greatestFixpoint(graph);
  } else {
    leastFixpoint(graph);
  }
}

void Problems::leastFixpoint(const ProblemGraph& graph) {
  const Unit& unit = graph.unit();
  pending_.clear();
  for (Local v = 0; v < unit.size; ++v) {
    if (graph.isGoal(v) || graph.isOnFairCycle(v)) live_[v] = 1;
    if (live_[v] != 0) pending_.push_back(v);
  }
  for (std::size_t i = 0; i < pending_.size(); ++i) {
    const Local w = pending_[i];
    for (const Local v : unit.previous[w]) {
      if (live_[v] != 0 || !graph.passes(v, w)) continue;
      live_[v] = 1;
      pending_.push_back(v);
    }
  }
}

void Problems::greatestFixpoint(const ProblemGraph& graph) {
  const Unit& unit = graph.unit();
  std::vector<Word>& support = scratch_;  // The reasons left to hold a vertex live.
  support.assign(unit.size, 0);
  pending_.clear();
  for (Local v = 0; v < unit.size; ++v) {
    support[v] = live_[v] != 0 || graph.isGoal(v) ? 1 : 0;
    for (const Local w : unit.next[v]) support[v] += graph.passes(v, w) ? 1 : 0;
    if (support[v] == 0) pending_.push_back(v);
  }
  for (std::size_t i = 0; i < pending_.size(); ++i) {
    const Local w = pending_[i];
    for (const Local v : unit.previous[w]) {
      if (graph.passes(v, w) && --support[v] == 0) pending_.push_back(v);
    }
  }
  for (Local v = 0; v < unit.size; ++v) live_[v] = support[v] != 0 ? 1 : 0;
}

const std::vector<std::uint8_t>& Problems::liveVertices(const Setting& setting,
                                                        std::vector<Setting>& boxes) {
  const Problem& problem = problems_[setting.first];
  const ProblemGraph graph(*this, problem);
  const Unit& unit = graph.unit();
  budget_.charge(unit.weight());
  live_.assign(unit.size, 0);
  for (Word port = 0; port < unit.ports(); ++port) {
    live_[unit.firstPort + port] = bitAt(contexts_[setting.second], port) ? 1 : 0;
  }
  findLive(problem);
  for (Word box = 0; box < unit.boxes(); ++box) {
    const std::span<const Local> returns = unit.next[unit.firstBox + box];
    scratch_.assign(wordsForBits(returns.size()), 0);
    for (std::size_t port = 0; port < returns.size(); ++port) {
      if (live_[returns[port]] != 0) setBit(scratch_.data(), port);
    }
    boxes.emplace_back(problem.children[box], contexts_.intern(scratch_));
  }
  return live_;
}

SetId Problems::liveStates(const PathQuery& query) {
  if (const auto obvious = obviouslyLiveAtRoot(query)) return *obvious;
  const std::optional<ProblemId> root = summarise(query);
  if (!root) return kEmpty;
  BitStack bits;
  const auto known = [&](const Setting& setting) {
    const auto obvious = obviouslyLive(problems_[setting.first].query);
    return obvious ? obvious : lookUp(liveStates_, pairKey(setting.first, setting.second));
  };
  const auto open = [&](const Setting& setting, std::vector<Setting>& below) {
    const Unit& unit = units_[problems_[setting.first].query.unit];
    const std::vector<std::uint8_t>& live = liveVertices(setting, below);
    Word* words = bits.push(unit);
    for (Local node = 0; node < unit.nodes(); ++node) {
      if (live[node] != 0) setBit(words, node);
    }
  };
  const auto close = [&](const Setting& setting, std::span<const SetId> children) {
    budget_.hold(kEntryBytes<decltype(liveStates_)>);
    const SetId set = bits.pop(sets_, problems_[setting.first].query.unit, children);
    return liveStates_[pairKey(setting.first, setting.second)] = set;
  };
  return descend<SetId>(rootSetting(*root), budget_, known, open, close).value_or(kEmpty);
}

bool Problems::startsLive(const PathQuery& query) {
  if (const auto obvious = obviouslyLiveAtRoot(query)) return SetStore::hasEntry(*obvious);
  // Units hold only reachable states.
  if (query.go == kFull) return true;
  const std::optional<ProblemId> root = summarise(query);
  return root && problems_[*root].succeeds;
}

}  // namespace gradus::checker
