#include <gmock/gmock.h>

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <sstream>

#include "gradus/clocks/timing.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/support/programs.hpp"
#include "gradus/support/texts.hpp"

namespace gradus::checker {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

/// A walk, given as in "a b.c", through the last machine of a model.
class Walked {
 public:
  Walked(const std::string& source, const std::string& path)
      : program_(support::compileProgram(source)),
        system_(program_, program_->instanceOf(
                              static_cast<ir::MachineId>(program_->model().machines.size() - 1))) {
    std::istringstream words(path);
    for (std::string word; words >> word;) {
      std::vector<std::string> names;
      boost::split(names, word, boost::is_any_of("."));
      walk_.push_back(system_.stateOf({{system_.resolve(names)}}).value());
    }
  }

  [[nodiscard]] Schedule schedule(const std::vector<Step>& fixed = {}) const {
    Budget budget;
    return schedule(fixed, budget);
  }
  Schedule schedule(const std::vector<Step>& fixed, Budget& budget) const {
    return scheduleWalk(system_, walk_, fixed, budget);
  }

  /// A beginning that fixes which move the first step takes, and when.
  [[nodiscard]] std::vector<Step> firstStep(std::optional<std::size_t> move,
                                            const char* time) const {
    Step step{walk_[1], std::nullopt, Time::parse(time)};
    if (move) step.move = system_.moves(walk_[0]).at(*move);
    return {{walk_[0]}, step};
  }

  /// The times, the conflicts, `untimed` or `unknown`.
  [[nodiscard]] std::string outcome(const std::vector<Step>& fixed = {}) const {
    const Schedule result = schedule(fixed);
    if (result.feasibility == Feasibility::Infeasible) {
      return describeConflicts(*program_, result.conflicts);
    }
    if (result.feasibility != Feasibility::Feasible) return nameOf(result.feasibility);
    std::string times;
    for (const Step& step : result.steps) {
      times += (times.empty() ? "" : " ") + step.time.value().str();
    }
    return times;
  }

