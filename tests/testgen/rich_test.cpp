// Coverage of models with data, regions, paths, actions and deadlines.
#include <gmock/gmock.h>

#include <set>

#include "gradus/oracle/random_model.hpp"
#include "gradus/support/walks.hpp"
#include "suites.hpp"

namespace gradus::testgen {
namespace {

TEST(RichCoverage, FindsTheLapsThatAGuardNeeds) {
  const char* const text = R"(machine M { var n : 0..99 = 0; entry a; final b;
    a -> a on up when n < 99 do n = n + 1; a -> b on go when n == 40; a -> b on no when n < 0; })";
  EXPECT_EQ(make(text).transitionsTaken(), 41);
  EXPECT_THAT(make(text).misses(), testing::ElementsAre("M: a -> b on no when n < 0: unreachable"));
  EXPECT_THAT(make(text, {.maxLength = 41}).misses(),
              testing::Contains("M: a -> b on go when n == 40: too-far"));
}

TEST(RichCoverage, FindsOneRegionsLapsAmongManyOthers) {
  const Made made = make(R"(
    machine Lamp(i) { entry off; state lit; off -> lit on up[i]; lit -> off on down[i]; }
    machine Count { var n : 0..30 = 0; entry a; final b;
      a -> a on more when n < 30 do n = n + 1; a -> b on go when n == 30; }
    parallel All { box lamp[i in 0..19] : Lamp(i); box count : Count; })",
                         {.searchLimit = 3000});
  EXPECT_EQ(made.suite.goals, 4);
  EXPECT_THAT(made.misses(), testing::IsEmpty());
}

const char* const kRegions = R"(
  machine Side { entry i; state m; exit z; i -> m on go; m -> z on go; }
  parallel Both { box side[k in 0..1] : Side; }
  machine Top { entry s; box b : Both; final f;
    s -> b on in; s -> b.side[1].m on deep; b.done -> f; b.side[0].* -> s on out; })";

TEST(RichCoverage, GoalsAreThoseDeclaredAndNotThoseOfTheProduct) {
  for (const auto& [cover, goals] : {std::pair{Cover::States, 7}, {Cover::Transitions, 6}}) {
    const Made made = make(kRegions, {cover});
    EXPECT_EQ(made.suite.goals, goals);
    EXPECT_THAT(made.misses(), testing::IsEmpty());
  }
  const Made copies = make(kRegions, {.perInstance = true});
  EXPECT_EQ(copies.suite.goals, 8);
  EXPECT_THAT(copies.misses(), testing::IsEmpty());
}

TEST(RichCoverage, APairFollowsOneRegionWhileOthersMove) {
  const Made made = make(R"(
    var ready : bool = false;
    machine A { entry i; state m; final z; i -> m on first when !ready; m -> z on third when ready; }
    machine B { entry i; final z; i -> z on second do ready = true; }
    parallel Both { box a : A; box b : B; })",
                         {Cover::Pairs});
  EXPECT_EQ(made.suite.goals, 1);
  EXPECT_EQ(made.transitionsTaken(), 3);
  EXPECT_THAT(make(kRegions, {Cover::Pairs}).misses(), testing::IsEmpty());
}

TEST(RichCoverage, NoWalkPassesADeadline) {
  EXPECT_THAT(
      make("machine M { clock t; entry a; final b, c; a -> b after 2; a -> c on go when t > 2; }")
          .misses(),
      testing::ElementsAre("M: a -> c on go when t > 2: infeasible"));
}

TEST(RichCoverage, AGoalThatAnImplementationMustSkipIsNotCovered) {
  const Made made = make(R"(machine M { clock x; entry a; state b, c; final d;
    a -> b on late when x >= 5; b -> a on back reset x; a -> c when x >= 1; c -> d on go; })");
  EXPECT_THAT(made.misses(), testing::ElementsAre("M: a -> b on late when x >= 5: preempted",
                                                  "M: b -> a on back: preempted"));
  EXPECT_EQ(made.walks().at(0), "a c d");
  EXPECT_TRUE(made.suite.tests.at(1).isPreempted);
}

TEST(RichCoverage, TakesEachTransitionThatTheOracleCanReach) {
  const oracle::SeedRange seeds = oracle::seedRange(40);
  for (std::uint64_t seed = seeds.first; seed < seeds.last && !HasFailure(); ++seed) {
    const std::string text =
        oracle::randomModel(seed, {.specs = 0, .data = seed % 3 != 0, .charts = seed % 3 != 1});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const auto program = support::compileProgram(text);
    const checker::System system = support::systemOf(program, "Top");
    const oracle::System defined(program->model(), (*program)[system.root()].machine);
    std::set<const ir::Transition*> reachable;
    std::set<oracle::State> seen = {defined.initial()};
    for (std::vector<oracle::State> open = {defined.initial()};
         !open.empty() && seen.size() <= 200;) {
      const std::vector<oracle::Move> moves = defined.moves(open.back());
      open.pop_back();
      for (const oracle::Move& move : moves) {
        for (const oracle::Firing& firing : move.firings) reachable.insert(firing.transition);
        if (seen.insert(move.target).second) open.push_back(move.target);
      }
    }
    if (seen.size() > 200) continue;
    const Made made = make(program, {.root = system.root()});
    std::set<const ir::Transition*> taken;
    for (const suite::Test& test : made.suite.tests) {
      for (std::size_t i = 1; i < test.steps.size(); ++i) {
        const checker::Move move = test.steps[i].move.value_or(checker::Move());
        for (const checker::Firing& firing : move.firings) {
          taken.insert(&program->definitionOf(*firing.transition));
        }
      }
    }
    EXPECT_EQ(taken, reachable);
    const auto isUnreachable = [](const suite::Uncovered& goal) {
      return goal.reason == suite::Reason::Unreachable;
    };
    EXPECT_EQ(
        std::count_if(made.suite.uncovered.begin(), made.suite.uncovered.end(), isUnreachable),
        made.suite.goals - reachable.size());
    for (const Cover cover : {Cover::States, Cover::Pairs}) {
      EXPECT_THAT(make(program, {cover, system.root()}).misses(),
                  testing::Not(testing::Contains(testing::EndsWith("unknown"))));
    }
  }
}

}  // namespace
}  // namespace gradus::testgen
