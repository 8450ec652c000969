// Models too large to flatten, whose answers follow from their shape.
#include <gtest/gtest.h>

#include "fixture.hpp"

namespace gradus::checker {
namespace {

TEST(Scale, OpensATraceOfTwoToTheThousandStepsAnywhere) {
  Fixture f(counter(1000) + "spec ends: EF @z;");
  const Natural states = powerOfTwo(1002) - 2;
  EXPECT_EQ(f.checker.stateCount(f.system().root()), states);
  const Path path = f.check("ends").evidence.at(0).traces.at(0).path;
  ASSERT_EQ(path.length(), states);
  const std::vector<State> middle = path.states(powerOfTwo(1001) - 2, 3);
  ASSERT_EQ(middle.size(), 3U);
  EXPECT_EQ(f.print(middle[0]), "lo.z");
  EXPECT_EQ(f.print(middle[1]), "hi.i");
  EXPECT_EQ(f.print(middle[2]), "hi.lo.i");
}

TEST(Scale, CountsExactlyBelowTwoToTheSixtyThree) {
  const auto ways = [](int levels, const std::string& more = "") {
    return Fixture(diamond(levels, more) + "spec s: EF @z;").check("s").evidence.at(0).count.str();
  };
  EXPECT_EQ(ways(60), "1152921504606846976");
  EXPECT_EQ(ways(62), "4611686018427387904");
  EXPECT_EQ(ways(63), "many");
  EXPECT_EQ(ways(200), "many");
  EXPECT_EQ(ways(200, "i -> i;"), "infinite");
}

TEST(Scale, DecidesGradesAtTheirExactBoundary) {
  Fixture f(diamond(59) + R"(
    spec below: E>576460752303423487 F @z;
    spec at: E>576460752303423488 F @z;
    spec nested_below: EX E>288230376151711743 F @z;
    spec nested_at: EX E>288230376151711744 F @z;)");
  EXPECT_EQ(f.check("below").verdict, Verdict::Holds);
  EXPECT_EQ(f.check("at").verdict, Verdict::Fails);
  EXPECT_EQ(f.check("nested_below").verdict, Verdict::Holds);
  EXPECT_EQ(f.check("nested_at").verdict, Verdict::Fails);
}

TEST(Scale, GoesDownTenThousandLevels) {
  Fixture f(tower(10000, "entry i; final z {deep}; i -> z;", "entry i; box b : L{1}; i -> b;") +
            "spec s: AG (deep -> E>1 X true | AF !deep);");
  const SpecResult result = f.check("s");
  ASSERT_EQ(result.verdict, Verdict::Fails);
  const Trace& trace = result.evidence.at(0).traces.at(0);
  EXPECT_EQ(trace.path.length(), 10002U);
  EXPECT_EQ(f.system().view(trace.path.last()).common.size(), 10001U);
  EXPECT_EQ(trace.then.size(), 2U);
}

TEST(Scale, FindsAChoiceAfterAnExponentialForcedPath) {
  Fixture f(counter(200) + R"(
    machine Top { entry s {p}; box c : L200; final a {p}, b {p}; s -> c; c.z -> a; c.z -> b; }
    spec s: E>1 F p;)");
  const std::vector<Trace> traces = f.check("s").evidence.at(0).traces;
  ASSERT_EQ(traces.size(), 2U);
  EXPECT_EQ(f.print(traces[0].path.last()), "a");
  EXPECT_EQ(f.print(traces[1].path.last()), "b");
  EXPECT_EQ(partingOffset(traces[0].path, traces[1].path), powerOfTwo(202) - 1);
}

TEST(Scale, KeepsAnEventOfItsOwnAtEachLevelCheap) {
  Fixture f(diamond(200, "r.* -> z on e{0};") + "spec s: AF @z;");
  EXPECT_EQ(f.check("s", {.limits = {.memory = 2 << 20}}).verdict, Verdict::Holds);
}

TEST(Scale, SharesDefinesThatDoubleAtEachLevel) {
  std::string text = "machine M { entry a {p}; a -> a; } define d0 = EX p;";
  for (int n = 1; n <= 80; ++n) text += fmt::format("define d{0} = d{1} & d{1};", n, n - 1);
  const SpecResult result = Fixture(text + "spec s: d80;").check("s");
  EXPECT_EQ(result.verdict, Verdict::Holds);
  EXPECT_EQ(result.evidence.size(), 1U);
}

TEST(Scale, CutsAnExplanationThatDoublesAtEachLevel) {
  std::string formula = "true";
  for (int n = 0; n < 16; ++n) formula.insert(0, "E>1 X ");
  const SpecResult result =
      Fixture("machine M { entry a; state b; a -> a; a -> b; b -> a; b -> b; } spec s: " + formula +
              ";")
          .check("s", {.vacuity = false});
  EXPECT_EQ(result.verdict, Verdict::Holds);
  EXPECT_TRUE(result.cut);
  EXPECT_EQ(result.exhaustion, Exhaustion::None);
}

}  // namespace
}  // namespace gradus::checker
