#include "coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "attempt.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"
#include "search.hpp"
#include "test_list.hpp"
#include "tour.hpp"

namespace gradus::testgen {
namespace {

using checker::Count;
using suite::Reason;

std::string describeFault(const checker::System& system, const checker::Fault& fault) {
  const ir::Diagnostic error = system.diagnose(fault);
  const ir::SourceFile& file = *system.model().files[error.span.file];
  const ir::LineColumn place = file.locate(error.span.begin);
  return fmt::format("{}:{}:{}: {} [{}]; `gradus check` shows a trace to it", file.path(),
                     place.line, place.column, error.message, error.code);
}

class CoverageSuite {
 public:
  CoverageSuite(const Goals& goals, const Options& options, checker::Budget& budget)
      : goals_(goals),
        hierarchy_(goals.hierarchy()),
        options_(options),
        budget_(budget),
        space_(hierarchy_.system()),
        walker_(space_, hierarchy_),
        tests_(goals, budget),
        guarded_(tests_.behaviour().isTimed()),
        maxLength_(std::min(options.maxLength, guarded_ ? checker::kMaxTimedSteps : kLongestTest)),
        leastDistance_(goals.size()) {
    if (hierarchy_.isPlain()) exposures_ = exposuresOf(hierarchy_, budget);
  }

  Result build() {
    const bool isPlain = hierarchy_.isPlain();
    const Manner needed = isPlain ? survey() : Manner::Any;
    if (!isPlain || isWorthFlattening(needed)) {
      followWholeStates();
      if (fault_) return {.refusal = describeFault(hierarchy_.system(), *fault_)};
    } else if (needed != Manner::Sure) {
      tourInManner(Manner::Sure);
      if (needed == Manner::Any) tourInManner(Manner::Followed);
    }
    isLastResort_ = true;
    if (!isPlain) survey();
    if (guarded_) {
      // Most goals take little search. To rule one out takes all of it, unless few clocks will do.
      tourTimed(quickLimit());
      if (isPlain) settleWithFewClocks();
      tourTimed(options_.searchLimit);
    } else {
      tour(untimed_);
    }
    suite::Suite suite{hierarchy_.system().sharedProgram(),
                       coverNames()[static_cast<std::size_t>(goals_.cover())], goals_.size(),
                       tests_.finish()};
    for (GoalId goal = 0; goal < goals_.size(); ++goal) {
      if (tests_.covers(goal)) continue;
      auto [reason, detail] = whyUncovered(goal);
      suite.uncovered.push_back({goals_.print(goal), reason, std::move(detail), goals_.span(goal)});
    }
    return {.suite = std::move(suite)};
  }

 private:
  /// Keeps the sums of lengths far from overflow.
  static constexpr std::size_t kLongestTest = 1000000000;
  static constexpr std::uint64_t kLongestShown = 1000000000000000000;

  [[nodiscard]] std::size_t quickLimit() const { return options_.searchLimit / 10; }

  /// Whether a goal has no test, and may yet get one.
  [[nodiscard]] bool isOpen(GoalId goal) const {
    return !tests_.covers(goal) && leastDistance_[goal] < maxLength_ &&
           !(isLastResort_ && tests_.isPreempted(goal));
  }
  [[nodiscard]] std::vector<bool> openGoals() const {
    std::vector<bool> open(goals_.size());
    for (GoalId goal = 0; goal < goals_.size(); ++goal) open[goal] = isOpen(goal);
    return open;
  }
  static bool hasAny(const std::vector<bool>& goals) {
    return std::find(goals.begin(), goals.end(), true) != goals.end();
  }

  SearchResult search(const SearchOptions& how) {
    return hierarchy_.isPlain() ? searchHierarchy(goals_, space_, exposures_, how, budget_)
                                : searchStates(goals_, tests_.behaviour(), how, budget_);
  }

