#include "gradus/output/phrases.hpp"

#include <gmock/gmock.h>

#include <string>

#include "checked.hpp"

namespace gradus::report {
namespace {

using testing::HasSubstr;

constexpr const char* kFork =
    "prop never; machine M { entry a {p}; final b {q}, c {q}; a -> b; a -> c; }\n";

std::string summaryOf(const std::string& formula) {
  const Checked checked(kFork + ("spec s: " + formula + ";"));
  return checker::describeResult(*checked.model, checked.spec, checked.result);
}

std::string endingOf(const std::string& formula) {
  const Checked checked(kFork + ("spec s: " + formula + ";"));
  return checker::describeEnding(*checked.model, checked.evidence(), checked.trace());
}

TEST(Phrases, GiveTheCountAndWhatWasAskedFor) {
  EXPECT_EQ(summaryOf("A<=1 G p"), "2 counterexamples; at most 1 allowed");
  EXPECT_EQ(summaryOf("AG !@b"), "1 counterexample; none allowed");
  EXPECT_EQ(summaryOf("AF q"), "no counterexamples");
  EXPECT_EQ(summaryOf("E>2 F q"), "2 witnesses; at least 3 needed");
  EXPECT_EQ(summaryOf("EF q"), "2 witnesses");
  EXPECT_EQ(summaryOf("EF never"), "no witnesses; at least 1 needed");
  EXPECT_EQ(summaryOf("E>1000000000000000000 F @b"),
            "1 witness; at least 1000000000000000001 needed");
}

TEST(Phrases, SayWhatDecidesASpecWithoutACount) {
  EXPECT_EQ(summaryOf("p & !q"), "true in the initial state");
  EXPECT_EQ(summaryOf("p -> AG p"), "AG p is false: 2 counterexamples");
  EXPECT_EQ(summaryOf("!EF q"), "2 counterexamples; none allowed");
  EXPECT_EQ(summaryOf("!A<=2 G p"), "2 witnesses; at least 3 needed");
  EXPECT_EQ(summaryOf("!E>1 [p U q]"), "2 counterexamples; at most 1 allowed");
  EXPECT_EQ(summaryOf("!!EF q"), "2 witnesses");
  EXPECT_EQ(summaryOf("EF never | AG p"), "AG p is false: 2 counterexamples (and 1 more reason)");
}

TEST(Phrases, KeepManyApartFromInfinite) {
  const Checked checked(kFork + std::string("spec s: AG p;"));
  checker::Evidence evidence = checked.evidence();
  evidence.count = checker::Count::many();
  EXPECT_EQ(checker::describeCount(*checked.model, checked.spec, evidence),
            "2^63 or more counterexamples; none allowed");
  evidence.count = checker::Count::infinite();
  EXPECT_EQ(checker::describeCount(*checked.model, checked.spec, evidence),
            "infinitely many counterexamples; none allowed");
}

TEST(Phrases, SayWhyATraceEnds) {
  EXPECT_EQ(endingOf("AG (p | never)"), "(p | never) is false here");
  EXPECT_EQ(endingOf("AG !q"), "q is true here");
  EXPECT_EQ(endingOf("EG (p | q)"), "(p | q) always holds");
  EXPECT_EQ(endingOf("E[p U q]"), "q is true here");
  EXPECT_EQ(endingOf("AF never"), "never never holds");
  EXPECT_EQ(endingOf("EG !never"), "never never holds");
  EXPECT_EQ(endingOf("A[p U never]"), "p is false here, and never has not held yet");
}

TEST(Phrases, CutAFormulaBetweenCharacters) {
  const Checked checked("machine M { entry a {ééé}; a -> a; } spec s: ééé;");
  EXPECT_EQ(checker::printBriefly(*checked.model, checked.spec.formula, 3), "é...");
}

TEST(Phrases, TellTimesConflictsAndLaps) {
  const std::string machine =
      "clock t; machine M { entry a; state b, c; a -> b when t >= 2;"
      "b -> c when t < 1; b -> b; c -> c; }";
  const Checked lasso(machine + "spec s: EG !@c;");
  EXPECT_EQ(checker::describeTiming(*lasso.model, lasso.trace()),
            "can be timed: the last step is at time 2; the loop is timed for one lap");
  EXPECT_EQ(checker::describeInfeasibility(lasso.evidence()), "");
  const Checked late(machine + "spec s: AG !@c;");
  EXPECT_THAT(
      checker::describeTiming(*late.model, late.trace()),
      testing::AllOf(HasSubstr("cannot be timed"), HasSubstr("t >= 2"), HasSubstr("t < 1")));
  EXPECT_THAT(checker::describeInfeasibility(late.evidence()), HasSubstr("ignoring the guards"));
  const Checked early(
      "machine M { clock t; entry a; state b {p}; final c {p}, d {p};"
      "a -> b when t > 2; b -> c when t < 1; b -> d when t < 1; } spec s: A<=1 G !p;");
  EXPECT_THAT(checker::describeTiming(*early.model, early.trace()),
              HasSubstr("it could end at step 2"));
  EXPECT_THAT(checker::describeInfeasibility(early.evidence()), HasSubstr("too few"));
}

TEST(VacuityWarnings, PointAtTheSubformulaUnlessTheSpecOrTheDefineAllowsIt) {
  const std::string allow = "// gradus: allow(vacuous-spec)\n";
  const std::string define = "define answered = never -> AF q;\n";
  const std::string spec = "spec s: AG answered;\n";
  const auto places = [](const std::string& text) {
    const Checked checked(kFork + text);
    std::string found;
    for (const auto& warning :
         checker::vacuityWarnings(*checked.model, checked.spec, checked.result)) {
      found += checked.model->files[0]->text().substr(warning.span.begin,
                                                      warning.span.end - warning.span.begin);
    }
    return found;
  };
  EXPECT_EQ(places(define + spec), "AF q");
  EXPECT_EQ(places(define + allow + spec), "");
  EXPECT_EQ(places(allow + define + spec), "");
}

}  // namespace
}  // namespace gradus::report
