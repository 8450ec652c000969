#include "gradus/output/narrator.hpp"

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "checked.hpp"
#include "gradus/support/files.hpp"

namespace gradus::report {
namespace {

using checker::Natural;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kLine =
    "machine M { entry a; state b {p}, c {p}; final d; a -> b; b -> c; c -> d on x; } spec s: ";

TEST(Focus, IsTheStepThatCompletesAFiniteExplanation) {
  const Checked checked(kLine + std::string("AG (p -> AX !@d);"));
  EXPECT_THAT(checked.lines(),
              ElementsAre("1. a", "2. b — p becomes true here",
                          "3. c — (p -> AX !@d) is false here — AX !@d is false: 1 counterexample",
                          "4. d on x — breaks here — @d is true here"));
}

TEST(Focus, BlamesTheWildcardOfThePaymentTerminal) {
  const std::string text = support::readFile(GRADUS_SOURCE_DIR "/examples/payment.shsm");
  const Checked checked(text + "spec again: AG (in_doubt -> AX !@Cancelled);");
  const checker::Story story(checked.evidence(), 0);
  const ir::Span place = placeOf(checked.system, story.steps(story.focus(), 1).at(0));
  EXPECT_EQ(text.substr(place.begin, place.end - place.begin), "Selling.* -> Cancelled on cancel");
  ASSERT_TRUE(story.trigger());
  EXPECT_EQ(printBriefly(checked.system, story.steps(story.trigger()->offset, 1).at(0).state),
            "Selling.Bank.Waiting");
}

TEST(Focus, IsTheStartOfTheWaitingOrOfTheLoop) {
  const auto focusOf = [](const std::string& formula) {
    const Checked checked(kLine + formula + ";");
    return checker::Story(checked.evidence(), 0).focus();
  };
  EXPECT_EQ(focusOf("AG (p -> AF @a)"), Natural(1));
  EXPECT_EQ(focusOf("AF false"), Natural(3));
  EXPECT_EQ(focusOf("EF (@b & EF @d)"), Natural(3));
  // The one witness is too few, so its end is no culprit.
  EXPECT_EQ(focusOf("AG (@b -> E>1 F @d)"), Natural(1));
}

TEST(Focus, ComesBeforeALapThatOnlyKeepsTracesDistinct) {
  const Checked checked(
      "machine M { entry idle; state run {moving}, jam, done; idle -> run; run -> jam; run -> done;"
      "jam -> idle; done -> idle; } spec s: AG (moving -> AF @done);");
  const checker::Story story(checked.evidence(), 0);
  ASSERT_EQ(checked.trace().path.length(), Natural(5));
  EXPECT_EQ(story.focus(), Natural(1));
  EXPECT_FALSE(story.isPadding(1));
  EXPECT_TRUE(story.isPadding(2));
  EXPECT_TRUE(story.isPadding(4));
  EXPECT_FALSE(story.isPadding(5));
  EXPECT_EQ(checked.lines().at(1),
            "2. run — breaks here — (moving -> AF @done) is false here — it goes on to step 5 only "
            "to stay distinct from other traces");
}

TEST(Narrator, ClosesALoopByTheMoveThatCanBeTimed) {
  const Checked checked(
      "machine M { clock t; entry a; state b; final d; a -> b when t > 5;"
      "b -> a on bad when t < 2; b -> a on good when t > 2; b -> d; } spec r: AF @d;");
  EXPECT_THAT(checked.lines().at(2), HasSubstr("goes back to step 1 on good when t > 2"));
}

TEST(Story, FindsANestedTraceOrNothing) {
  const Checked checked(kLine + std::string("AG (p -> AX !@d);"));
  const auto find = [&](const std::vector<std::uint32_t>& path) {
    return checker::Story::find(checked.result.evidence, path);
  };
  const auto nested = find({0, 0, 0, 0});
  ASSERT_TRUE(nested);
  EXPECT_EQ(nested->own().offset, Natural(2));
  EXPECT_EQ(nested->steps(0, 9).size(), 4U);
  EXPECT_FALSE(find({}) || find({0}) || find({1, 0}) || find({0, 0, 0, 1}));
}

}  // namespace
}  // namespace gradus::report