  /// Searches without regard to the clocks, and gives the manner that some step needs.
  Manner survey() {
    const std::vector<bool> wanted = openGoals();
    SearchResult result =
        search({.wanted = &wanted, .limit = hasAny(wanted) ? options_.searchLimit : 0});
    learnFrom(result);
    untimed_ = std::move(result.graph);
    return result.leastManner;
  }

  /// Only whole states tell exactly what an implementation may refuse.
  [[nodiscard]] bool isWorthFlattening(Manner needed) const {
    constexpr std::size_t kMostVertices = 5000;
    return (guarded_ || needed != Manner::Sure) &&
           unfoldedSize(hierarchy_.system()).vertices <= kMostVertices;
  }

  /// Covers what an implementation can follow, by sure walks first.
  void followWholeStates() {
    for (const bool byNovelty : {false, true}) {
      const std::vector<bool> wanted = openGoals();
      if (!hasAny(wanted)) return;
      const SearchResult result =
          searchStates(goals_, tests_.behaviour(),
                       {.timed = guarded_,
                        .manner = Manner::Followed,
                        .byNovelty = byNovelty,
                        .wanted = &wanted,
                        .limit = hierarchy_.isPlain() ? quickLimit() : options_.searchLimit,
                        .maxLength = maxLength_ - 1},
                       budget_);
      fault_ = result.fault;
      if (fault_) return;
      tour(result.graph);
      for (const Walk& walk :
           riskyTour({result.graph, openIn(result.graph), maxLength_ - 1, budget_})) {
        attempt(result.graph, walk);
      }
      isFollowedInFull_ = result.graph.horizon.isInfinite() && !result.cut;
      if (result.graph.horizon >= maxLength_) return;
    }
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
      } else {
        leastDistance_[goal] = std::max(leastDistance_[goal], graph.horizon);
      }
    }
  }

  /// Looks for timed walks to the open goals of an untimed graph, if it has any.
  std::optional<Graph> searchTimed(const Graph& untimed, SearchOptions how) {
    const std::vector<bool> wanted = openIn(untimed);
    if (!hasAny(wanted)) return std::nullopt;
    how.timed = true;
    how.wanted = &wanted;
    SearchResult result = search(how);
    if (how.manner == Manner::Any) learnFrom(result);
    return std::move(result.graph);
  }

