#include "gradus/testing/dialogue.hpp"

#include <gmock/gmock.h>

#include <set>

#include "gradus/support/programs.hpp"
#include "replaying.hpp"

namespace gradus::simulation {
namespace {

class Simulate : public testing::Test {
 protected:
  using Kind = Dialogue::Reply::Kind;

  std::string say(std::string_view line, Kind expected = Kind::Answer) {
    const Dialogue::Reply reply = dialogue_.respond(line);
    EXPECT_EQ(reply.kind, expected) << reply.text;
    return reply.text;
  }

  support::SharedProgram program_ = support::compileProgram(R"(
    clock t;
    machine In { entry a {p}; state b; a -> b on back when t > 2; }
    machine Top { entry i; box w : In {q}; final done; state stuck;
                  i -> w on go emit x; i -> done on "go on"; i -> stuck on twice; i -> i on twice;
                  w.* -> done on stop when t < 1; })");
  checker::System system_ = support::systemOf(program_, "Top");
  Dialogue dialogue_{system_, 1};
};

TEST_F(Simulate, TakesAChoiceByNumberOrByEvent) {
  const std::string inside =
      "step 2: w.a {p, q}  on go emit x  (at 0)\n"
      "  time 0: t = 0\n"
      "  1) w.b  on back when t > 2  (after 2)\n"
      "  2) done  on stop when t < 1  (from 0 until before 1)\n";
  EXPECT_EQ(say("1"), inside);
  say("restart");
  EXPECT_EQ(say(" go\r"), inside);
}

TEST_F(Simulate, SaysWhyARunEnds) {
  EXPECT_THAT(say("\"go on\""), testing::EndsWith("the run ends here, as intended\n"));
  say("b");
  EXPECT_THAT(say("3"), testing::EndsWith("deadlock: no transition leaves this state\n"));
  say("", Kind::Mistake);
}

TEST_F(Simulate, PrefersAnEventToACommandUnlessAColonLeads) {
  say("go");
  EXPECT_THAT(say("back"), testing::StartsWith("step 3: w.b"));
  say(":back");
  EXPECT_THAT(say(":back"), testing::StartsWith("step 1: i\n"));
  say("q", Kind::Quit);
}

TEST_F(Simulate, StaysWhereItIsAfterAMistake) {
  EXPECT_THAT(say("twice", Kind::Mistake), testing::HasSubstr("choose 3 or 4"));
  EXPECT_THAT(say("\x1b[2J", Kind::Mistake), testing::StartsWith("'\\x1b[2J' is not offered in i"));
  for (const char* line : {"0", "5", "stop", "back"}) say(line, Kind::Mistake);
  EXPECT_EQ(say("trace"), "step 1: i\n");
}

TEST_F(Simulate, WaitsForATransitionAndRefusesOneThatIsPast) {
  say("go");
  EXPECT_THAT(say("back"),
              testing::EndsWith("(at 2.1)\n  time 2.1: t = 2.1\n"
                                "  1) done  on stop when t < 1  (not possible any more)\n"
                                "deadlock: the clocks allow no transition, now or later\n"));
  EXPECT_THAT(say("stop", Kind::Mistake), testing::HasSubstr("do not allow 'stop' at time 2.1"));
  say("random", Kind::Mistake);
}

TEST_F(Simulate, LetsTimePassAndTakesItBack) {
  say("go");
  EXPECT_THAT(say("wait 0.25"), testing::StartsWith("  time 0.25: t = 0.25\n"));
  EXPECT_THAT(say("w"), testing::StartsWith("  time 2.01: t = 2.01\n"));
  for (const char* line : {"wait", "wait -1", "wait soon"}) say(line, Kind::Mistake);
  say(":back");
  say("stop");
  EXPECT_THAT(say("trace"), testing::EndsWith("step 3: done  on stop when t < 1  (at 0.25)\n"));
}

TEST_F(Simulate, ReachesEveryChoiceAtRandom) {
  std::set<std::string> reached;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Dialogue walk(system_, seed);
    ASSERT_TRUE(walk.stepAtRandom());
    reached.insert(support::printActive(system_, walk.simulator().state()));
  }
  EXPECT_THAT(reached, testing::ElementsAre("done", "i", "stuck", "w.a"));
}

TEST(Dialogue, SaysNothingOfTimeWithoutClocks) {
  const std::string model = "machine M { entry a; state b; a -> b on go; b -> a; }";
  EXPECT_EQ(replay::simulated(model, {"go"}), "step 2: b  on go\n  1) a\n");
  EXPECT_THAT(replay::simulated(model, {"wait 1"}), testing::HasSubstr("is no command"));
}

TEST(Dialogue, LetsTheClocksChooseAmongTransitionsOnOneEvent) {
  const std::string model =
      "machine In { clock t; entry s; state u; s -> u on stop when t < 3; }"
      "machine M { entry a; box b : In; a -> b on go; b.* -> a on stop; }";
  EXPECT_THAT(replay::simulated(model, {"wait 1", "go"}),
              testing::EndsWith("  time 1: b.t = 0\n"
                                "  1) b.u  on stop when t < 3  (from 1 until before 4)\n"
                                "  2) a  on stop  (from 4 on)\n"));
  EXPECT_THAT(replay::simulated(model, {"go", "stop"}), testing::StartsWith("step 3: b.u"));
  EXPECT_THAT(replay::simulated(model, {"go", "wait 3", "stop"}), testing::StartsWith("step 3: a"));
}

TEST(Window, JoinsIntervalsThatTouch) {
  const auto at = [](std::uint64_t time) { return checker::Time(time, 0); };
  Window window;
  window.add({at(5), true, at(6), false});
  window.add({at(1), false, at(2), true});
  window.add({at(2), true, at(3), true});
  EXPECT_EQ(window.describe(),
            "from 1 until before 2 or after 2 until before 3 or after 5 up to 6");
  window.add({at(2), false, at(5), false});
  EXPECT_EQ(window.describe(), "from 1 up to 6");
}

}  // namespace
}  // namespace gradus::simulation
