// Suites of random models, held against the flat model.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "gradus/engine/checker.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/walks.hpp"
#include "regions.hpp"
#include "suites.hpp"

namespace gradus::testgen {
namespace {

using suite::Reason;

/// With the small whole bounds that the region graph needs.
support::SharedProgram withSmallBounds(ir::Model model) {
  for (ir::Machine& machine : model.machines) {
    for (ir::Transition& transition : machine.transitions) {
      for (ir::Comparison c : std::exchange(transition.guard, {})) {
        c.bound = {c.bound.digits % (kGreatestBound + 1)};
        c.expression = static_cast<ir::ExprId>(model.exprs.size());
        model.exprs.push_back({.value = {static_cast<std::int64_t>(c.bound.digits)}});
        transition.guard.push_back(c);
      }
    }
  }
  return support::programOf(std::make_shared<const ir::Model>(std::move(model)));
}

/// Expects every test to meet some goal that the tests before it do not.
std::set<FlatGoal> goalsMet(const Made& made, const Options& options) {
  std::set<FlatGoal> met;
  for (const suite::Test& test : made.suite.tests) {
    const std::size_t before = met.size();
    const checker::System system = made.suite.systemOf(test);
    const oracle::System defined(system.model(), system.program()[test.root].machine);
    GoalTracker tracker(system.model(), options);
    for (const oracle::Arrival& arrival :
         oracle::follow(defined, defined.initial(), support::walkOf(system, test.steps))) {
      for (const FlatGoal& goal : tracker.step(arrival)) met.insert(goal);
    }
    EXPECT_GT(met.size(), before) << test.name;
  }
  return met;
}

/// A preempted goal has a walk, which only the model can follow.
std::size_t goalsWithoutWalks(const Made& made) {
  return static_cast<std::size_t>(
      std::count_if(made.suite.uncovered.begin(), made.suite.uncovered.end(),
                    [](const suite::Uncovered& goal) { return goal.reason != Reason::Preempted; }));
}

/// The reachable goals of one declaration that have no test.
struct Misses {
  int all = 0;
  int infeasible = 0;
  int tooFar = 0;
};

/// With `thorough`, the search had room enough to settle every goal.
void expectAgreement(const Made& made, const Options& options, const GoalLengths& untimed,
                     const GoalLengths& timed, bool thorough) {
  const std::set<FlatGoal> met = goalsMet(made, options);
  EXPECT_EQ(made.suite.goals, met.size() + goalsWithoutWalks(made));
  std::map<std::uint32_t, Misses> left;
  for (const auto& [goal, length] : untimed) {
    if (met.contains(goal)) continue;
    const auto feasible = timed.find(goal);
    const bool tooFar = (feasible == timed.end() ? length : feasible->second) > options.maxLength;
    EXPECT_TRUE(feasible == timed.end() || tooFar || !thorough) << "at " << goal.declaredAt;
    Misses& misses = left[goal.declaredAt];
    ++misses.all;
    misses.infeasible += feasible == timed.end() ? 1 : 0;
    misses.tooFar += tooFar ? 1 : 0;
  }
  for (const suite::Uncovered& miss : made.suite.uncovered) {
    if (miss.reason == Reason::Preempted) continue;
    SCOPED_TRACE(miss.goal + ": " + miss.detail);
    Misses& misses = left[miss.span.begin];
    misses.all -= miss.reason == Reason::Unreachable ? 0 : 1;
    misses.infeasible -= miss.reason == Reason::Infeasible ? 1 : 0;
    misses.tooFar -= miss.reason == Reason::TooFar ? 1 : 0;
    EXPECT_GE(misses.infeasible, 0);
    EXPECT_GE(misses.tooFar, 0);
    EXPECT_FALSE(thorough && miss.reason == Reason::Unknown);
  }
  for (const auto& [place, misses] : left) EXPECT_EQ(misses.all, 0) << "at " << place;
}

TEST(RandomSuites, CoverWhatTheFlatModelCanReachAndGiveTrueReasons) {
  constexpr std::size_t kMostRegions = 6000;
  const oracle::SeedRange seeds = oracle::seedRange(60);
  std::size_t compared = 0;
  for (std::uint64_t seed = seeds.first; seed < seeds.last && !HasFailure(); ++seed) {
    const std::string text = oracle::randomModel(seed, {.timed = seed % 5 != 0, .specs = 0});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const auto model = withSmallBounds(*support::compileModel(text));
    Options options{.cover = std::array{Cover::States, Cover::Transitions, Cover::Pairs}[seed % 3],
                    .root = support::systemOf(model, "Top").root(),
                    .maxLength = seed % 4 == 0 ? 1 + seed % 11 : 2000,
                    .perInstance = seed % 7 < 2};
    const auto untimed =
        flatGoalLengths(support::systemOf(model, "Top"), options, false, kMostRegions);
    const auto timed =
        flatGoalLengths(support::systemOf(model, "Top"), options, true, kMostRegions);
    if (!untimed || !timed) continue;
    ++compared;
    expectAgreement(make(model, options), options, *untimed, *timed, true);
    options.searchLimit = 1 + seed * 37 % 600;
    expectAgreement(make(model, options), options, *untimed, *timed, false);
  }
  EXPECT_GE(4 * compared, 3 * (seeds.last - seeds.first));
}

TEST(RandomSuites, MeetFractionalGuardsAndAreTheSameEachTime) {
  const oracle::SeedRange seeds = oracle::seedRange(40);
  for (std::uint64_t seed = seeds.first; seed < seeds.last && !HasFailure(); ++seed) {
    const std::string text = oracle::randomModel(seed, {.timed = true, .specs = 0});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const auto model = support::compileProgram(text);
    const Options options{.root = support::systemOf(model, "Top").root(), .searchLimit = 2000};
    const Made made = make(model, options);
    EXPECT_EQ(made.suite.goals, goalsMet(made, options).size() + goalsWithoutWalks(made));
    EXPECT_EQ(made.walks(), make(model, options).walks());
  }
}

TEST(RandomSuites, RestOnATraceThatCanBeTimedWheneverThereIsOne) {
  const oracle::SeedRange seeds = oracle::seedRange(12);
  std::size_t doubted = 0;
  for (std::uint64_t seed = seeds.first; seed < seeds.last && !HasFailure(); ++seed) {
    std::string text = oracle::randomModel(seed, {.timed = true, .specs = 0});
    std::vector<std::uint32_t> places;
    const auto bare = support::compileModel(text);
    for (const ir::Machine& machine : bare->machines) {
      for (const ir::Vertex& vertex : machine.vertices) {
        text += fmt::format("spec s{} for Top: EF @{}::{};\n", places.size(),
                            ir::printName(machine.name), ir::printName(vertex.name));
        places.push_back(vertex.span.begin);
      }
    }
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const auto model = withSmallBounds(*support::compileModel(text));
    const Options options{.cover = Cover::States, .root = support::systemOf(model, "Top").root()};
    const auto timed = flatGoalLengths(support::systemOf(model, "Top"), options, true, 6000);
    if (!timed) continue;
    std::set<std::uint32_t> reached;
    for (const auto& [goal, length] : *timed) reached.insert(goal.declaredAt);
    checker::Checker checker(model);
    for (std::size_t i = 0; i < places.size(); ++i) {
      const auto result = checker.check(model->model().specs[i], {.traces = 1 + seed % 3});
      const bool inDoubt = result.evidence.at(0).standing == checker::Standing::InDoubt;
      EXPECT_EQ(result.verdict == checker::Verdict::Holds && !inDoubt, reached.contains(places[i]))
          << "s" << i;
      doubted += inDoubt ? 1 : 0;
    }
  }
  EXPECT_TRUE(doubted > 0 || seeds.last - seeds.first < 12);
}

std::size_t routesThrough(const std::vector<checker::Evidence>& entries) {
  const auto isTold = [](const checker::Evidence& entry) {
    return !entry.traces.empty() && entry.standing != checker::Standing::Aside;
  };
  if (std::none_of(entries.begin(), entries.end(), isTold)) return 0;
  std::size_t routes = 0;
  for (const checker::Evidence& entry : entries) {
    for (const checker::Trace& trace : entry.traces) {
      routes += std::max<std::size_t>(1, routesThrough(runnablePartOf(trace).then));
    }
  }
  return routes;
}

TEST(RandomSuites, HaveATestOrAReasonForEachPathThroughTheEvidence) {
  const oracle::SeedRange seeds = oracle::seedRange(20);
  for (std::uint64_t seed = seeds.first; seed < seeds.last && !HasFailure(); ++seed) {
    const std::string text = oracle::randomModel(seed, {.timed = seed % 2 == 0, .specs = 2});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const Made made = make(text, {.cover = Cover::Specs, .traces = 2});
    checker::Checker checker(made.suite.program);
    std::size_t routes = 0;
    for (const ir::Spec& spec : made.suite.program->model().specs) {
      const checker::SpecResult result = checker.check(spec, {.traces = 2});
      routes += routesThrough(result.evidence) + (result.cut ? 1 : 0);
    }
    EXPECT_EQ(made.suite.goals, routes);
    EXPECT_EQ(made.suite.tests.size() + goalsWithoutWalks(made), routes);
  }
}

}  // namespace
}  // namespace gradus::testgen
