#include "coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "attempt.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/testing/pacer.hpp"
#include "search.hpp"
#include "tour.hpp"

namespace gradus::testgen {
namespace {

using checker::Count;
using suite::Reason;

bool hasGuards(const Hierarchy& hierarchy) {
  for (TransitionNumber number = 0; number < hierarchy.transitionCount(); ++number) {
    if (!hierarchy.transition(number).guard.empty()) return true;
  }
  return false;
}

class CoverageSuite {
 public:
  CoverageSuite(const Goals& goals, const Options& options, checker::Budget& budget)
      : goals_(goals),
        hierarchy_(goals.hierarchy()),
        options_(options),
        budget_(budget),
        space_(hierarchy_.system()),
        pacer_(hierarchy_.system()),
        guarded_(hasGuards(hierarchy_)),
        maxLength_(std::min(options.maxLength, guarded_ ? checker::kMaxTimedSteps : kLongestTest)),
        exposures_(exposuresOf(hierarchy_, budget)),
        covered_(goals.size()),
        leastDistance_(goals.size()),
        suite_{hierarchy_.system().sharedProgram(),
               coverNames()[static_cast<std::size_t>(goals.cover())], goals.size()} {}

  suite::Suite build() {
    SearchResult survey = search(goals_, space_, exposures_, {}, budget_);
    learnFrom(survey);
    untimed_ = std::move(survey.graph);
    if (survey.hasty) tourPatiently();
    if (guarded_) {
      // Most goals take little search. To rule one out takes all of it, unless few clocks will do.
      tourTimed(quickLimit());
      settleWithFewClocks();
      tourTimed(options_.searchLimit);
    } else {
      tour(untimed_);
    }
    for (GoalId goal = 0; goal < goals_.size(); ++goal) {
      if (covered_[goal]) continue;
      auto [reason, detail] = whyUncovered(goal);
      suite_.uncovered.push_back(
          {goals_.print(goal), reason, std::move(detail), goals_.span(goal)});
    }
    return std::move(suite_);
  }

 private:
  /// Keeps the sums of lengths far from overflow.
  static constexpr std::size_t kLongestTest = 1000000000;
  static constexpr std::uint64_t kLongestShown = 1000000000000000000;

  [[nodiscard]] std::size_t quickLimit() const { return options_.searchLimit / 10; }

  /// Whether a goal has no test, and may yet get one.
  [[nodiscard]] bool isOpen(GoalId goal) const {
    return !covered_[goal] && leastDistance_[goal] < maxLength_;
  }

  /// By goal: whether it is open, and the graph has a short enough walk to it.
  [[nodiscard]] std::vector<bool> openIn(const Graph& graph) const {
    std::vector<bool> open(goals_.size());
    for (GoalId goal = 0; goal < goals_.size(); ++goal) {
      open[goal] = isOpen(goal) && graph.meetsWithin(goal, maxLength_ - 1);
    }
    return open;
  }

  /// Takes what a search proves, if it left out no kind of walk.
  void learnFrom(const SearchResult& result) {
    const Graph& graph = result.graph;
    for (GoalId goal = 0; goal < goals_.size() && !result.cut; ++goal) {
      if (graph.nearest[goal] != ir::kNone) {
        leastDistance_[goal] = std::max(leastDistance_[goal], graph.reach(graph.nearest[goal]));
      } else if (graph.complete) {
        leastDistance_[goal] = Count::infinite();
      }
    }
  }

  /// Looks for timed walks to the open goals of an untimed graph, if it has any.
  std::optional<Graph> searchTimed(const Graph& untimed, SearchOptions how) {
    const std::vector<bool> wanted = openIn(untimed);
    if (std::count(wanted.begin(), wanted.end(), true) == 0) return std::nullopt;
    how.timed = true;
    how.wanted = &wanted;
    SearchResult result = search(goals_, space_, exposures_, how, budget_);
    if (!how.patient) learnFrom(result);
    return std::move(result.graph);
  }

  /// An implementation cannot be caught in a state that it leaves at once, so tests interrupt such
  /// a state only for the goals that this leaves open.
  void tourPatiently() {
    std::optional<Graph> graph =
        search(goals_, space_, exposures_, {.patient = true}, budget_).graph;
    if (guarded_) graph = searchTimed(*graph, {.patient = true, .limit = quickLimit()});
    if (graph) tour(*graph);
  }

  void tourTimed(std::size_t limit) {
    const std::optional<Graph> graph = searchTimed(untimed_, {.limit = limit});
    if (!graph) return;
    tour(*graph);
    // A tour can be too hard to time where its parts are not.
    for (const GoalId goal : farthestFirst(*graph)) tryShortestWalk(*graph, goal);
  }

