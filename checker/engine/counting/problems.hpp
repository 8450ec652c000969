// The one path problem behind F, G and U, and its live states: those where some path counts.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "counting/fair_cycles.hpp"
#include "sets/set_store.hpp"

namespace gradus::checker {

/// A path moves on from `go` states, may end in a `stop` state, and counts when infinite if
/// `forever`.
struct PathQuery {
  UnitId unit = 0;
  SetId go = kEmpty;
  SetId stop = kEmpty;
  bool forever = false;
  Fairness fairness = Fairness::All;  ///< Only the fair infinite paths count.

  friend bool operator==(const PathQuery&, const PathQuery&) = default;
  friend std::size_t hash_value(const PathQuery& query) {
    return pairKey(query.go, query.stop) * 0x9E3779B97F4A7C15ULL +
           pairKey(query.unit, query.forever ? 1 : 0);
  }
};

/// Appends the query within each box of its unit.
void appendBoxQueries(const Units& units, const SetStore& sets, const PathQuery& query,
                      std::vector<PathQuery>& boxes);

using ProblemId = Word;

/// A query with its summary, which is all that the unit's callers need to know.
struct Problem {
  PathQuery query;
  const ProblemId* children = nullptr;  ///< For each box.
  const Word* reached = nullptr;        ///< A bit for each port that a path from the entry gets to.
  const Word* fair = nullptr;  ///< If duties bear on it: a bit for each vertex of a fair cycle.
  bool succeeds = false;       ///< A path from the entry counts without leaving the unit.
};

class Problems;

/// A unit's graph as one problem sees it.
class ProblemGraph {
 public:
  ProblemGraph(const Problems& problems, const Problem& problem);

  [[nodiscard]] const Unit& unit() const { return unit_; }
  [[nodiscard]] const Problem& child(Local box) const;
  /// Whether a path may end at this node, or succeed within this box.
  [[nodiscard]] bool isGoal(Local v) const {
    return unit_.isNode(v) ? stop_.has(v) : unit_.isBox(v) && child(v).succeeds;
  }
  [[nodiscard]] bool isOnFairCycle(Local v) const {
    return problem_.fair != nullptr && bitAt(problem_.fair, v);
  }
  /// Whether a path may take this edge.
  [[nodiscard]] bool passes(Local from, Local to) const {
    if (unit_.isNode(from)) return go_.has(from);
    return !unit_.isBox(from) || bitAt(child(from).reached, unit_.portOf(from, to));
  }

 private:
  const Problems& problems_;
  const Problem& problem_;
  const Unit& unit_;
  SetView go_;
  SetView stop_;
};

class Problems {
 public:
  Problems(const Units& units, SetStore& sets, Budget& budget)
      : units_(units), sets_(sets), budget_(budget), arena_(budget), contexts_(budget) {}

  /// Nothing if the budget runs out.
  std::optional<ProblemId> summarise(const PathQuery& query);
  [[nodiscard]] const Problem& operator[](ProblemId id) const { return problems_[id]; }

  /// For a query on a root: its live states, and whether the initial state is one.
  SetId liveStates(const PathQuery& query);
  bool startsLive(const PathQuery& query);

  /// A problem, and an id for the bits that tell which of its ports are live.
  using Setting = std::pair<ProblemId, Word>;
  Setting rootSetting(ProblemId problem) { return {problem, contexts_.intern({})}; }
  /// A flag for each live vertex, valid until the next call. Appends the setting of each box.
  const std::vector<std::uint8_t>& liveVertices(const Setting& setting,
                                                std::vector<Setting>& boxes);

 private:
  friend class ProblemGraph;

  void explore(Problem& problem);
  void findFairCycles(Problem& problem);
  /// Fills `live_`, given that of the ports.
  void findLive(const Problem& problem);
  /// What leads to a goal or a fair cycle; and what leads to a goal or any cycle.
  void leastFixpoint(const ProblemGraph& graph);
  void greatestFixpoint(const ProblemGraph& graph);

  const Units& units_;
  SetStore& sets_;
  Budget& budget_;
  WordArena arena_;
  WordTable contexts_;
  std::vector<Problem> problems_;
  boost::unordered_flat_map<PathQuery, ProblemId> ids_;
  boost::unordered_flat_map<std::uint64_t, SetId> liveStates_;  ///< By setting.
  std::vector<std::uint8_t> live_;
  std::vector<Local> pending_;
  std::vector<Word> scratch_;
};

inline ProblemGraph::ProblemGraph(const Problems& problems, const Problem& problem)
    : problems_(problems),
      problem_(problem),
      unit_(problems.units_[problem.query.unit]),
      go_(problems.sets_.view(problem.query.go)),
      stop_(problems.sets_.view(problem.query.stop)) {}

inline const Problem& ProblemGraph::child(Local box) const {
  return problems_[problem_.children[box - unit_.firstBox]];
}

}  // namespace gradus::checker
