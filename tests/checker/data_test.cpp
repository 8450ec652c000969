// Specs over variables, channels, inputs and outputs; and steps that leave a type.
#include <gmock/gmock.h>

#include "fixture.hpp"
#include "gradus/ir/codes.hpp"

namespace gradus::checker {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// Each level runs the one below twice, and the innermost counts its runs modulo 3.
std::string flagged(int levels) {
  return "var phase : 0..2 = 0;" +
         tower(levels, "entry i; exit z; i -> z do phase = (phase + 1) % 3;",
               "var round : 0..1 = 0; entry i; exit z; box b : L{1}; i -> b;"
               "b.z -> b when round == 0 do round = 1; b.z -> z when round == 1;");
}

TEST(Data, ASharedVariableKeepsTheHierarchy) {
  Fixture f(flagged(200) + "spec even: AF (@z & phase == 1); spec odd: AF (@z & phase == 2);");
  const CheckOptions small{.traces = 1, .limits = {.memory = 20U << 20U}};
  EXPECT_EQ(f.check("even", small).verdict, Verdict::Holds);
  EXPECT_EQ(f.check("odd", small).verdict, Verdict::Fails);
  EXPECT_EQ(f.checker.stateCount(f.system().root()), powerOfTwo(202) - 2);
}

TEST(Data, AStateThatStandsInSeveralUnitsIsCountedOnce) {
  const std::string text = R"(
    var n : 0..4 = 0;
    machine Add { entry i; state more; exit z; i -> more; more -> more do n = (n + 1) % 5; more -> z; }
    machine Top { entry s; box a : Add; box b : Add; final end; s -> a; a.z -> b; b.z -> end; }
    spec s: EF @end;)";
  for (const Inlining inlining : {Inlining::WhereItPays, Inlining::OnlyWhereNeeded}) {
    const Fixture f(text);
    // s and a.i; then five values in each of a.more, a.z, the three nodes of b, and end.
    EXPECT_EQ(Checker(f.program, inlining).stateCount(f.system().root()), Natural(2 + 6 * 5));
  }
}

TEST(Data, StepsThatDifferOnlyInAValueAreDistinct) {
  Fixture f(R"(machine M { var n : 0..9 = 0; entry a; final b; a -> b for i in 1..7 do n = i % 4; }
               spec s: EF @b;)");
  EXPECT_EQ(f.check("s").evidence.at(0).count, Count(4));
}

TEST(Data, EachSpecSeesItsOwnInputsAndOutputs) {
  Fixture f(R"(machine M { entry a; final b; a -> b on go emit o; a -> b on stop; }
               spec plain: EX @b; spec sent: EF emit(o); spec apart: EX (on(go) | on(stop));
               spec fades: AF AG !emit(o);)");
  EXPECT_EQ(f.check("plain").evidence.at(0).count, Count(1));
  EXPECT_EQ(f.check("sent").verdict, Verdict::Holds);
  EXPECT_EQ(f.check("apart").evidence.at(0).count, Count(2));
  EXPECT_EQ(f.check("fades").verdict, Verdict::Holds);
  EXPECT_EQ(f.check("plain").evidence.at(0).count, Count(1));
}

TEST(Data, AStepOutOfRangeComesWithAShortestTrace) {
  Fixture f(R"(machine M { var n : 0..4 = 0; entry a; state b;
                 a -> a do n = n + 1; a -> b do n = 4; b -> b do n = n + 1; }
               spec s: AG true;)");
  const SpecResult result = f.check("s");
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  ASSERT_TRUE(result.error);
  EXPECT_EQ(result.error->diagnostic.code, ir::codes::kOutOfRange);
  EXPECT_THAT(result.error->diagnostic.message, HasSubstr("5"));
  EXPECT_EQ(Fixture::print(result.error->evidence.traces.at(0).path), "a b");
}

TEST(Data, AStepOutOfRangeIsFoundDeepInSharedBoxes) {
  Fixture f(flagged(100) + R"(
    machine Top { var n : 0..0 = 0; entry box b : L100; final z; b.z -> z do n = phase; }
    spec s for Top: AG true;)");
  const SpecResult result = f.check("s");
  ASSERT_TRUE(result.error);
  EXPECT_EQ(result.error->evidence.traces.at(0).path.length(), powerOfTwo(102) - 2);
}

