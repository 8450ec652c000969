// What generated tests say of right and wrong implementations.
#include <gmock/gmock.h>

#include "gradus/oracle/random_model.hpp"
#include "gradus/support/walks.hpp"
#include "gradus/testing/testgen.hpp"
#include "implementation.hpp"
#include "sample.hpp"

namespace gradus::suite {
namespace {

std::vector<Call> scriptFor(const Sample& sample) {
  Pacer pacer(sample.system());
  return scriptOf(pacer, sample.suite.tests[0]);
}

std::string verdictOn(const Sample& sample, const std::string& implemented,
                      Timers timers = Timers::Exact) {
  const auto model = flatModel(implemented);
  return Implementation(support::systemOf(model), timers).run(sample.system(), scriptFor(sample));
}

struct Timer {
  std::string rest;  ///< The walk takes these transitions.
  std::vector<ir::TransitionId> walk;
  std::string right;
  std::string slow;
};

TEST(Verdicts, ATimerThatIsDueOnTheWayMustFire) {
  const std::string stop = "a -> d on stop when y >= 12;";
  const std::vector<Timer> timers{
      {stop, {0}, "a -> a when x >= 5 reset x emit p;", "a -> a when x >= 6 reset x emit p;"},
      {stop,
       {0},
       "a -> a when x >= 4 reset x emit p;",
       "a -> a when x >= 4 & y < 9 reset x emit p;"},
      {stop, {0}, "a -> a when x == 5 reset x emit p;", "a -> a when x == 7 reset x emit p;"},
      {stop, {0}, "a -> a when x > 3 reset x emit p;", "a -> a when x > 3.5 reset x emit p;"},
      {stop, {0}, "a -> a when x >= 0.01 reset x emit p;", "a -> a when x >= 1 reset x emit p;"},
      {stop + "b -> a when x >= 3 reset x;",
       {0},
       "a -> b when x >= 2 emit p;",
       "a -> b when x >= 2.5 emit p;"},
      {stop + "b -> a on pong reset x;",
       {0},
       "a -> b when x >= 5 emit ping;",
       "a -> b when x >= 6 emit ping;"},
  };
  for (const Timer& timer : timers) {
    SCOPED_TRACE(timer.right);
    const Sample sample(timer.rest + timer.right, timer.walk);
    EXPECT_EQ(verdictOn(sample, timer.rest + timer.right), "passes");
    EXPECT_EQ(verdictOn(sample, timer.rest + timer.right, Timers::Polled), "passes");
    EXPECT_EQ(verdictOn(sample, timer.rest + timer.slow), "fails");
    EXPECT_EQ(verdictOn(sample, timer.rest), "fails");
  }
}

TEST(Verdicts, AnEarlyTimerFailsWhateverElseTheStateMayDo) {
  for (const std::string choice :
       {"", "a -> b; a -> c on go;", "a -> b when x < 1; a -> c on go;",
        "a -> b when x >= 1 & x < 2;", "a -> b when x > 1 & x < 2; a -> c when x >= 2 & x < 9;"}) {
    for (const std::string timeout : {"a -> d when x >= 5;", "a -> d when x > 5;"}) {
      SCOPED_TRACE(timeout + choice);
      const Sample sample(timeout + choice, {0});
      EXPECT_EQ(verdictOn(sample, timeout), "passes");
      EXPECT_EQ(verdictOn(sample, "a -> d when x >= 4.5;"), "fails");
    }
  }
}

TEST(Verdicts, AWalkIsTimedToStayAheadOfATimeout) {
  for (const std::string timeout : {"x >= 5", "x > 5", "x == 5", "x >= 5 & y < 11"}) {
    const std::string model =
        "a -> b on go reset x; b -> d on stop when y >= 12; b -> c when " + timeout + ";";
    EXPECT_EQ(verdictOn(Sample(model, {0, 1}), model), "passes") << timeout;
  }
}

TEST(Verdicts, AWatchdogIsKeptQuiet) {
  const std::string model =
      "a -> d on stop when y >= 12; a -> a on kick reset x; a -> c when x >= 5;";
  EXPECT_EQ(verdictOn(Sample(model, {0}), model), "passes");
}

TEST(Verdicts, AWalkThatNoImplementationCanFollowPassesNone) {
  const std::string late = "a -> c on go when x >= 5;";
  const Sample sample(late + "a -> b when x >= 1;", {0});
  EXPECT_EQ(verdictOn(sample, late + "a -> b when x >= 1;"), "skips");
  EXPECT_EQ(verdictOn(sample, late), "fails");
  EXPECT_EQ(overdueTests(sample.suite).size(), 1U);
}

TEST(Verdicts, AnyTimeInAWindowPassesAndNoOther) {
  for (const std::string rest :
       {"b -> c on go; c -> d;", "b -> c when y > 5; c -> d on go;",
        "b -> c when y == 1 emit q; c -> d;", "b -> c on go when y >= 4; c -> d;"}) {
    const auto actingWhen = [&rest](const std::string& guard) {
      return ("a -> b when " + guard).append(" reset y emit p;").append(rest);
    };
    const Sample sample(actingWhen("x >= 1 & x <= 3"), {0, 1, 2});
    for (const std::string time : {"1", "1.5", "2.9", "3"}) {
      EXPECT_EQ(verdictOn(sample, actingWhen("x >= " + time)), "passes") << rest << time;
    }
    for (const std::string guard : {"x >= 0.5", "x > 3", "x < 0"}) {
      EXPECT_EQ(verdictOn(sample, actingWhen(guard)), "fails") << rest << guard;
    }
  }
}

TEST(Verdicts, AWindowWithAStrictEndIsNeverDue) {
  const Sample sample("a -> b when x >= 1 & x < 3;", {0});
  EXPECT_EQ(verdictOn(sample, "a -> b when x >= 2;"), "passes");
  EXPECT_EQ(verdictOn(sample, ""), "skips");
  EXPECT_EQ(verdictOn(sample, "a -> b when x >= 0.5;"), "fails");
}

TEST(Verdicts, AnExactTimeoutAfterAWindowCannotBeMissed) {
  const Sample sample("a -> b when x >= 1 & x <= 3 reset y; b -> c when y == 5;", {0, 1});
  EXPECT_EQ(verdictOn(sample, "a -> b when x >= 2 reset y;"), "fails");
}

TEST(Verdicts, APeriodicWindowMayHaveAnyPeriodWithinIt) {
  const auto beatingWhen = [](const std::string& guard) {
    return "a -> d on stop when y >= 60; a -> a when " + guard + " reset x emit p;";
  };
  const Sample sample(beatingWhen("x >= 1 & x <= 3"), {0});
  EXPECT_LT(scriptFor(sample).size(), 300U);
  for (const std::string guard : {"x >= 1", "x >= 1.7", "x >= 3"}) {
    EXPECT_EQ(verdictOn(sample, beatingWhen(guard)), "passes") << guard;
  }
  for (const std::string guard : {"x >= 0.5", "x >= 3.5", "x >= 2 & y < 30"}) {
    EXPECT_EQ(verdictOn(sample, beatingWhen(guard)), "fails") << guard;
  }
}

TEST(Verdicts, GoalsBehindAnOverdueStepGetATestOfTheirOwn) {
  const auto model = flatModel(
      "a -> b on late when x >= 5; b -> a on back reset x; a -> c when x >= 1; c -> d on go;");
  const Suite suite = testgen::generate(model).suite;
  ASSERT_EQ(suite.tests.size(), 2U);
  EXPECT_EQ(support::printActive(support::systemOf(model), suite.tests[0].steps.back().state), "d");
  EXPECT_THAT(overdueTests(suite), testing::ElementsAre(&suite.tests[1]));
}

TEST(Verdicts, NeverFailACorrectImplementationOfARandomModel) {
  std::size_t passes = 0;
  const oracle::SeedRange seeds = oracle::seedRange(20);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const std::string text = oracle::randomModel(seed, {.timed = true, .specs = 0});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const auto model = support::compileProgram(text);
    const checker::System system = support::systemOf(model, "Top");
    const Suite suite =
        testgen::generate(model, {.root = system.root(), .searchLimit = 1000}).suite;
    Pacer pacer(system);
    for (const suite::Test& test : suite.tests) {
      ASSERT_EQ(support::timedWalkProblem(system, pacer.pace(test.steps).steps), "");
      const std::vector<Call> script = scriptOf(pacer, test);
      for (std::uint64_t round = 0; round < 8; ++round) {
        const std::string verdict =
            Implementation(system, round % 2 == 0 ? Timers::Exact : Timers::Polled, round)
                .run(system, script);
        ASSERT_NE(verdict, "fails") << test.name << ", round " << round;
        passes += verdict == "passes" ? 1 : 0;
      }
    }
  }
  EXPECT_GT(passes, 0U);
}

}  // namespace
}  // namespace gradus::suite
