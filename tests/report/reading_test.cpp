#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <vector>

#include "checked.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/support/texts.hpp"

namespace gradus::report {
namespace {

using checker::Natural;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

constexpr const char* kTwoTries = R"(
  machine Try { entry a; state b; exit z; a -> b on go; b -> z on end; }
  machine Top {
    entry s; box one : Try; box two : Try; final done;
    s -> one on start; one.z -> two on again; two.z -> done;
  })";

std::string folded(const std::string& text, std::size_t maxNames = 60) {
  const Checked checked(text);
  return checker::printFolded(checked.story(), maxNames);
}

std::vector<std::string> tell(const Checked& checked, const std::vector<checker::Step>& steps) {
  std::vector<std::string> told;
  for (const checker::Step& step : steps) {
    const checker::EventId event = step.move ? step.move->input : ir::kNone;
    told.push_back((event == ir::kNone ? "" : checked.program->nameOf(event) + ":") +
                   support::printActive(checked.system, step.state));
  }
  return told;
}

TEST(Storyline, RunsOnThroughEachExplanation) {
  const Checked checked(
      kTwoTries + std::string("spec s: EF (@one.b & EF (@two.a & AF @s | @two.a & !AF @s));"));
  const checker::Storyline story = checked.story();
  ASSERT_EQ(story.parts.size(), 3U);
  EXPECT_EQ(story.parts[1].offset, Natural(2));
  EXPECT_EQ(story.parts[2].offset, Natural(4));
  EXPECT_EQ(story.loopAt, Natural(7));
  EXPECT_THAT(tell(checked, checker::stepsOf(story, 0, 100)),
              ElementsAre("s", "start:one.a", "go:one.b", "end:one.z", "again:two.a", "go:two.b",
                          "end:two.z", "done"));
}

TEST(Storyline, EveryWindowIsASliceOfTheWhole) {
  const Checked checked(kTwoTries + std::string("spec s: EF (@one.b & EF (@one.b & EF @two.b));"));
  const checker::Storyline story = checked.story();
  const auto whole = tell(checked, checker::stepsOf(story, 0, 100));
  ASSERT_EQ(whole.size(), 6U);
  for (int offset = 0; offset <= 7; ++offset) {
    for (int limit = 0; limit <= 7; ++limit) {
      const std::vector slice(whole.begin() + std::min(offset, 6),
                              whole.begin() + std::min(offset + limit, 6));
      EXPECT_EQ(tell(checked, checker::stepsOf(story, offset, limit)), slice);
    }
  }
}

TEST(Storyline, FollowsTheReasonThatRestsOnItsTraces) {
  const Checked checked(kTwoTries +
                        std::string("spec s: EF (A<=1 F @one & A<=1 G !@done & EX @one);"));
  ASSERT_EQ(checked.story().parts.size(), 2U);
  EXPECT_EQ(checker::printBriefly(*checked.model, checked.story().parts[1].evidence->formula),
            "EX @one");
}

TEST(Steps, OfAnUntimedTraceAvoidAGuardedTwin) {
  const Checked checked(
      "clock t; machine M { entry a; final b; a -> b on x when t < 0; a -> b on y; }"
      "spec s: EF @b;");
  EXPECT_THAT(tell(checked, checker::stepsOf(checked.trace(), 0, 9)), ElementsAre("a", "y:b"));
}

TEST(Steps, ALassoClosesByATransitionUnlessItsLastStateRepeats) {
  const Checked ring("machine M { entry a; state b; a -> b; b -> a on back; } spec s: EG true;");
  ASSERT_TRUE(ring.trace().closing);
  EXPECT_THAT(tell(ring, {*ring.trace().closing}), ElementsAre("back:a"));
  const Checked stop("machine M { entry a; final b; a -> b; } spec s: EG true;");
  ASSERT_TRUE(stop.trace().closing);
  EXPECT_FALSE(stop.trace().closing->move);
}

TEST(Folded, IsThePapersNotation) {
  const auto model = support::loadModel(GRADUS_SOURCE_DIR "/examples/retry.shsm");
  const auto result = checker::Checker(support::programOf(model))
                          .check(support::specNamed(*model, "abort_after_fail"));
  EXPECT_EQ(checker::printFolded(checker::storylineOf(*model, result.evidence.at(0), 0)),
            "Start, Try1.(Send, Wait, Timeout, Fail), Try2.(Send, Wait, Ack), Success (forever)");
}

TEST(Folded, NestsBoxesAndDropsParenthesesAroundOneState) {
  EXPECT_EQ(folded(support::counterModel(2) + "spec s: EF @hi.lo.i;"),
            "i, lo.(i, lo.(i, z), hi.(i, z), z), hi.(i, lo.i)");
}

TEST(Folded, MarksALoopThatStartsInsideABox) {
  EXPECT_EQ(
      folded("machine In { entry a; state \"b c\", d; a -> \"b c\"; \"b c\" -> d; d -> \"b c\"; }"
             "machine M { entry s; box x : In; s -> x; } spec s: EG true;"),
      "s, x.a, loop { x.(\"b c\", d) }");
  EXPECT_EQ(folded("machine M { entry a; state b; a -> b; b -> a; } spec s: EG true;"),
            "loop { a, b }");
}

TEST(Folded, AccountsForEveryStepAtEveryBudget) {
  const Checked checked(support::counterModel(4) + "spec s: EF @z;");
  for (std::size_t maxNames = 0; maxNames < 120; ++maxNames) {
    const std::string text = checker::printFolded(checked.story(), maxNames);
    const std::size_t gap = text.find("... ");
    const auto commas = std::count(text.begin(), text.end(), ',');
    EXPECT_EQ(commas + (gap == std::string::npos ? 1 : std::stoi(text.substr(gap + 4))), 62)
        << text;
    EXPECT_EQ(std::count(text.begin(), text.end(), '('), std::count(text.begin(), text.end(), ')'));
    EXPECT_THAT(text, testing::AllOf(StartsWith("i, "), EndsWith(", z")));
  }
}

TEST(Folded, StaysShortForAstronomicalLengthsAndDepths) {
  EXPECT_THAT(folded(support::counterModel(1000) + "spec s: EF @z;"),
              HasSubstr("... about 4.3e301 steps ..."));
  const std::string deep = folded(support::counterModel(1000) + "spec s: EF (@hi & tick);");
  EXPECT_THAT(deep, HasSubstr("hi.lo.lo.lo.<"));
  EXPECT_LT(deep.size(), 400U);
}

}  // namespace
}  // namespace gradus::report
