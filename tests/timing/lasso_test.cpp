#include <gtest/gtest.h>

#include "gradus/engine/checker.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::checker {
namespace {

/// The one way round between `a` and `b` that never reaches `d`.
Trace lassoOf(const std::string& transitions) {
  const auto program = support::compileProgram("machine M { clock t; entry a; state b; final d;" +
                                               transitions + "b -> d; } spec r: AF @d;");
  return Checker(program).check(program->model().specs[0]).evidence.at(0).traces.at(0);
}

TEST(Lasso, ClosesWithAMoveThatTheClocksAllow) {
  const Trace trace =
      lassoOf("a -> b when t > 5; b -> a on bad when t < 2; b -> a on good when t > 2;");
  EXPECT_EQ(trace.timing, Feasibility::Feasible);
  const Step& closing = trace.closing.value();
  EXPECT_EQ(trace.path.system().program().nameOf(closing.move.value().input), "good");
  EXPECT_EQ(closing.time, Time(51, 1));
}

TEST(Lasso, IsInfeasibleIfOnlyItsClosingStepIs) {
  const Trace trace = lassoOf("a -> b; b -> a when t < 0;");
  EXPECT_EQ(trace.timing, Feasibility::Infeasible);
  EXPECT_EQ(trace.closing.value().time, std::nullopt);
  EXPECT_EQ(trace.conflicts.at(0).step, 2U);
}

TEST(Lasso, DelaysAnEarlierStepForItsClosingStep) {
  const Trace trace = lassoOf("clock u; a -> b reset u; b -> a when t >= 9 & u <= 2;");
  EXPECT_EQ(trace.schedule.at(1).time, Time(7, 0));
  EXPECT_EQ(trace.closing.value().time, Time(9, 0));
}

}  // namespace
}  // namespace gradus::checker