  /// For each open goal, follows only the clocks that have forbidden its walks so far, until a walk
  /// can be timed or none is left.
  void settleWithFewClocks() {
    constexpr std::size_t kMostSearches = 16;
    std::map<IdSet, std::optional<Graph>> graphs;
    for (const GoalId goal : farthestFirst(untimed_)) {
      IdSet clocks;
      for (const Graph* graph = &untimed_; graph != nullptr;) {
        const IdSet more = united(clocks, clocksOf(tryShortestWalk(*graph, goal)));
        if (more == clocks || (!graphs.contains(more) && graphs.size() == kMostSearches)) break;
        clocks = more;
        std::optional<Graph>& finer = graphs[clocks];
        if (!finer) finer = searchTimed(untimed_, {.clocks = &clocks, .limit = quickLimit()});
        graph = finer ? &*finer : nullptr;
      }
    }
  }

  static IdSet clocksOf(const std::vector<checker::Conflict>& conflicts) {
    IdSet clocks;
    for (const checker::Conflict& conflict : conflicts) {
      clocks.push_back(conflict.constraint.clock);
    }
    sortUnique(clocks);
    return clocks;
  }

  void tour(const Graph& graph) {
    const TourTask task{graph, openIn(graph), maxLength_ - 1, budget_};
    if (budget_.exhausted() || std::count(task.wanted.begin(), task.wanted.end(), true) == 0)
      return;
    std::vector<std::pair<Walk, std::vector<checker::Step>>> overdue;
    for (Walk& walk : planTour(task)) {
      if (!budget_.spend()) break;
      std::vector<checker::Step> steps =
          attemptWalk(space_, hierarchy_, graph, walk, budget_).steps;
      if (isOverdue(steps)) {
        overdue.emplace_back(std::move(walk), std::move(steps));
      } else {
        addTest(graph, walk, std::move(steps));
      }
    }
    if (overdue.empty()) return;
    // An implementation leaves such a walk early, so its goals get walks of their own if they can.
    for (const GoalId goal : farthestFirst(graph)) {
      const EdgeId edge = graph.nearest[goal];
      if (!isOpen(goal) || !mayTry(graph.reach(edge), sparePacedSteps_)) continue;
      const Walk walk = graph.shortestWalkEndingWith(edge);
      std::vector<checker::Step> steps =
          attemptWalk(space_, hierarchy_, graph, walk, budget_).steps;
      if (!isOverdue(steps)) addTest(graph, walk, std::move(steps));
    }
    for (auto& [walk, steps] : overdue) addTest(graph, walk, std::move(steps));
  }

  /// Whether a walk waits past a timeout however it is paced.
  bool isOverdue(const std::vector<checker::Step>& steps) {
    return guarded_ && !steps.empty() && !pacer_.canFollow(steps);
  }

  /// The open goals of a graph. The walks to far goals pass near ones.
  [[nodiscard]] std::vector<GoalId> farthestFirst(const Graph& graph) const {
    const std::vector<bool> open = openIn(graph);
    std::vector<GoalId> goals;
    for (GoalId goal = 0; goal < goals_.size(); ++goal) {
      if (open[goal]) goals.push_back(goal);
    }
    std::sort(goals.begin(), goals.end(),
              [&](GoalId a, GoalId b) { return graph.nearest[a] > graph.nearest[b]; });
    return goals;
  }

  /// Makes a test of the graph's shortest walk to an open goal, or returns what forbids that walk.
  std::vector<checker::Conflict> tryShortestWalk(const Graph& graph, GoalId goal) {
    const EdgeId edge = graph.nearest[goal];
    if (!isOpen(goal) || edge == ir::kNone || !mayTry(graph.reach(edge), spareSteps_)) return {};
    const Walk walk = graph.shortestWalkEndingWith(edge);
    checker::Schedule attempt = attemptWalk(space_, hierarchy_, graph, walk, budget_);
    addTest(graph, walk, std::move(attempt.steps));
    return std::move(attempt.conflicts);
  }

  /// Single walks share an allowance of steps, so that many goals far away do not take long.
  bool mayTry(Count distance, std::size_t& spare) {
    if (distance >= std::min(maxLength_, spare) || !budget_.spend()) return false;
    spare -= distance.atMost(spare);
    return true;
  }