TEST(Data, ASpecOutOfRangeSpoilsOnlyItself) {
  Fixture f(R"(machine M { var n : 0..1 = 1; entry a; a -> a do n = 1 - n; }
               spec bad: AG (4 / n > 0); spec guarded: AG (n == 0 | 4 / n > 0);)");
  EXPECT_TRUE(f.check("bad").error);
  EXPECT_EQ(f.check("guarded").verdict, Verdict::Holds);
}

std::vector<std::string_view> warningCodes(std::string text) {
  Fixture f(std::move(text));
  const std::vector<ir::Diagnostic> warnings = f.checker.warnings().value();
  std::vector<std::string_view> codes;
  codes.reserve(warnings.size());
  for (const ir::Diagnostic& warning : warnings) codes.push_back(warning.code);
  return codes;
}

TEST(Data, WarningsSpeakOfDeclarations) {
  const std::string machine = R"(machine R(k) { entry a; state b; exit z;
                                   a -> b when k == 2; a -> z; b -> z; })";
  EXPECT_THAT(warningCodes(machine + R"(machine T { entry box x : R(1); box y : R(2); final e;
                                          x.z -> y; y.z -> e; })"),
              IsEmpty());
  EXPECT_THAT(warningCodes(machine + "machine T { entry box x : R(1); final e; x.z -> e; }"),
              ElementsAre(ir::codes::kUnreachableState, ir::codes::kDeadTransition));
}

TEST(Data, OnePartyOfAProtocolIsNotJudgedAlone) {
  const std::string party = R"(channel asked : bool size 1;
                               machine Bank { entry idle; final paid; idle -> paid receive asked(true); })";
  EXPECT_THAT(warningCodes(party), IsEmpty());
  EXPECT_THAT(
      warningCodes("var go : bool = false; machine M { entry a; final b; a -> b when go; }"),
      IsEmpty());
  EXPECT_THAT(warningCodes(party + "spec s: true;"), ::testing::Contains(ir::codes::kDeadlock));
}

constexpr const char* kEndlessCounter = R"(
  machine M { var n : 0..1000000000 = 0; var odd : bool = false; entry a;
    a -> a when n < 1000000000 do n = n + 1, odd = !odd; }
  spec early: AG n < 5; spec never: AG n >= 0; spec graded: A<=1 G n < 5;)";

TEST(Data, AtTheBudgetTheLargestVariablesAreNamed) {
  const SpecResult result =
      Fixture(kEndlessCounter).check("never", {.limits = {.memory = 1 << 20}});
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_EQ(result.exhaustion, Exhaustion::Memory);
  ASSERT_TRUE(result.reached);
  EXPECT_GT(result.reached->states, 1000U);
  EXPECT_EQ(result.reached->distinctValues.at(0).first, "n");
}

TEST(Data, AnInvariantThatBrokeBeforeTheBudgetFails) {
  Fixture f(kEndlessCounter);
  const CheckOptions small{.limits = {.memory = 1 << 20}};
  const SpecResult result = f.check("early", small);
  EXPECT_EQ(result.verdict, Verdict::Fails);
  EXPECT_FALSE(result.evidence.at(0).isCounted);
  EXPECT_EQ(result.evidence.at(0).traces.at(0).path.length(), Natural(6));
  EXPECT_EQ(f.check("graded", small).verdict, Verdict::Unknown);
}

TEST(Data, WhatIsTooLargeToWriteOutIsRefused) {
  std::string doubling = "machine L0(k) { entry exit z; }";
  for (int n = 1; n <= 40; ++n) {
    doubling += fmt::format(
        "machine L{0}(k) {{ entry box l : L{1}(2 * k); box r : L{1}(2 * k + 1); }}", n, n - 1);
  }
  for (const std::string& text : {
           std::string("machine M { entry a; a -> a for i in 0..1000000000000 on e[i]; }"),
           std::string("var v[1000000000] : bool = false; machine M { entry a; }"),
           doubling + "spec s for L40(0): true;",
       }) {
    EXPECT_THROW(support::compileProgram(text), std::exception) << text.substr(0, 60);
  }
}

}  // namespace
}  // namespace gradus::checker
