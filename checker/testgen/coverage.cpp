#include "coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "attempt.hpp"
#include "gradus/checker/phrases.hpp"
#include "gradus/ir/print.hpp"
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
        guarded_(hasGuards(hierarchy_)),
        maxLength_(std::min(options.maxLength, guarded_ ? checker::kMaxTimedSteps : kLongestTest)),
        exposures_(exposuresOf(hierarchy_, budget)),
        covered_(goals.size()),
        suite_{coverNames()[static_cast<std::size_t>(goals.cover())], goals.size()} {}

  suite::Suite build() {
    SearchResult survey = search(goals_, exposures_, {}, budget_);
    untimed_ = std::move(survey.graph);
    if (survey.hasty) tourPatiently();
    if (guarded_) timed_ = searchTimed(untimed_, false, options_.searchLimit);
    tour(timed_ ? *timed_ : untimed_);
    if (timed_) tryShortestWalks();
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

  /// By goal: whether it is not yet covered, and the graph has a short enough walk to it.
  [[nodiscard]] std::vector<bool> openIn(const Graph& graph) const {
    std::vector<bool> open(goals_.size());
    for (GoalId goal = 0; goal < goals_.size(); ++goal) {
      open[goal] = !covered_[goal] && graph.meetsWithin(goal, maxLength_ - 1);
    }
    return open;
  }

  /// Looks for timed walks to the open goals of an untimed graph, if it has any.
  std::optional<Graph> searchTimed(const Graph& untimed, bool patient, std::size_t limit) {
    const std::vector<bool> wanted = openIn(untimed);
    if (std::count(wanted.begin(), wanted.end(), true) == 0) return std::nullopt;
    const SearchOptions how{.timed = true, .patient = patient, .wanted = &wanted, .limit = limit};
    return search(goals_, exposures_, how, budget_).graph;
  }

  /// An implementation cannot be caught in a state that it leaves at once, so tests interrupt such
  /// a state only for the goals that this leaves open. It has nothing to prove, and gives up
  /// sooner.
  void tourPatiently() {
    std::optional<Graph> graph = search(goals_, exposures_, {.patient = true}, budget_).graph;
    if (guarded_) graph = searchTimed(*graph, true, options_.searchLimit / 4);
    if (graph) tour(*graph);
  }

  void tour(const Graph& graph) {
    const TourTask task{graph, openIn(graph), maxLength_ - 1, budget_};
    if (budget_.exhausted() || std::count(task.wanted.begin(), task.wanted.end(), true) == 0)
      return;
    for (const Walk& walk : planTour(task)) {
      if (!budget_.spend()) return;
      addTest(graph, walk);
    }
  }

  /// Where the timed search gave up or a tour could not be timed, a shortest walk may still do.
  void tryShortestWalks() {
    for (const Graph* graph : {&*timed_, &untimed_}) {
      const std::vector<bool> open = openIn(*graph);
      std::vector<EdgeId> edges;
      for (GoalId goal = 0; goal < goals_.size(); ++goal) {
        if (open[goal] && !isInfeasible(goal)) edges.push_back(graph->nearest[goal]);
      }
      // The farthest first, since their walks pass other goals.
      std::sort(edges.rbegin(), edges.rend());
      for (const EdgeId edge : edges) {
        if (!covered_[graph->edges[edge].goal] && mayTry(graph->reach(edge))) {
          addTest(*graph, graph->shortestWalkEndingWith(edge));
        }
      }
    }
  }

  /// Single walks share an allowance of steps, so that many goals far away do not take long.
  bool mayTry(Count distance) {
    if (distance >= std::min(maxLength_, spareSteps_) || !budget_.spend()) return false;
    spareSteps_ -= distance.atMost(spareSteps_);
    return true;
  }

  Attempt attempt(const Graph& graph, const Walk& walk) {
    const checker::Stepper& stepper = hierarchy_.stepper();
    std::vector<checker::State> states = {stepper.initial()};
    std::vector<checker::TimedStep> fixed(1);
    std::vector<PartId> around = {0};
    const auto takeStep = [&](const Graph::Edge& edge) {
      if (edge.transition == ir::kNone || !budget_.spend(around.size())) return;
      const PartId part = hierarchy_.partOfTransition(edge.transition);
      while (around.back() != part) around.pop_back();
      const checker::TransitionRef via{hierarchy_.parts()[part].machine,
                                       edge.transition - hierarchy_.parts()[part].firstTransition,
                                       static_cast<std::uint32_t>(around.size() - 1)};
      fixed.push_back({via});
      states.push_back(stepper.target(states.back(), via));
      if (states.back().size() > around.size()) {
        around.push_back(hierarchy_.inner(part, stepper.transition(via).target));
      }
    };
    for (const EdgeId edge : walk) graph.unfold(edge, takeStep);
    return budget_.exhausted() ? Attempt()
                               : attemptWalk(stepper, std::move(states), fixed, budget_);
  }

  void addTest(const Graph& graph, const Walk& walk) {
    std::vector<checker::Step> steps = attempt(graph, walk).steps;
    if (steps.empty()) return;
    std::size_t fresh = 0;
    GoalId last = ir::kNone;
    const auto cover = [&](const Graph::Edge& edge) {
      if (edge.goal == ir::kNone || covered_[edge.goal]) return;
      covered_[last = edge.goal] = true;
      ++fresh;
    };
    for (const EdgeId edge : walk) graph.unfold(edge, cover);
    if (fresh == 0) return;
    const std::string_view noun = std::string_view(suite_.cover).substr(0, suite_.cover.size() - 1);
    suite_.tests.push_back(
        {fmt::format("{}_{}", suite_.cover, suite_.tests.size() + 1),
         fmt::format("covers {}, ending with {}",
                     checker::countOf(fresh, fmt::format("new {}", noun)), goals_.print(last)),
         hierarchy_.stepper().root(), std::move(steps)});
  }

  [[nodiscard]] bool isInfeasible(GoalId goal) const {
    return timed_ && timed_->complete && timed_->nearest[goal] == ir::kNone;
  }

  std::pair<Reason, std::string> whyUncovered(GoalId goal) {
    if (untimed_.nearest[goal] == ir::kNone) {
      if (untimed_.complete) return {Reason::Unreachable, describeUnreachable(goal)};
      return {Reason::Unknown, checker::describeExhaustion(budget_.exhaustion())};
    }
    if (isInfeasible(goal)) return {Reason::Infeasible, describeInfeasible(goal)};
    const Graph& graph = timed_ && timed_->nearest[goal] != ir::kNone ? *timed_ : untimed_;
    if (const Count length = graph.reach(graph.nearest[goal]) + 1; length > maxLength_) {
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
    const std::string conflicts =
        mayTry(untimed_.reach(edge))
            ? attempt(untimed_, untimed_.shortestWalkEndingWith(edge)).conflicts
            : "";
    return "the guards forbid every walk to it" +
           (conflicts.empty() ? "" : "; on the shortest, " + conflicts);
  }

  static constexpr std::uint64_t kLongestShown = 1000000000000000000;

  const Goals& goals_;
  const Hierarchy& hierarchy_;
  const Options& options_;
  checker::Budget& budget_;
  bool guarded_;
  std::size_t maxLength_;
  std::vector<Exposure> exposures_;
  Graph untimed_;
  std::optional<Graph> timed_;
  std::vector<bool> covered_;
  std::size_t spareSteps_ = 500000;
  suite::Suite suite_;
};

Result refuse(const std::string& what) {
  return {.refusal =
              fmt::format("{}; the limit is {}", what, checker::Natural(kMaxGoals).readable())};
}

}  // namespace

Result coverDeclarations(const ir::Model& model, ir::MachineId root, const Options& options) {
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
  const checker::Stepper stepper(model, root);
  const Hierarchy hierarchy(stepper, options.perInstance);
  const std::optional<Goals> goals = Goals::of(hierarchy, options.cover);
  if (!goals) return refuse(name + " has too many pairs of transitions to cover");
  Result result{.suite = CoverageSuite(*goals, options, budget).build()};
  result.exhaustion = budget.exhaustion();
  return result;
}

}  // namespace gradus::testgen