  void addTest(const Graph& graph, const Walk& walk, std::vector<checker::Step> steps) {
    if (steps.empty()) return;
    std::size_t fresh = 0;
    GoalId last = ir::kNone;
    const auto cover = [&](GoalId goal) {
      if (goal == ir::kNone || covered_[goal]) return;
      covered_[last = goal] = true;
      ++fresh;
    };
    for (const EdgeId edge : walk) {
      graph.unfold(edge, [&](const Graph::Edge& plain) { cover(plain.goal); });
    }
    if (goals_.cover() == Cover::States) {
      // A walk that ends at a box is at the entry inside too, though no edge says so yet.
      PartId part = 0;
      const checker::Place place = hierarchy_.system().view(steps.back().state).common;
      for (const ir::VertexId vertex : place) {
        cover(hierarchy_.parts()[part].firstVertex + vertex);
        part = hierarchy_.inner(part, vertex);
      }
    }
    if (fresh == 0) return;
    const std::string_view noun = std::string_view(suite_.cover).substr(0, suite_.cover.size() - 1);
    suite_.tests.push_back(
        {fmt::format("{}_{}", suite_.cover, suite_.tests.size() + 1),
         fmt::format("covers {}, ending with {}",
                     checker::countOf(fresh, fmt::format("new {}", noun)), goals_.print(last)),
         hierarchy_.system().root(), std::move(steps)});
  }

  std::pair<Reason, std::string> whyUncovered(GoalId goal) {
    if (untimed_.nearest[goal] == ir::kNone) {
      if (untimed_.complete) return {Reason::Unreachable, describeUnreachable(goal)};
      return {Reason::Unknown, checker::describeExhaustion(budget_.exhaustion())};
    }
    if (leastDistance_[goal].isInfinite()) return {Reason::Infeasible, describeInfeasible(goal)};
    if (const Count length = leastDistance_[goal] + 1; length > maxLength_) {
      return {Reason::TooFar, describeExcess(length.atMost(kLongestShown), maxLength_)};
    }
    return {Reason::Unknown, budget_.exhausted() ? checker::describeExhaustion(budget_.exhaustion())
                                                 : "the search for a timed walk reached its limit"};
  }

  [[nodiscard]] std::string describeUnreachable(GoalId goal) const {
    const TransitionNumber number = goals_.finalTransition(goal);
    if (number == ir::kNone) return "no walk leads there";
    const ir::Transition& t = hierarchy_.transition(number);
    if (t.kind != ir::SourceKind::Anywhere || t.event == ir::kNone) return "no walk leads there";
    return fmt::format("no walk leads there, or a nearer transition on {} hides it",
                       ir::printName(hierarchy_.model().events[t.event]));
  }

  std::string describeInfeasible(GoalId goal) {
    const EdgeId edge = untimed_.nearest[goal];
    std::string text = "the guards forbid every walk to it";
    if (!mayTry(untimed_.reach(edge), spareSteps_)) return text;
    const checker::Schedule attempt =
        attemptWalk(space_, hierarchy_, untimed_, untimed_.shortestWalkEndingWith(edge), budget_);
    if (attempt.conflicts.empty()) return text;
    return text + "; on the shortest, " +
           checker::describeConflicts(hierarchy_.system().program(), attempt.conflicts);
  }

  const Goals& goals_;
  const Hierarchy& hierarchy_;
  const Options& options_;
  checker::Budget& budget_;
  checker::ClockSpace space_;
  suite::Pacer pacer_;
  bool guarded_;
  std::size_t maxLength_;
  std::vector<Exposure> exposures_;
  Graph untimed_;
  std::vector<bool> covered_;
  std::vector<Count> leastDistance_;  ///< By goal: no test meets it in fewer transitions.
  std::size_t spareSteps_ = 500000;
  std::size_t sparePacedSteps_ = 50000;
  suite::Suite suite_;
};

Result refuse(const std::string& what) {
  return {.refusal =
              fmt::format("{}; the limit is {}", what, checker::Natural(kMaxGoals).readable())};
}

}  // namespace

Result coverDeclarations(const checker::System& system, const Options& options) {
  const ir::Model& model = system.model();
  const ir::MachineId root = system.program()[system.root()].machine;
  const std::string name = ir::printName(model.machines[root].name);
  if (options.perInstance) {
    const UnfoldedSize size = unfoldedSize(model, root);
    if (size.vertices + size.transitions > kMaxGoals) {
      return refuse(fmt::format(
          "{} is too large to cover per instance: its copies have {} vertices and {} transitions",
          name, size.vertices.readable(), size.transitions.readable()));
    }
  }
  checker::Budget budget(options.limits);
  const Hierarchy hierarchy(system, options.perInstance);
  const std::optional<Goals> goals = Goals::of(hierarchy, options.cover);
  if (!goals) return refuse(name + " has too many pairs of transitions to cover");
  Result result{.suite = CoverageSuite(*goals, options, budget).build()};
  result.exhaustion = budget.exhaustion();
  return result;
}

}  // namespace gradus::testgen
