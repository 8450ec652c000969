// Replay and simulation of data, regions and deadlines.
#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "gradus/oracle/random_model.hpp"
#include "gradus/support/walks.hpp"
#include "gradus/testing/dialogue.hpp"
#include "replaying.hpp"

namespace gradus::replay {
namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

constexpr const char* kTill = R"(
  enum Msg { sold, void }
  var open : bool = false;
  channel link : Msg size 2;
  machine Sale {
    var paid : 0..3 = 0;
    entry Wait;
    Wait -> Wait for coin in 1..2 on insert[coin] do paid = paid + coin, open = true emit shown[paid];
    Wait -> Wait on buy when paid == 3 do paid = 0 send link(sold);
  }
  machine Till { entry Idle; box Busy : Sale; Idle -> Busy on start; })";

constexpr const char* kPair = R"(
  machine Side(n) { entry a; state b; enter a emit ready[n]; a -> b on go emit went[n]; b -> a on back[n]; }
  parallel Pair { box side[i in 0..1] : Side(i); })";

constexpr const char* kLamp = R"(
  machine Lamp { entry Off; state On, Fading;
    Off -> On on press; On -> On on press; On -> Fading after 2..3; Fading -> Off urgent emit dark; })";

TEST(Data, DecidesWhatALogMayDo) {
  EXPECT_THAT(replayed(kTill, "0 start\n1 insert[2]\n2 insert[1]\n3 buy"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(kTill, "0 start\n1 insert[2]\n3 buy"),
              HasSubstr("input buy at time 3\n  It could be in: Busy.Wait (open = true, link = [], "
                        "Busy.paid = 2)\n"));
  EXPECT_THAT(replayed(kTill, "0 start\n1 insert[2]\n1 shown[0]\n2 insert[1]\n2 shown[3]"),
              AllOf(HasSubstr("not allow output shown[3]"), HasSubstr("output shown[2], at 2\n")));
}

TEST(Data, IsHeldToTheValuesOfALog) {
  const std::string table =
      "time,event,paid,open,link\n0,start,0,False,[]\n1,insert[2],2.0,1,\n2,insert[1],3,,\n";
  EXPECT_THAT(replayed(kTill, table + "3,buy,0,true,[sold]"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(kTill, table + "3,buy,3,,"), HasSubstr("does not allow paid = 3 at time 3"));
  EXPECT_THAT(replayed(kTill, table + "3,buy,,,[void]"), HasSubstr("does not allow link = [void]"));
  const auto withValues = [](const std::string& values) {
    return replayed(kTill, R"({"time":0,"event":"start","values":)" + values + "}");
  };
  EXPECT_THAT(withValues(R"({"Busy.paid":0,"link":[],"open":false})"),
              StartsWith("The model allows the log (4 steps)"));
  EXPECT_THAT(withValues(R"({"link":["sold"]})"), HasSubstr("does not allow link = [sold]"));
  EXPECT_THAT(withValues(R"({"Bsy.paid":0})"), HasSubstr("no variable named"));
}

TEST(Data, AndTheStateOfARecordHoldAtOnce) {
  const std::string model = "machine M { var n : 0..1 = 0; entry a; state b; a -> b do n = 1; }";
  EXPECT_THAT(replayed(model, "time,state,n\n0,a,0\n0,b,1"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(model, "time,state,n\n0,a,1"), HasSubstr("does not allow n = 1"));
}

TEST(Data, IsHeldToTheValuesOfASuite) {
  const auto suite = [](const std::string& values) {
    return R"({"version":1,"tests":[{"steps":[{},{"event":"start"},{"event":"insert[1]","values":)" +
           values + "}]}]}";
  };
  EXPECT_THAT(replayed(kTill, suite(R"({"Busy.paid":1,"open":true,"link":[]})")),
              StartsWith("The model allows 1 of 1"));
  EXPECT_THAT(replayed(kTill, suite(R"({"Busy.paid":2})")),
              HasSubstr("does not allow a step (Busy.paid = 2)"));
}

TEST(Data, ThatGoesOutOfRangeIsAnErrorOfTheModel) {
  EXPECT_THAT(
      replayed(kTill, "0 start\n1 insert[2]\n2 insert[2]"),
      AllOf(StartsWith("f:3:1: error: the model goes out of range here: "), HasSubstr("paid")));
  EXPECT_THAT(
      replayed(
          kTill,
          R"({"version":1,"tests":[{"steps":[{},{"event":"start"},{"event":"insert[2]"},{"event":"insert[2]"}]}]})"),
      HasSubstr("error of test 1: the model goes out of range here"));
  EXPECT_THAT(
      replayed("machine M { var n : 0..1 = 0; entry a; a -> a do n = n + 1; a -> a on go; }",
               "1 go"),
      AllOf(StartsWith(kAllowed), HasSubstr("could also have gone out of range")));
  EXPECT_THAT(simulated(kTill, {"start", "insert[2]"}), HasSubstr("goes out of range: "));
  EXPECT_THAT(simulated(kTill, {"start", "insert[2]", "insert[2]"}),
              StartsWith("'insert[2]' goes out of range"));
}

TEST(Data, IsShownAsItChanges) {
  EXPECT_THAT(simulated(kTill, {"start", "insert[1]", "insert[1]"}),
              StartsWith("step 4: Busy.Wait  on insert[1] emit shown[1]  [Busy.paid = 2]\n"));
  EXPECT_EQ(simulated(kTill, {"start", "insert[1]", "values"}),
            "  open = true\n  link = []\n  Busy.paid = 1\n");
}

TEST(Regions, TakeAnInputTogetherAndGiveTheirOutputsInOrder) {
  const std::string start = "0 ready[0]\n0 ready[1]\n1 go\n";
  EXPECT_THAT(
      replayed(kPair,
               start + "1 went[0]\n1 went[1]\n2 back[1]\n2 ready[1]\n2 @side[1].a\n2 @side[0].b"),
      StartsWith(kAllowed));
  EXPECT_THAT(replayed(kPair, start + "1 went[1]"), StartsWith("f:4:1"));
  EXPECT_THAT(replayed(kPair, "1 go\n2 back[1]\n2 ready[1]"), StartsWith("f:1:1"));
  EXPECT_THAT(replayed(kPair, R"({"time":1,"event":"go","active":[["side[0]","b"],"side[1].a"]})"),
              HasSubstr("step 3: the model does not allow state"));
  EXPECT_THAT(replayed(kPair, "time,event,state\n1,go,\"side[0].b, side[1].b\""),
              StartsWith(kAllowed));
}

TEST(Regions, AreNamedInTheChoicesThatMoveThem) {
  EXPECT_THAT(simulated(kPair, {"go"}),
              AllOf(HasSubstr("side[0].b | side[1].b"),
                    EndsWith("  2) side[1].a  on back[1] emit ready[1]\n")));
}

TEST(Deadlines, RejectATimeoutThatIsEarlyLateOrMissing) {
  EXPECT_THAT(replayed(kLamp, "1 press\n2 press\n5 dark"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(kLamp, "1 press\n2 press\n3.9 dark"),
              HasSubstr("output dark, from 4 up to 5\n"));
  EXPECT_THAT(replayed(kLamp, "1 press\n4.1 dark"),
              AllOf(HasSubstr("at time 4.1: a step was due by 4\n"), HasSubstr("--tolerance 0.1")));
  EXPECT_THAT(replayed(kLamp, "1 press\n4.1 dark", {.tolerance = checker::Time(1, 1)}),
              StartsWith(kAllowed));
  EXPECT_THAT(replayed(kLamp, "1 press\n9 press", {.allOutputs = true}),
              HasSubstr("a step was due by 4"));
  EXPECT_THAT(replayed(kLamp, "1 press\n9 @On"), HasSubstr("does not allow state On"));
  EXPECT_THAT(
      replayed(kLamp,
               R"({"version":1,"tests":[{"steps":[{},{"event":"press","time":1},{"time":4.5}]}]})"),
      HasSubstr("Fading, from 3 up to 4\n"));
}

TEST(Deadlines, StopTheSimulatorsTime) {
  EXPECT_EQ(simulated(kLamp, {"press", "wait 1"}),
            "  time 1; a step is due by 3\n"
            "  1) On  on press  (from 1 up to 3)\n"
            "  2) Fading  after 2..3  (from 2 up to 3)\n");
  EXPECT_EQ(simulated(kLamp, {"press", "wait 3.1"}),
            "a step is due by time 3, so the longest wait is 3");
  EXPECT_THAT(simulated(kLamp, {"press", "2", "wait 0.1"}), EndsWith("the longest wait is 0"));
}

/// The inputs and outputs of a run and, at every third step, its active nodes.
std::string logOfRun(const simulation::Simulator& simulator) {
  const checker::System& system = simulator.system();
  std::string log;
  simulator.forEachStep([&](const simulation::Simulator& at) {
    const std::string time = at.now().str();
    const std::optional<checker::Move>& move = at.last().move;
    if (move && move->input != ir::kNone)
      log += time + " ?" + system.program().print(move->input) + "\n";
    for (const checker::EventId output : move ? move->outputs : system.initialOutputs()) {
      log += time + " !" + system.program().print(output) + "\n";
    }
    for (const checker::Place& place : system.activeNodes(at.state())) {
      if (at.length() % 3 == 1) log += time + " @" + system.print(place) + "\n";
    }
  });
  return log;
}

TEST(RandomRuns, AreTimedWalksOfTheOracleAndReplay) {
  const oracle::SeedRange seeds = oracle::seedRange(30);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const std::string text = oracle::randomModel(seed, {.timed = true,
                                                        .specs = 0,
                                                        .data = seed % 2 == 0,
                                                        .charts = seed % 3 != 0,
                                                        .deadlines = seed % 5 != 0});
    const checker::System system = support::systemOf(support::compileProgram(text), "Top");
    simulation::Dialogue dialogue(system, seed);
    for (std::uint64_t step = 0; step < 10; ++step) {
      if ((seed + step) % 3 == 0) dialogue.respond(":wait 0.5");
      dialogue.stepAtRandom();
    }
    if (dialogue.simulator().isTimed()) {
      ASSERT_EQ(support::timedWalkProblem(system, dialogue.simulator().steps()), "") << text;
    }
    const std::string log = logOfRun(dialogue.simulator());
    const Result result =
        replay(system.sharedProgram(), log, {.root = system.root(), .allOutputs = seed % 4 != 0});
    ASSERT_EQ(result.verdict, Verdict::Allowed) << renderText("f", result) << log << text;
  }
}

}  // namespace
}  // namespace gradus::replay
