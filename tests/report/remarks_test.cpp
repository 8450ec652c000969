#include "gradus/output/remarks.hpp"

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "checked.hpp"

namespace gradus::report {
namespace {

using checker::Remark;
using checker::Verdict;
using testing::HasSubstr;

/// The first remark on the verdict or, if there is none, on its first trace.
Remark firstRemark(const Checked& checked) {
  std::vector<Remark> remarks = remarksOn(checked.system, checked.spec, checked.result);
  if (remarks.empty()) remarks = remarksOn(checked.spec, checker::Story(checked.evidence(), 0));
  return remarks.at(0);
}

/// The model fails with a remark of this kind, and holds once its fix has put `added` there.
void expectMended(std::string text, std::string_view kind, const std::string& added) {
  const Checked broken(text);
  ASSERT_EQ(broken.result.verdict, Verdict::Fails);
  const Remark remark = firstRemark(broken);
  EXPECT_EQ(remark.kind, kind);
  const ir::Fix fix = remark.fix.value();
  const auto& [span, replacement] = fix.edits.at(0);
  text.replace(span.begin, span.end - span.begin, replacement);
  EXPECT_THAT(text, HasSubstr(added));
  EXPECT_EQ(Checked(text).result.verdict, Verdict::Holds) << text;
}

TEST(Remarks, MendAStarvedRegion) {
  const std::string machines =
      "machine Spin { entry s; s -> s; } machine Go { entry a; final b; a -> b; }";
  expectMended(machines + "parallel P { box x : Spin; box y : Go; } spec s: AF @y.b;",
               "starved-region", "fair box y");
  expectMended(machines +
                   "parallel P { box x : Spin; box /* a box */ y[i in 0..1] : Go; } "
                   "spec s: AF @y[1].b;",
               "starved-region", "; fair box /*");
}

TEST(Remarks, MendATransitionThatIsPassedOver) {
  expectMended("machine M { entry a; final b; a -> a; a -> b on go emit o; } spec s: AF @b;",
               "passed-over", "emit o fair;");
}

TEST(Remarks, MendATimeoutThatNothingForces) {
  expectMended(
      "machine M { clock t; entry a; final b; a -> b when t >= 3 emit late; }"
      "timed spec s: AF @b within 5;",
      "idle-timeout", "a -> b after 3 emit late;");
  expectMended("machine M { entry a; final b; a -> b; } timed spec s: AF @b within 5;",
               "idle-timeout", "a -> b urgent;");
}

TEST(Remarks, MendASpecThatFailsOnlyWithoutItsClocks) {
  expectMended(
      "machine M { clock t; entry a; state b, bad; a -> b when t >= 10; b -> bad when t < 5; }"
      "spec s: AG !@bad;",
      "timed-verdict", "timed spec s");
}

TEST(Remarks, SayWhatAPassRestsOn) {
  const auto textOf = [](const std::string& text) { return firstRemark(Checked(text)).text; };
  EXPECT_EQ(textOf("machine M { entry w; final d; w -> d on yes; w -> d on no; } spec s: AF @d;"),
            "It holds provided that yes or no comes in w.");
  EXPECT_EQ(textOf("machine M { clock t; entry a; final b; a -> a; a -> b when t > 2 fair; }"
                   "spec s: AF @b;"),
            "It holds provided that the clocks allow the fair `a -> b` again and again.");
  EXPECT_EQ(textOf("machine M { entry a; state b; a -> b urgent; b -> a urgent; }"
                   "timed spec s: AF false within 1;"),
            "It may hold only because a loop can stop time for ever: loop { a, b }.");
}

TEST(Remarks, LeaveAWitnessAlone) {
  const Checked checked("machine M { entry a; final b; a -> a; a -> b; } spec s: EG @a;");
  EXPECT_TRUE(remarksOn(checked.spec, checker::Story(checked.evidence(), 0)).empty());
}

TEST(Remarks, NameTheVariablesThatFillTheBudget) {
  const Checked checked(
      "var big : 0..100000000 = 0; var small : bool = false;"
      "machine M { entry a; a -> a when big < 100000000 do big = big + 1, small = !small; }"
      "spec s: AG EF @a;",
      {.limits = {.memory = 1U << 20U}});
  ASSERT_EQ(checked.result.verdict, Verdict::Unknown);
  EXPECT_THAT(firstRemark(checked).text,
              testing::MatchesRegex("The search stopped after [0-9,]+ states. .* vary most: big "
                                    "\\([0-9,]+ values\\) and small \\(2 values\\)."));
}

}  // namespace
}  // namespace gradus::report