  void tourInManner(Manner manner) {
    std::optional<Graph> graph = search({.manner = manner}).graph;
    if (guarded_) graph = searchTimed(*graph, {.manner = manner, .limit = quickLimit()});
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

  /// Covers the open goals that sure edges lead to.
  void tour(const Graph& graph) {
    TourTask task{graph, openIn(graph), maxLength_ - 1, budget_};
    for (GoalId goal = 0; goal < goals_.size(); ++goal) {
      task.wanted[goal] = task.wanted[goal] && task.allows(graph.nearest[goal]);
    }
    if (budget_.exhausted() || !hasAny(task.wanted)) return;
    const std::vector<GoalId> goals = farthestFirst(graph);
    for (const Walk& walk : planTour(task)) attempt(graph, walk);
    // An implementation may leave a tour early, so the later goals get walks of their own.
    for (const GoalId goal : goals) {
      const EdgeId edge = graph.nearest[goal];
      if (task.wanted[goal] && !tests_.covers(goal) && tests_.isPreempted(goal) &&
          mayTry(graph.reach(edge), sparePacedSteps_)) {
        attempt(graph, graph.shortestWalkEndingWith(edge));
      }
    }
  }

  /// Makes a test of a walk, or returns what forbids it.
  std::vector<checker::Conflict> attempt(const Graph& graph, const Walk& walk) {
    if (!budget_.spend()) return {};
    checker::Schedule schedule = walker_.attempt(graph, walk, budget_);
    if (!schedule.steps.empty()) tests_.add(graph, walk, std::move(schedule.steps));
    return std::move(schedule.conflicts);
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
    return attempt(graph, graph.shortestWalkEndingWith(edge));
  }

  /// Single walks share an allowance of steps, so that many goals far away do not take long.
  bool mayTry(Count distance, std::size_t& spare) {
    if (distance >= std::min(maxLength_, spare) || !budget_.spend()) return false;
    spare -= distance.atMost(spare);
    return true;
  }

  std::pair<Reason, std::string> whyUncovered(GoalId goal) {
    if (leastDistance_[goal].isInfinite()) {
      if (untimed_.nearest[goal] == ir::kNone && untimed_.horizon.isInfinite()) {
        return {Reason::Unreachable, describeUnreachable(goal)};
      }
      return {Reason::Infeasible, describeInfeasible(goal)};
    }
    if (const Count length = leastDistance_[goal] + 1; length > maxLength_) {
      return {Reason::TooFar, describeExcess(length.atMost(kLongestShown), maxLength_)};
    }
    if (tests_.isPreempted(goal)) {
      return {Reason::Preempted, isFollowedInFull_
                                     ? "on every walk to it, a transition is due first"
                                     : "on the walks that were tried, a transition is due first"};
    }
    return {Reason::Unknown, budget_.exhausted() ? checker::describeExhaustion(budget_.exhaustion())
                                                 : "the search reached its limit"};
  }

  [[nodiscard]] std::string describeUnreachable(GoalId goal) const {
    const TransitionNumber number = goals_.finalTransition(goal);
    if (number == ir::kNone) return "no walk leads there";
    const ir::Transition& t = hierarchy_.transition(number);
    if (t.condition != ir::kNone || t.receive.channel != ir::kNone || !t.sends.empty()) {
      return "no walk leads there with data that allows it";
    }
    if (t.kind != ir::SourceKind::Anywhere || t.event == ir::kNone) return "no walk leads there";
    return fmt::format("no walk leads there, or a nearer transition on {} hides it",
                       ir::printName(hierarchy_.model().events[t.event]));
  }

  std::string describeInfeasible(GoalId goal) {
    const EdgeId edge = untimed_.nearest[goal];
    std::string text = "the guards forbid every walk to it";
    if (edge == ir::kNone || !mayTry(untimed_.reach(edge), spareSteps_)) return text;
    const checker::Schedule shortest =
        walker_.attempt(untimed_, untimed_.shortestWalkEndingWith(edge), budget_);
    if (shortest.conflicts.empty()) return text;
    return text + "; on the shortest, " +
           checker::describeConflicts(hierarchy_.system().program(), shortest.conflicts);
  }

  const Goals& goals_;
  const Hierarchy& hierarchy_;
  const Options& options_;
  checker::Budget& budget_;
  checker::ClockSpace space_;
  Walker walker_;
  TestList tests_;
  bool guarded_;
  std::size_t maxLength_;
  std::vector<Exposure> exposures_;
  Graph untimed_;
  std::vector<Count> leastDistance_;  ///< By goal: no test meets it in fewer transitions.
  std::size_t spareSteps_ = 500000;
  std::size_t sparePacedSteps_ = 50000;
  std::optional<checker::Fault> fault_;
  bool isFollowedInFull_ = false;  ///< Every walk that an implementation can follow was searched.
  bool isLastResort_ = false;      ///< The searches from here on ignore what is due.
};

Result refuse(const std::string& what) {
  return {.refusal =
              fmt::format("{}; the limit is {}", what, checker::Natural(kMaxGoals).readable())};
}

}  // namespace

Result coverDeclarations(const checker::System& system, const Options& options,
                         checker::Budget& budget) {
  const std::string name = system.program().printInstance(system.root());
  if (options.perInstance) {
    const UnfoldedSize size = unfoldedSize(system);
    if (size.vertices + size.transitions > kMaxGoals) {
      return refuse(fmt::format(
          "{} is too large to cover per instance: its copies have {} vertices and {} transitions",
          name, size.vertices.readable(), size.transitions.readable()));
    }
  }
  const Hierarchy hierarchy(system, options.perInstance);
  const std::optional<Goals> goals = Goals::of(hierarchy, options.cover);
  if (!goals) return refuse(name + " has too many pairs of transitions to cover");
  return CoverageSuite(*goals, options, budget).build();
}

}  // namespace gradus::testgen
