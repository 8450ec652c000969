#include "gradus/testing/simulation.hpp"

#include <gmock/gmock.h>

#include "gradus/support/programs.hpp"

namespace gradus::simulation {
namespace {

class Simulate : public testing::Test {
 protected:
  using Kind = Simulation::Reply::Kind;

  std::string say(std::string_view line, Kind expected = Kind::Answer) {
    const Simulation::Reply reply = simulation_.respond(line);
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
  Simulation simulation_{system_, 1};
};

TEST_F(Simulate, TakesAChoiceByNumberOrByEvent) {
  const std::string inside =
      "step 2: w.a {p, q}  on go emit x\n"
      "  1) w.b  on back when t > 2\n"
      "  2) done  on stop when t < 1\n";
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
  say("back");
  EXPECT_THAT(say(":back"), testing::StartsWith("step 1: i\n"));
  say("q", Kind::Quit);
}

TEST_F(Simulate, StaysWhereItIsAfterAMistake) {
  EXPECT_THAT(say("twice", Kind::Mistake), testing::HasSubstr("choose 3 or 4"));
  EXPECT_THAT(say("\x1b[2J", Kind::Mistake), testing::StartsWith("'\\x1b[2J' is not offered in i"));
  for (const char* line : {"0", "5", "stop", "back"}) say(line, Kind::Mistake);
  EXPECT_EQ(say("trace"), "step 1: i\n");
}

TEST_F(Simulate, SaysWhenTheGuardsForbidTheWalk) {
  say("go");
  say("back");
  EXPECT_THAT(say("trace"), testing::HasSubstr("this walk can be timed"));
  EXPECT_THAT(say("stop"), testing::HasSubstr("this walk cannot be timed"));
}

TEST_F(Simulate, ReachesEveryChoiceAtRandom) {
  std::set<std::string> reached;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Simulation walk(system_, seed);
    ASSERT_TRUE(walk.stepAtRandom());
    reached.insert(support::printActive(system_, walk.state()));
  }
  EXPECT_THAT(reached, testing::ElementsAre("done", "i", "stuck", "w.a"));
}

}  // namespace
}  // namespace gradus::simulation
