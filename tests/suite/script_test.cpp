// The calls of generated tests, as the pytest format writes them.
#include <gmock/gmock.h>

#include "sample.hpp"

namespace gradus::suite {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Script, JoinsEventlessStepsAndRunsOnPastTheEnd) {
  EXPECT_THAT(Sample("a -> b on go emit p; b -> c emit q; c -> d emit r;", {0, 1}).calls(),
              ElementsAre("send, go, [[[d], [p, q, r]]]"));
}

TEST(Script, LooksJustBeforeATimeout) {
  EXPECT_THAT(Sample("a -> b when x > 2;", {0}).calls(),
              ElementsAre("advance to, 2, [[[a], []]]", "advance to, 2.1, [[[b], []]]"));
  EXPECT_THAT(Sample("a -> b when x >= 30;", {0}).calls(),
              ElementsAre("advance to, 29, [[[a], []]]", "advance to, 30, [[[b], []]]"));
}

TEST(Script, LeavesRoomForATimerThatFiredRightAfterAStrictBound) {
  EXPECT_THAT(Sample("a -> b when x > 2 reset x; b -> c when x > 2;", {0, 1}).calls(),
              ElementsAre("advance to, 2, [[[a], []]]", "advance to, 2.1, [[[b], []]]",
                          "advance to, 4, [[[b], []]]", "advance to, 4.2, [[[c], []]]"));
}

TEST(Script, ListsTheModelsOtherChoices) {
  EXPECT_THAT(Sample("a -> b on go; a -> c on go emit p;", {0}).calls(),
              ElementsAre("send, go, [[[b], []]], others=[[[c], [p]]]"));
  EXPECT_THAT(Sample("a -> b on go; b -> c on ack; b -> d;", {0, 2}).calls(),
              ElementsAre("send, go, [[[d], []]], others=[[[b], []]]"));
}

TEST(Script, LooksAtBothEndsOfAWindow) {
  EXPECT_THAT(Sample("a -> b when x >= 1 & x <= 3;", {0}).calls(),
              ElementsAre("advance to, 0.9, [[[a], []]]",
                          "advance to, 1, [[[b], []], [[a], []]], jumps=[2, 1]",
                          "advance to, 3, [[[b], []]]"));
  EXPECT_EQ(Sample("a -> b when x == 1;", {0}).calls().back(), "advance to, 1, [[[b], []]]");
}

TEST(Script, ExpectsNothingWhereTheWalkHasToWaitPastATimeout) {
  EXPECT_THAT(Sample("a -> b when x == 1; a -> c on go when x >= 5;", {1}).calls(),
              ElementsAre("advance to, 0.9, [[[a], []]]", "advance to, 1, [], others=[[[b], []]]"));
}

TEST(Script, LooksAtEachBeatOfAPeriodicTimer) {
  EXPECT_THAT(
      Sample("a -> a when x >= 5 reset x emit beat; a -> b on stop when y >= 12;", {1}).calls(),
      ElementsAre("advance to, 4.9, [[[a], []]]", "advance to, 5, [[[a], [beat]]]",
                  "advance to, 9.9, [[[a], []]]", "advance to, 10, [[[a], [beat]]]",
                  "advance to, 12, [[[a], []]]", "send, stop, [[[b], []]]"));
}

TEST(Script, FailsNothingWhereTheModelNeverRests) {
  EXPECT_THAT(Sample("a -> b on go; b -> c; c -> b;", {0}).calls(),
              ElementsAre("send, go, [], complete=False"));
}

TEST(Script, SaysWhenItCannotListEverything) {
  EXPECT_THAT(Sample("a -> b on go; b -> b emit p;", {0}).calls().back(),
              HasSubstr("complete=False"));
}

}  // namespace
}  // namespace gradus::suite
