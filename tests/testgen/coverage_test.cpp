// What suites cover, and the reasons for what they do not.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "suites.hpp"

namespace gradus::testgen {
namespace {

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

const char* const kTwoCopies = R"(
  machine Inner { entry i; exit z; i -> z on left; i -> z on right; }
  machine Top { entry s; box a : Inner; box b : Inner; final f; s -> a; a.z -> b; b.z -> f; })";

TEST(Coverage, CountsADeclarationOnceHoweverOftenItIsUsed) {
  EXPECT_EQ(make(kTwoCopies, {.cover = Cover::States}).suite.goals, 6);
  EXPECT_EQ(make(kTwoCopies).suite.goals, 5);
  EXPECT_EQ(make(kTwoCopies, {.cover = Cover::Pairs}).suite.goals, 8);
}

TEST(Coverage, PerInstanceTakesEachTransitionInEachCopy) {
  const Made made = make(kTwoCopies, {.perInstance = true});
  EXPECT_EQ(made.suite.goals, 7);
  EXPECT_THAT(made.misses(), IsEmpty());
  EXPECT_THAT(make(kTwoCopies, {.maxLength = 4, .perInstance = true}).misses(),
              ElementsAre("Top: b.z -> f: too-far", "Top.b: i -> z on left: too-far",
                          "Top.b: i -> z on right: too-far"));
}

TEST(Coverage, PerInstanceRefusesWithTheSize) {
  EXPECT_THAT(generate(support::compileProgram(doubling(30)), {.perInstance = true}).refusal,
              HasSubstr("6,442,450,940 vertices and 4,294,967,293 transitions"));
}

TEST(Coverage, RefusesTooManyPairs) {
  std::string text = "machine M { entry s;";
  for (int i = 0; i < 1500; ++i) text += fmt::format(" s -> s on e{};", i);
  EXPECT_THAT(generate(support::compileProgram(text + " }"), {.cover = Cover::Pairs}).refusal,
              HasSubstr("too many pairs"));
}

TEST(Coverage, NeedsOneRoot) {
  const auto model = support::compileProgram("machine A { entry a; } machine B { entry b; }");
  EXPECT_THAT(generate(model).refusal, HasSubstr("several machines"));
  EXPECT_THAT(make(model, {.cover = Cover::States, .root = 1}).walks(), ElementsAre("b"));
}

TEST(Coverage, RespectsHiding) {
  const char* const text = R"(
    machine Inner { entry i; state j; i -> j on stop; j -> i on stop; i -> i on pause; }
    machine Top { entry s; box b : Inner; final f; s -> b; b.* -> f on stop; b.* -> f on pause; })";
  const Made made = make(text);
  EXPECT_THAT(made.misses(), ElementsAre("Top: b.* -> f on stop: unreachable"));
  EXPECT_THAT(made.walks(), ElementsAre(EndsWith("b.j f")));
}

TEST(Coverage, TakesAWildcardOnlyWhileItsRivalsAreFalse) {
  const auto with = [](const char* guard) {
    return make(fmt::format(R"(
      clock t;
      machine Inner {{ entry i; i -> i on e when t <= 5; }}
      machine Top {{ entry s; box b : Inner; final f; s -> b; b.* -> f on e when {}; }})",
                            guard));
  };
  EXPECT_THAT(with("t < 6").misses(), IsEmpty());
  EXPECT_THAT(with("t <= 5").misses(), ElementsAre("Top: b.* -> f on e when t <= 5: infeasible"));
}

TEST(Coverage, InterruptsAStateWhereAnImplementationWaits) {
  EXPECT_THAT(make(R"(
    machine Inner { entry i; state wait; i -> wait; }
    machine Top { entry s; box b : Inner; final f, g; s -> b; b.* -> f on e; b.* -> g on x; })")
                  .walks(),
              UnorderedElementsAre("s b.i b.wait f", "s b.i b.wait g"));
}

const char* const kLaps = R"(
  machine M { clock t, all; entry a; final b;
    a -> a when t == 1 reset t; a -> b when all >= 30 & t < 1; })";

