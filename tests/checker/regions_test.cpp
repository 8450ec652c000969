// Parallel regions, and the paths that fairness leaves.
#include <gmock/gmock.h>

#include "fixture.hpp"

namespace gradus::checker {
namespace {

using ::testing::ElementsAre;
using ::testing::SizeIs;

std::string philosophers(int seats) {
  return fmt::format("const N = {};", seats) + R"(
    var fork[N] : bool = false;
    machine P(i) { entry Think; state Left, Eat;
      Think -> Left when !fork[i] do fork[i] = true;
      Left -> Eat when !fork[(i + 1) % N] do fork[(i + 1) % N] = true;
      Eat -> Think do fork[i] = false, fork[(i + 1) % N] = false; }
    parallel Table { box seat[i in 0..N - 1] : P(i); }
    spec live: AG !deadlock;)";
}

TEST(Regions, TwoThreadsFindTheSameStatesAndTracesEachTime) {
  Fixture f(philosophers(11));
  EXPECT_EQ(f.checker.stateCount(f.system().root()), Natural(16238));
  const std::vector<std::string> traces = f.traces(3);
  EXPECT_THAT(traces, SizeIs(3));
  EXPECT_EQ(Fixture(philosophers(11)).traces(3), traces);
}

TEST(Regions, AParallelBoxDoesNotFlattenWhatLiesAroundIt) {
  Fixture f(
      "machine Step { entry i; exit z; i -> z; }"
      "parallel Both { box l : Step; box r : Step; }" +
      tower(200, "entry box both : Both; exit z; both.done -> z;",
            "entry i; exit z; box lo : L{1}; box hi : L{1}; i -> lo; lo.z -> hi; hi.z -> z;") +
      "spec ends: AF @z; spec orders for L2: EF @z;");
  EXPECT_EQ(f.check("ends", {.limits = {.memory = 20U << 20U}}).verdict, Verdict::Holds);
  EXPECT_EQ(f.check("orders").evidence.at(0).count, Count(16));
}

TEST(Regions, OtherTransitionsComeBeforeOtherOrders) {
  Fixture f(R"(
    machine Step { entry i; exit z; i -> z; }
    machine Choice { entry i; state far, farther; exit z; i -> z; i -> far; far -> farther; farther -> z; }
    parallel All { box a : Step; box b : Step; box c : Choice; }
    spec s: EF (@a.z & @b.z & @c.z);)");
  EXPECT_THAT(f.traces(2).at(1), ::testing::HasSubstr("c.farther"));
}

TEST(Paths, AnUnreachableVertexNamesAPathThatLeadsToIt) {
  Fixture f(R"(machine In { entry final a; final b; }
               machine Top { entry box x : In; state far; far -> x.b; })");
  const ir::Diagnostic warning = f.checker.warnings().value().at(0);
  EXPECT_THAT(warning.message, ::testing::HasSubstr("`b`"));
  EXPECT_EQ(warning.notes.at(0).message, "this leads to it, but is never taken");
}

TEST(Fairness, AFairTransitionIsTakenIfItIsOfferedAgainAndAgain) {
  const auto verdict = [](std::string_view mark) {
    return Fixture(
               fmt::format("machine M {{ entry a; state b; final z; a -> b; b -> a; a -> z {}; }}"
                           "spec s: AF @z;",
                           mark))
        .check("s")
        .verdict;
  };
  EXPECT_EQ(verdict(""), Verdict::Fails);
  EXPECT_EQ(verdict("fair"), Verdict::Holds);
}

TEST(Fairness, AFairRegionMovesOnlyIfItAlwaysCan) {
  const auto verdict = [](std::string_view condition) {
    return Fixture(fmt::format(R"(var open : bool = false;
                                  machine Door {{ entry a; a -> a do open = !open; }}
                                  machine Guest {{ entry out; final in; out -> in when {}; }}
                                  parallel P {{ box door : Door; fair box guest : Guest; }}
                                  spec s: AF @guest.in;)",
                               condition))
        .check("s")
        .verdict;
  };
  EXPECT_EQ(verdict("open | !open"), Verdict::Holds);
  EXPECT_EQ(verdict("open"), Verdict::Fails);
}

constexpr std::string_view kTwice =
    "entry i; exit z; box lo : L{1}; box hi : L{1}; i -> lo; lo.z -> hi; hi.z -> z;";

TEST(Fairness, ABoxThatNoPathComesBackToStaysShared) {
  Fixture f(tower(200, "clock t; entry i; exit z; i -> i; i -> z when t < 1 fair;", kTwice) +
            "spec s: AF @z;");
  const SpecResult result = f.check("s", {.limits = {.memory = 20U << 20U}});
  EXPECT_EQ(result.verdict, Verdict::Holds);
  EXPECT_THAT(result.fairWithClock, SizeIs(1));
}

TEST(Actions, ALeaveActionFlattensNothingThatOnlyExitsLeave) {
  Fixture f("var n : 0..2 = 0;" +
            tower(200, "entry i; exit z; i -> z; leave z do n = (n + 1) % 3;", kTwice) +
            "spec s: AF (@z & n == 1);");
  EXPECT_EQ(f.check("s", {.limits = {.memory = 20U << 20U}}).verdict, Verdict::Holds);
}

TEST(Fairness, AFairLoopDoesEveryDuty) {
  Fixture f(R"(machine M { entry hub; state l, r;
                 hub -> l fair; hub -> r fair; l -> hub; r -> hub; }
               spec s: EG true;)");
  EXPECT_THAT(f.traces(1), ElementsAre(::testing::AnyOf("[hub l hub r]", "[hub r hub l]")));
}

TEST(Fairness, APassThatRestsOnAFairClockGuardSaysSo) {
  Fixture f(R"(machine M { clock t; entry a; final z; a -> a; a -> z when t < 3 fair; }
               spec rests: AF @z; spec free: EF @z;)");
  EXPECT_THAT(f.check("rests").fairWithClock, SizeIs(1));
  EXPECT_THAT(f.check("free").fairWithClock, SizeIs(0));
}

TEST(Assumptions, APassThatRestsOnAnInputNamesIt) {
  const auto assumed = [](std::string_view more) {
    Fixture f(
        fmt::format("machine M {{ entry a; state wait; final z; a -> wait; wait -> z on ack; {} }}"
                    "spec s: AF @z;",
                    more));
    std::vector<std::string> texts;
    for (const AssumedInput& wait : f.check("s").assumedInputs) {
      texts.push_back(f.system().print(wait.node) + " " + f.program->nameOf(wait.inputs.at(0)));
    }
    return texts;
  };
  EXPECT_THAT(assumed(""), ElementsAre("wait ack"));
  EXPECT_THAT(assumed("wait -> z after 5;"), ElementsAre());
}

}  // namespace
}  // namespace gradus::checker