 private:
  std::shared_ptr<const Program> program_;
  System system_;
  std::vector<State> walk_;
};

std::string flat(const std::string& transitions) {
  return "clock x, y; machine M { entry a; state b, c, d;" + transitions + "}";
}

std::string timesOf(const std::string& transitions, const std::string& path) {
  return Walked(flat(transitions), path).outcome();
}

TEST(Schedule, IsUntimedWithoutGuardsOnTheWalk) {
  EXPECT_EQ(timesOf("a -> b reset x; b -> c; b -> d when x > 1;", "a b c c"), "untimed");
  EXPECT_EQ(timesOf("a -> b when x > 1; a -> b on go;", "a b"), "untimed");
}

TEST(Schedule, TakesEachStepEarly) {
  EXPECT_EQ(timesOf("a -> b when x >= 2 reset x; b -> c; c -> d when x == 0.25;", "a b c d d"),
            "0 2 2 2.25 2.25");
}

TEST(Schedule, PassesAStrictBoundByAReadableAmount) {
  EXPECT_EQ(timesOf("a -> b when x > 2;", "a b"), "0 2.1");
  EXPECT_EQ(timesOf("a -> b when x > 5000;", "a b"), "0 5001");
  EXPECT_EQ(timesOf("a -> b when x > 2 & x < 2.003;", "a b"), "0 2.001");
  EXPECT_EQ(timesOf("a -> a when x > 0 reset x; a -> b when y < 0.3;", "a a a a b"),
            "0 0.01 0.02 0.03 0.03");
}

TEST(Schedule, KeepsStrictBoundsStrict) {
  EXPECT_EQ(timesOf("a -> b when x >= 2; b -> c when x <= 2;", "a b c"), "0 2 2");
  EXPECT_EQ(timesOf("a -> b when x > 2; b -> c when x <= 2;", "a b c"),
            "x > 2 (step 2) and x <= 2 (step 3) cannot both hold");
  EXPECT_EQ(timesOf("a -> b when x < 0;", "a b"), "x < 0 (step 2) cannot hold");
}

TEST(Schedule, IsExactWhereDoublesAreNot) {
  EXPECT_EQ(timesOf("a -> b when x == 0.1 reset x; b -> c when x == 0.2 & y == 0.3;", "a b c"),
            "0 0.1 0.3");
  EXPECT_THAT(timesOf("a -> a when x >= 999999999999999999 reset x;"
                      "a -> b when x > 0.000000000000000001;",
                      support::repeated("a ", 1001) + "b"),
              EndsWith(" 999999999999999999000.0000000000000000011"));
}

TEST(Schedule, DelaysAnEarlierStepForALaterBound) {
  EXPECT_EQ(timesOf("a -> b reset x; b -> c when y >= 10 & x <= 3;", "a b c"), "0 7 10");
}

TEST(Schedule, ReadsTheGuardBeforeTheReset) {
  EXPECT_EQ(timesOf("a -> a when x >= 1 reset x;", "a a a"), "0 1 2");
}

TEST(Schedule, ResetsAMachinesClockOnEachEntry) {
  const std::string source =
      "machine In { clock t; entry s; exit e; s -> e when t == 3; }"
      "machine M { entry a; box b : In; a -> b; b.e -> b; }";
  EXPECT_EQ(Walked(source, "a b.s b.e b.s b.e").outcome(), "0 0 3 3 6");
}

TEST(Schedule, NamesOnlyTheGuardsOfTheFirstConflict) {
  EXPECT_EQ(timesOf("a -> b when x >= 1 & y >= 5; b -> c when y < 9 & x < 4; c -> d when y < 0;",
                    "a b c d"),
            "y >= 5 (step 2) and x < 4 (step 3) cannot both hold");
}

std::string withRival(const std::string& guard, const std::string& star) {
  return "clock x, y; machine In { entry s; state u; s -> u on stop when " + guard +
         "; } machine M { entry a; box b : In; a -> b reset y; b.* -> a on stop " + star + "; }";
}

TEST(Schedule, WaitsUntilARivalsGuardIsFalse) {
  EXPECT_EQ(Walked(withRival("x <= 4", ""), "a b.s a").outcome(), "0 0 4.1");
  EXPECT_EQ(Walked(withRival("x == 3", "when x >= 3"), "a b.s a").outcome(), "0 0 3.1");
  EXPECT_EQ(Walked(withRival("x >= 1 & y >= 1", "when x >= 5"), "a b.s a").outcome(), "0 4.1 5");
}

TEST(Schedule, BlamesARivalThatIsAlwaysTrue) {
  EXPECT_EQ(Walked(withRival("x >= 1", "when x > 2"), "a b.s a").outcome(),
            "x > 2 (step 3) and not x >= 1 (step 3, or a nearer transition takes stop) cannot both "
            "hold");
}

TEST(Schedule, ChoosesAmongParallelTransitionsByWhatComesLater) {
  const Walked walk(flat("a -> b on one when x >= 5; a -> b on two when x >= 5 reset y;"
                         "b -> c; c -> d when y < 1;"),
                    "a b c d");
  EXPECT_EQ(walk.outcome(), "0 5 5 5");
  EXPECT_EQ(walk.schedule().steps[1].move->firings[0].transition->definition, 1U);
}

TEST(Schedule, BlamesEachParallelTransition) {
  EXPECT_EQ(timesOf("a -> b when x > 5; b -> c when x < 1; b -> c when x < 2;", "a b c"),
            "x > 5 (step 2), x < 1 (step 3) and x < 2 (step 3) cannot all hold");
}

TEST(Schedule, KeepsWhatIsFixed) {
  const Walked walk(flat("a -> b when x > 1 reset x; a -> b when x < 1; b -> c when x >= 2;"),
                    "a b c");
  EXPECT_EQ(walk.outcome(walk.firstStep(0, "7.5")), "0 7.5 9.5");
  EXPECT_EQ(walk.outcome(walk.firstStep(1, "")), "0 0 2");
  EXPECT_EQ(walk.outcome(walk.firstStep(std::nullopt, "0.5")), "0 0.5 2");
  EXPECT_EQ(walk.outcome(walk.firstStep(1, "3")), "x < 1 (step 2) cannot hold");
}

TEST(Schedule, DoesLinearWorkWhenTheLastBoundMovesEveryStep) {
  const Walked walk(
      "clock x, y, z; machine M { entry a; state b, c; a -> b when x <= 3 & y >= 1 reset x;"
      "b -> a when y <= 3 & x >= 1 reset y; b -> c when z >= 100000; a -> a reset x, y;"
      "a -> c when z >= 100000 & x <= 3; }",
      "a " + support::repeated("a b ", kMaxTimedSteps / 2 - 2) + "a c");
  Budget budget;
  const Schedule schedule = walk.schedule({}, budget);
  ASSERT_EQ(schedule.feasibility, Feasibility::Feasible);
  EXPECT_EQ(schedule.steps.back().time, Time(100000, 0));
  EXPECT_LT(budget.work(), 40 * kMaxTimedSteps);
}

TEST(Schedule, ChoosesAlongALongWalk) {
  EXPECT_THAT(timesOf("a -> a when x >= 2 reset x; a -> a when x >= 1 reset x;"
                      "a -> b when y <= 1000;",
                      support::repeated("a ", 1001) + "b"),
              EndsWith(" 999 1000 1000"));
}

TEST(Schedule, ShortensALongConflict) {
  EXPECT_THAT(timesOf("a -> a when x >= 1 reset x; a -> b when y < 100;",
                      support::repeated("a ", 101) + "b"),
              HasSubstr("(step 5), 96 more and y < 100 (step 102) cannot all hold"));
}

TEST(Schedule, GivesUpPastItsLimitOnlyIfAGuardMatters) {
  const std::string path = support::repeated("a ", kMaxTimedSteps + 1);
  EXPECT_EQ(timesOf("a -> a when x > 1;", path), "unknown");
  EXPECT_EQ(timesOf("a -> a;", path), "untimed");
}

TEST(Schedule, GivesUpWhenCancelled) {
  std::stop_source stop;
  stop.request_stop();
  Budget budget({.stop = stop.get_token()});
  EXPECT_EQ(Walked(flat("a -> b when x > 1;"), "a b").schedule({}, budget).feasibility,
            Feasibility::Unknown);
}

}  // namespace
}  // namespace gradus::checker