TEST(Coverage, GoesRoundALoopUntilTheGuardCanHold) {
  const Made made = make(kLaps);
  EXPECT_THAT(made.misses(), IsEmpty());
  EXPECT_EQ(made.transitionsTaken(), 31);
}

TEST(Coverage, AGoalWhoseTimedWalkIsTooLongIsTooFar) {
  const Made made = make(kLaps, {.maxLength = 31});
  EXPECT_THAT(made.misses(), ElementsAre(EndsWith("too-far")));
  EXPECT_EQ(made.suite.uncovered.at(0).detail, "needs at least 32 steps; the limit is 31");
}

TEST(Coverage, ASearchThatGivesUpSaysSo) {
  EXPECT_THAT(make(kLaps, {.searchLimit = 10}).misses(), ElementsAre(EndsWith("unknown")));
}

TEST(Coverage, AnInfeasibleGoalNamesTheGuards) {
  const Made made = make(R"(
    machine M { clock t; entry a; state b; final c; a -> b when t > 2; b -> c when t <= 2; })");
  EXPECT_THAT(made.misses(), ElementsAre("M: b -> c when t <= 2: infeasible"));
  EXPECT_THAT(made.suite.uncovered.at(0).detail, HasSubstr("t > 2 (step 2) and t <= 2 (step 3)"));
}

TEST(Coverage, RulesOutAGoalByItsOwnClocksWhenTheOthersHaveTooManyValues) {
  const char* const text = R"(
    machine M { clock t, all, u; entry a; state b; final c;
      a -> a when t == 1 & all < 1000000000 & all > 0 reset t;
      a -> b when u > 2; b -> a when all > 999999999; b -> c when u < 2; })";
  EXPECT_THAT(make(text, {.searchLimit = 1000}).misses(),
              ElementsAre("M: b -> c when u < 2: infeasible"));
}

TEST(Coverage, WorksOnTheHierarchy) {
  const Made made = make(doubling(100), {.maxLength = 200});
  EXPECT_EQ(made.suite.goals, 301);
  EXPECT_EQ(made.suite.tests.size(), 1);
  EXPECT_THAT(made.misses(), Each(EndsWith("too-far")));
  EXPECT_THAT(made.misses(), Contains("L100: b.z -> z: too-far"));
}

TEST(Coverage, ProvesInfeasibilityOnTheHierarchy) {
  const std::string bottom =
      "clock t; entry i; state m; exit z; i -> m when t > 1; m -> z; m -> i when t < 1;";
  EXPECT_THAT(make(doubling(100, bottom), {.maxLength = 200}).misses(),
              Contains("L0: m -> i when t < 1: infeasible"));
}

TEST(Coverage, ADeepHierarchyWithAnEventAtEachLevelFitsInLittleMemory) {
  std::string text = "machine L0 { entry i; }";
  for (int level = 1; level <= 5000; ++level) {
    text += fmt::format("machine L{0} {{ entry i; box b : L{1}; i -> b on in; b.* -> i on e{0}; }}",
                        level, level - 1);
  }
  const Made made = make(text, {.maxLength = 10, .limits = {.memory = 30000000}});
  EXPECT_EQ(made.suite.uncovered.size(), 10000 - 17);
  EXPECT_THAT(made.misses(), Each(EndsWith("too-far")));
}

TEST(Coverage, ABudgetThatRunsOutLeavesGoalsUnknown) {
  const auto model = support::compileProgram(kTwoCopies);
  for (std::size_t memory = 1; memory < 20000; memory += 200) {
    EXPECT_THAT(make(model, {.limits = {.memory = memory}}).misses(), Each(EndsWith("unknown")));
  }
  const std::stop_source source;
  source.request_stop();
  const Result result = generate(model, {.limits = {.stop = source.get_token()}});
  EXPECT_EQ(result.exhaustion, checker::Exhaustion::Cancelled);
  EXPECT_EQ(result.suite.uncovered.size(), 5);
}

}  // namespace
}  // namespace gradus::testgen
