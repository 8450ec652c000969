// Tests from counterexamples and witnesses.
#include <gmock/gmock.h>

#include "gradus/engine/checker.hpp"
#include "suites.hpp"

namespace gradus::testgen {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;

const Options kSpecs = {.cover = Cover::Specs};

const char* const kFork = R"(
  machine M { entry a; state b {p}; final c {q}, d {q}; a -> b; b -> c; b -> d; }
  spec fork: EF (p & E>1 X q);)";

TEST(Specs, ATestRunsOnThroughTheExplanation) {
  const Made made = make(support::loadProgram(GRADUS_SOURCE_DIR "/examples/retry.shsm"), kSpecs);
  EXPECT_EQ(made.suite.tests.at(0).name, "abort_after_fail_1");
  EXPECT_EQ(
      made.walks().at(0),
      "Start Try1.Send Try1.Wait Try1.Timeout Try1.Fail Try2.Send Try2.Wait Try2.Ack Success");
}

TEST(Specs, EachPathThroughTheExplanationIsATest) {
  EXPECT_THAT(make(kFork, kSpecs).walks(), UnorderedElementsAre("a b c", "a b d"));
}

TEST(Specs, OneTraceMakesASuite) {
  const auto model = support::compileProgram(kFork);
  const checker::SpecResult result = checker::Checker(model).check(model->model().specs[0]);
  const Made made{suiteOfTrace(model, model->model().specs[0], result.evidence.at(0), 0)};
  EXPECT_EQ(made.walks(), make(model, kSpecs).walks());
  EXPECT_EQ(made.suite.tests.at(1).name, "fork_1_2");
}

TEST(Specs, ALassoRunsOneWholeLap) {
  const Made made =
      make("machine M { entry a; state b, c; a -> b; b -> c; c -> b; } spec s: EG true;", kSpecs);
  EXPECT_THAT(made.walks(), ElementsAre("a b c b"));
  EXPECT_EQ(made.suite.tests.at(0).loop, 2);
}

TEST(Specs, ALoopThatCannotBeClosedIsNoTest) {
  const Made made = make(R"(
    machine M { clock t; entry a; state b; final d; a -> b; b -> a when t < 0; b -> d; }
    spec r: AF @d;)",
                         kSpecs);
  EXPECT_THAT(made.walks(), ElementsAre());
  EXPECT_THAT(made.misses(), ElementsAre("r: counterexample 1: infeasible"));
  EXPECT_THAT(made.suite.uncovered.at(0).detail, testing::HasSubstr("loop cannot be closed"));
}

TEST(Specs, AnInfeasibleTraceIsListedAndNotATest) {
  const Made made = make(R"(
    machine M { clock t; entry a; state b; final c; a -> b when t > 2; b -> c when t < 1; }
    spec s: AG !@c;)",
                         kSpecs);
  EXPECT_THAT(made.walks(), ElementsAre());
  EXPECT_THAT(made.misses(), ElementsAre("s: counterexample 1: infeasible"));
}

TEST(Specs, ThePartOfATraceThatCanBeTimedIsATest) {
  const Made made = make(R"(
    machine M {
      clock t; entry a; state b {bad}; final c {bad}, d {bad};
      a -> b when t > 2; b -> c when t < 1; b -> d when t < 1;
    }
    spec s: AG !bad;)",
                         kSpecs);
  EXPECT_THAT(made.walks(), ElementsAre("a b"));
  EXPECT_THAT(made.misses(), ElementsAre("s: counterexample 2: infeasible"));
}

TEST(Specs, ATimedSpecsTestKeepsItsTimesAndWaitsUntilItShows) {
  const Made made = make(R"(
    machine M { clock t; entry a; state b; final c; a -> b on go; b -> c on done; }
    timed spec late: EF (@b & t > 7); timed spec answers: AG (@b -> AF @c within 5);)",
                         kSpecs);
  const auto endOf = [&made](const std::string& name) {
    for (const suite::Test& test : made.suite.tests) {
      if (test.name != name) continue;
      return test.probes.empty() ? test.steps.back().time.value_or(checker::Time())
                                 : test.probes.back().time;
    }
    return checker::Time();
  };
  EXPECT_GT(endOf("late_1"), checker::Time(7, 0));
  EXPECT_GT(endOf("answers_1"), checker::Time(5, 0));
}

TEST(Specs, AHugeTraceIsTooFar) {
  EXPECT_THAT(make(doubling(80) + "spec s: EF @z;", kSpecs).misses(),
              ElementsAre("s: witness 1: too-far"));
}

TEST(Specs, EachStartsAtItsOwnRootUnlessOneIsChosen) {
  const char* const text = R"(
    machine A { entry a; final b; a -> b; } machine B { entry x; final y; x -> y; }
    spec one for A: EF @b; spec two for B: EF @y;)";
  EXPECT_THAT(make(text, kSpecs).walks(), ElementsAre("a b", "x y"));
  EXPECT_THAT(make(text, {.cover = Cover::Specs, .root = 1}).walks(), ElementsAre("x y"));
}

TEST(Specs, AnUndecidedSpecIsListed) {
  EXPECT_THAT(make(kFork, {.cover = Cover::Specs, .limits = {.memory = 1}}).misses(),
              ElementsAre("fork: unknown"));
}

}  // namespace
}  // namespace gradus::testgen
