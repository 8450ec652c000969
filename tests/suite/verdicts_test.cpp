// What generated tests say of right and wrong implementations.
#include <gmock/gmock.h>

#include "gradus/mutation/driver.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/walks.hpp"
#include "gradus/testing/testgen.hpp"
#include "sample.hpp"

namespace gradus::suite {
namespace {

using mutation::Habits;
using mutation::Implementation;

constexpr Habits kPolled = {.isPolled = true};

mutation::Driver driverOf(const Sample& sample) { return mutation::driversOf(sample.suite).at(0); }

std::string verdictOn(const Sample& sample, const std::string& implemented, Habits habits = {}) {
  const auto model = flatModel(implemented);
  Implementation implementation(model->model(), {}, habits);
  return nameOf(driverOf(sample).run(implementation));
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
    EXPECT_EQ(verdictOn(sample, timer.rest + timer.right, kPolled), "passes");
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
  EXPECT_EQ(render(sample.suite, Format::Pytest).unfinishable.size(), 1U);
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

TEST(Verdicts, AWindowWithAStrictEndIsDueBeforeIt) {
  const Sample sample("a -> b when x >= 1 & x < 3;", {0});
  EXPECT_EQ(verdictOn(sample, "a -> b when x >= 2;"), "passes");
  EXPECT_EQ(verdictOn(sample, "a -> b when x >= 2;", kPolled), "passes");
  EXPECT_EQ(verdictOn(sample, ""), "fails");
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
  EXPECT_LT(driverOf(sample).calls(), 300U);
  for (const std::string guard : {"x >= 1", "x >= 1.7", "x >= 3"}) {
    EXPECT_EQ(verdictOn(sample, beatingWhen(guard)), "passes") << guard;
  }
  for (const std::string guard : {"x >= 0.5", "x >= 3.5", "x >= 2 & y < 30"}) {
    EXPECT_EQ(verdictOn(sample, beatingWhen(guard)), "fails") << guard;
  }
}

TEST(Verdicts, AfterAndUrgentAreObeyedExactly) {
  const Sample timer("a -> b on go; b -> c after 2..3 emit p; c -> d urgent emit q;", {0, 1, 2});
  const auto verdict = [&timer](const std::string& second, const std::string& third) {
    return verdictOn(timer,
                     "a -> b on go; b -> c " + second + " emit p; c -> d " + third + " emit q;");
  };
  EXPECT_EQ(verdict("after 2", "urgent"), "passes");
  EXPECT_EQ(verdict("after 3", "urgent"), "passes");
  EXPECT_EQ(verdict("after 1.5", "urgent"), "fails");
  EXPECT_EQ(verdict("after 3.001", "urgent"), "fails");
  EXPECT_EQ(verdict("after 2", "after 0.001"), "fails");
}

TEST(Verdicts, NeverFailACorrectImplementationOfARandomModel) {
  std::size_t passes = 0;
  const oracle::SeedRange seeds = oracle::seedRange(24);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const bool isRich = seed % 2 == 1;
    const std::string text = oracle::randomModel(
        seed,
        {.timed = true, .specs = 0, .data = isRich, .charts = isRich, .deadlines = seed % 4 == 1});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const auto model = support::compileProgram(text);
    const checker::System system = support::systemOf(model, "Top");
    const testgen::Cover cover =
        seed % 3 == 0 ? testgen::Cover::Faults : testgen::Cover::Transitions;
    const Suite suite =
        testgen::generate(model, {.cover = cover, .root = system.root(), .searchLimit = 1000})
            .suite;
    for (const suite::Test& test : suite.tests) {
      if (test.isPaced && system.program()[system.root()].isTimed) {
        ASSERT_EQ(support::timedWalkProblem(system, test.steps), "") << test.name;
      }
    }
    const std::vector<mutation::Driver> drivers = mutation::driversOf(suite);
    for (std::uint64_t round = 0; round < 4; ++round) {
      // A timer that is polled would miss an `after`, if the test cannot know when it started.
      const bool isPolled = round % 2 == 1 && !model->hasDeadlines();
      Implementation implementation(model->model(), {(*model)[system.root()].machine},
                                    {isPolled, false, Habits::Choice::Random, round});
      for (std::size_t i = 0; i < drivers.size(); ++i) {
        const mutation::Verdict verdict = drivers[i].run(
            implementation, round < 2 ? mutation::Sight::Everything : mutation::Sight::Outputs);
        ASSERT_NE(verdict, mutation::Verdict::Fails) << "test " << i + 1 << ", round " << round;
        passes += verdict == mutation::Verdict::Passes ? 1 : 0;
      }
    }
  }
  EXPECT_GT(passes, 0U);
}

}  // namespace
}  // namespace gradus::suite
