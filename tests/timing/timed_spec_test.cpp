// Timed specs on models small enough to work out by hand.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <stop_token>
#include <string>
#include <vector>

#include "gradus/engine/checker.hpp"
#include "gradus/engine/steps.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::checker {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

SpecResult checkFirst(const std::string& source, const CheckOptions& options = {}) {
  const support::SharedProgram program = support::compileProgram(source);
  return Checker(program).check(program->model().specs.at(0), options);
}

SpecResult checkTimed(const std::string& model, const std::string& formula,
                      const CheckOptions& options = {}) {
  return checkFirst(model + " timed spec s: " + formula + ";", options);
}

std::string machineOf(const std::string& transitions) {
  return "clock x; var n : 0..3 = 0; machine M { entry a; state b, c, d;" + transitions + "}";
}

/// `a@0 b@2`
std::string storyOf(const Trace& trace) {
  std::string text;
  for (const Step& step : stepsOf(trace, 0, SIZE_MAX)) {
    text +=
        fmt::format("{}{}@{}", text.empty() ? "" : " ",
                    support::printActive(trace.path.system(), step.state), step.time.value().str());
  }
  return text;
}

/// `holds`, `holds at worst 3` or `fails: a@0 b@2 until 2.1`.
std::string outcomeOf(const std::string& model, const std::string& formula) {
  const SpecResult result = checkTimed(model, formula, {.traces = 1});
  std::string text = nameOf(result.verdict);
  if (result.tightestBound) text += " at worst " + result.tightestBound->str();
  for (const Trace& trace : result.evidence.at(0).traces) {
    text += ": " + storyOf(trace) + " until " + trace.endTime.value().str();
  }
  return text;
}

std::vector<std::string> timeStopsIn(const std::string& model) {
  const std::vector<ir::Diagnostic> warnings =
      Checker(support::compileProgram(model)).warnings().value();
  std::vector<std::string> messages;
  for (const ir::Diagnostic& warning : warnings) {
    if (warning.code == ir::codes::kTimeStops) messages.push_back(warning.message);
  }
  return messages;
}

std::string fischer(int size, int write, int wait) {
  return fmt::format(R"(var id : 0..{0} = 0;
    machine Process(me) {{
      clock x; entry Idle; state Request, Wait, Critical;
      Idle -> Request when id == 0;
      Request -> Wait after 0..{1} do id = me reset x;
      Wait -> Request when id == 0;
      Wait -> Critical when id == me & x > {2};
      Critical -> Idle do id = 0;
    }}
    parallel Lock {{ box p[i in 1..{0}] : Process(i); }}
    timed spec exclusive: AG !(@p[1].Critical & @p[2].Critical);)",
                     size, write, wait);
}

TEST(TimedSpec, HonoursGuards) {
  const std::string model = machineOf("a -> b when x >= 10; b -> c when x < 5;");
  EXPECT_EQ(outcomeOf(model, "AG !@c"), "holds");
  EXPECT_EQ(outcomeOf(model, "EF @c"), "fails");
  EXPECT_EQ(outcomeOf(model, "EF @b"), "holds: a@0 b@10 until 10");
}

TEST(TimedSpec, LetsOnlyADeadlineForceAStep) {
  const std::string formula = "AF @b within 5";
  EXPECT_EQ(outcomeOf(machineOf("a -> b when x == 2;"), formula), "fails: a@0 until 5.1");
  EXPECT_EQ(outcomeOf(machineOf("a -> b on go;"), formula), "fails: a@0 until 5.1");
  EXPECT_EQ(outcomeOf(machineOf("a -> b after 1..3.5;"), formula), "holds at worst 3.5");
  EXPECT_EQ(outcomeOf(machineOf("a -> b after 5;"), formula), "holds at worst 5");
  EXPECT_EQ(outcomeOf(machineOf("a -> b urgent;"), formula), "holds at worst 0");
}

TEST(TimedSpec, LetsTheEarlierDeadlineWin) {
  EXPECT_EQ(outcomeOf(machineOf("a -> b after 2; a -> c after 3;"), "EF @c"), "fails");
  EXPECT_EQ(outcomeOf(machineOf("a -> b after 2; a -> c after 2..3;"), "EF @c"),
            "holds: a@0 c@2 until 2");
}

TEST(TimedSpec, RestartsATimerOnALoop) {
  EXPECT_EQ(outcomeOf(machineOf("a -> b after 2; a -> a on poke;"), "AF @b within 3"),
            "fails: a@0 a@1.1 until 3.1");
}

TEST(TimedSpec, MissesADeadlineThatIsNotReady) {
  const auto opening = [](const char* when) {
    return fmt::format(R"(var open : bool = false;
      machine Gate {{ entry shut; final up; shut -> up after {} do open = true; }}
      machine Car {{ entry waits; final gone; waits -> gone after 2 when open; }}
      parallel Both {{ box gate : Gate; box car : Car; }})",
                       when);
  };
  EXPECT_EQ(outcomeOf(opening("1..2"), "AF @car.gone within 9"), "holds at worst 2");
  EXPECT_EQ(outcomeOf(opening("3"), "EF @car.gone"), "fails");
  EXPECT_EQ(outcomeOf(opening("1..3"), "AF @car.gone within 9"),
            "fails: gate.shut, car.waits@0 gate.up, car.waits@2.1 until 9.1");
}

TEST(TimedSpec, TimesABoxFromItsEntryAndAnExitFromItsOwn) {
  const auto leaving = [](const std::string& source) {
    return "machine In { entry i; exit z; i -> z after 2; }"
           "machine Mid { entry m; box in : In; m -> in after 1; }"
           "machine Out { entry box mid : Mid; final over; " +
           source + " -> over after 4; }";
  };
  EXPECT_EQ(outcomeOf(leaving("mid.*"), "AF @over within 9"), "holds at worst 4");
  EXPECT_EQ(outcomeOf(leaving("mid.in.*"), "AF @over within 9"), "holds at worst 5");
  EXPECT_EQ(outcomeOf(leaving("mid.in.z"), "AF @over within 9"), "holds at worst 7");
}

TEST(TimedSpec, ResetsClocksInActions) {
  const std::string steps = "a -> b after 3; b -> c when x < 1;";
  EXPECT_EQ(outcomeOf(machineOf(steps), "EF @c"), "fails");
  EXPECT_EQ(outcomeOf(machineOf(steps + "leave a reset x;"), "EF @c"),
            "holds: a@0 b@3 c@3 until 3");
}

TEST(TimedSpec, LetsARegionStayPutOnlyWhileItsGuardIsFalse) {
  const std::string model = R"(clock x;
    machine Any { entry a; final b; a -> b on go; }
    machine Early { entry a; final b; a -> b on go when x <= 4; }
    parallel Both { box any : Any; box early : Early; })";
  EXPECT_EQ(outcomeOf(model, "EF (@any.b & @early.a)"),
            "holds: any.a, early.a@0 any.b, early.a@4.1 until 4.1");
}

TEST(TimedSpec, ComparesClocksWhileTimePasses) {
  const std::string model =
      "machine Door { clock t; entry open; exit shut; open -> shut after 30; }"
      "machine House { entry idle; box door : Door; idle -> door on push; door.shut -> idle "
      "urgent; }";
  EXPECT_EQ(outcomeOf(model, "AG door.t <= 30"), "holds");
  EXPECT_EQ(outcomeOf(model, "AG door.t < 30"), "fails: idle@0 door.open@0 until 30");
  EXPECT_EQ(outcomeOf(model, "EF (@idle & door.t > 0)"), "fails");
}

TEST(TimedSpec, FindsADeadlockThatOnlyTheClocksMake) {
  const auto closing = [](const std::string& first) {
    return machineOf(first + "b -> a when x < 10 reset x;");
  };
  EXPECT_EQ(outcomeOf(closing("a -> b;"), "AG !deadlock"), "fails: a@0 b@0 until 10");
  EXPECT_EQ(outcomeOf(closing("a -> b; b -> a when x >= 12;"), "AG !deadlock"), "holds");
  EXPECT_EQ(outcomeOf(closing("a -> b; b -> a after 3;"), "AG !deadlock"), "holds");
}

TEST(TimedSpec, CountsFromTheFirstUnansweredRequest) {
  const std::string model = machineOf(
      "a -> b on ask; b -> c after 2; c -> d on ask; c -> a after 1 emit reply;"
      "d -> a after 1 emit reply;");
  EXPECT_EQ(outcomeOf(model, "AG (on(ask) -> AF emit(reply) within 4)"), "holds at worst 4");
  const SpecResult late = checkTimed(model, "AG (on(ask) -> AF emit(reply) within 3)");
  EXPECT_EQ(late.evidence.at(0).traces.at(0).dueFrom, 1U);
}

TEST(TimedSpec, GivesABoundOfZeroForAnAnswerAtOnce) {
  EXPECT_EQ(outcomeOf(machineOf("a -> b;"), "AF @a within 1"), "holds at worst 0");
  EXPECT_EQ(outcomeOf(machineOf("a -> b;"), "AG (@b -> AF !@a within 1)"), "holds at worst 0");
}

TEST(TimedSpec, IsVacuousIfNoTimedRunMeetsItsCondition) {
  const std::string model = machineOf("a -> b after 1; a -> c after 2; c -> d;");
  EXPECT_EQ(checkTimed(model, "AG (@c -> AF @d within 1)").vacuous.size(), 1U);
  EXPECT_EQ(checkTimed(model, "AG (@c -> x < 1)").vacuous.size(), 1U);
  EXPECT_THAT(checkTimed(model, "AG (@b -> x >= 1)").vacuous, IsEmpty());
  EXPECT_THAT(checkTimed(model, "AG (@a -> AF @b within 1)").vacuous, IsEmpty());
}

TEST(TimedSpec, GivesDistinctTracesShortestFirst) {
  const SpecResult result = checkTimed(
      machineOf("a -> b on p; a -> c on q; a -> d after 1; b -> d after 2; c -> b urgent;"),
      "EF @d", {.traces = 5});
  std::vector<std::string> stories;
  for (const Trace& trace : result.evidence.at(0).traces) stories.push_back(storyOf(trace));
  EXPECT_THAT(stories, ElementsAre("a@0 d@1", "a@0 b@0 d@2"));
}

TEST(TimedSpec, IsExactWhereTheBoundsShareNoSmallTick) {
  const std::string model = machineOf("a -> b after 0.000000001; b -> c after 100000000000000;");
  EXPECT_EQ(outcomeOf(model, "AF @c within 100000000000001"),
            "holds at worst 100000000000000.000000001");
  EXPECT_EQ(checkTimed(model, "AF @c within 100000000000000").verdict, Verdict::Fails);
}

TEST(TimedSpec, IsOutOfRangeOnlyWhereTheClocksAllowTheStep) {
  const auto counting = [](const char* limit) {
    return machineOf(fmt::format("a -> b after 1; b -> a when x <= {} do n = n + 1;", limit));
  };
  EXPECT_EQ(outcomeOf(counting("3"), "AG !@c"), "holds");
  EXPECT_TRUE(checkTimed(counting("4"), "AG !@b").error);
  const SpecResult result = checkTimed(counting("4"), "EF @b");
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  const RangeError& error = result.error.value();
  EXPECT_EQ(error.diagnostic.code, ir::codes::kOutOfRange);
  EXPECT_EQ(error.move.value().firings.size(), 1U);
  EXPECT_EQ(storyOf(error.evidence.traces.at(0)), "a@0 b@1 a@1 b@2 a@2 b@3 a@3 b@4");
}

TEST(TimedSpec, TellsFischersProtocolFromABrokenOne) {
  EXPECT_EQ(checkFirst(fischer(3, 2, 2)).verdict, Verdict::Holds);
  EXPECT_EQ(checkFirst(fischer(3, 2, 1)).verdict, Verdict::Fails);
}

TEST(TimedSpec, KeepsAsManyZonesWhateverTheUnitOfTime) {
  // As many as TChecker's `covreach` stores.
  EXPECT_EQ(checkFirst(fischer(4, 2, 2)).zones, 220U);
  EXPECT_EQ(checkFirst(fischer(4, 2000, 2000)).zones, 220U);
}

TEST(TimedSpec, NeedsNoZonesForWhatNoPathReaches) {
  std::string model = "machine L0 { entry i; exit z; state lost; i -> z after 1; }";
  for (int level = 1; level <= 60; ++level) {
    model += fmt::format(
        "machine L{0} {{ entry box lo : L{1}; box hi : L{1}; exit z; lo.z -> hi; hi.z -> z; }}",
        level, level - 1);
  }
  const SpecResult always = checkTimed(model, "AG !@L0::lost");
  EXPECT_EQ(always.verdict, Verdict::Holds);
  EXPECT_EQ(always.zones, 0U);
  EXPECT_EQ(checkTimed(model, "EF @L0::lost").verdict, Verdict::Fails);
}

TEST(TimedSpec, IsUnknownWhenItsBudgetRunsOut) {
  const SpecResult small = checkFirst(fischer(7, 2, 2), {.limits = {.memory = 100'000}});
  EXPECT_EQ(small.verdict, Verdict::Unknown);
  EXPECT_EQ(small.exhaustion, Exhaustion::Memory);
  EXPECT_GT(small.reached.value().states, 10U);

  std::stop_source stop;
  stop.request_stop();
  const SpecResult stopped = checkFirst(fischer(7, 2, 2), {.limits = {.stop = stop.get_token()}});
  EXPECT_EQ(stopped.verdict, Verdict::Unknown);
  EXPECT_EQ(stopped.exhaustion, Exhaustion::Cancelled);
}

TEST(TimedSpec, KeepsItsVerdictIfItsTraceDoesNotFit) {
  const SpecResult result = checkTimed(machineOf("a -> a after 1;"), "AF @b within 2000",
                                       {.limits = {.memory = 1'000'000}});
  EXPECT_EQ(result.verdict, Verdict::Fails);
  EXPECT_TRUE(result.cut);
  EXPECT_THAT(result.evidence.at(0).traces, IsEmpty());
}

TEST(TimeStops, NamesItsLoop) {
  EXPECT_THAT(timeStopsIn(machineOf("a -> c after 1; b -> c urgent; c -> b after 0;")),
              ElementsAre(HasSubstr("`b -> c`, `c -> b`")));
}

TEST(TimeStops, IsNotGivenForALoopThatEndsOrMayTakeTime) {
  EXPECT_THAT(timeStopsIn(machineOf("a -> a urgent when n < 3 do n = n + 1;")), IsEmpty());
  EXPECT_THAT(timeStopsIn(machineOf("a -> b urgent; b -> a after 0..1;")), IsEmpty());
  EXPECT_THAT(timeStopsIn(machineOf("a -> b urgent; b -> a;")), IsEmpty());
  EXPECT_THAT(timeStopsIn(machineOf("a -> b after 1; a -> c after 2; c -> c urgent;")), IsEmpty());
}

TEST(TimeStops, IsACaveatOnWhatItMayHaveLetPass) {
  const std::string model = machineOf("a -> b after 1; b -> b urgent; b -> c when x > 1;");
  const SpecResult result = checkTimed(model, "AF @d within 5");
  EXPECT_EQ(result.verdict, Verdict::Holds);
  EXPECT_EQ(storyOf(result.timeStop.value()), "a@0 b@1");
  EXPECT_EQ(result.timeStop.value().path.loopAt(), Natural(1));
  EXPECT_TRUE(checkTimed(model, "AG !@c").timeStop);
  EXPECT_FALSE(checkTimed(model, "AG !@d").timeStop);
  EXPECT_FALSE(checkTimed(model, "EF @b").timeStop);
}

TEST(IdleTimeout, IsWhatACounterexampleWaitsBeside) {
  const auto adviceOn = [](const std::string& transitions) -> std::string {
    const SpecResult result = checkTimed(machineOf(transitions), "AF @b within 9");
    const std::optional<IdleTimeout>& idle = result.evidence.at(0).traces.at(0).idleTimeout;
    if (!idle) return "none";
    return fmt::format("{} {}", idle->firing.transition->number,
                       idle->after ? idle->after->str() : "at once");
  };
  EXPECT_EQ(adviceOn("a -> c; a -> b when x >= 5;"), "1 5");
  EXPECT_EQ(adviceOn("a -> c on ack; a -> b;"), "1 at once");
  EXPECT_EQ(adviceOn("a -> b on timeout when x > 3;"), "0 3");
  EXPECT_EQ(adviceOn("a -> b on ack; a -> a;"), "none");
  EXPECT_EQ(adviceOn("a -> b when x >= 20;"), "none");
}

TEST(PlainSpec, HasATimedVerdictIfItsTracesCannotBeTimed) {
  const std::string model = machineOf("a -> b when x >= 10; b -> c when x < 5;");
  const SpecResult safe = checkFirst(model + "spec s: AG !@c;");
  EXPECT_EQ(safe.verdict, Verdict::Fails);
  EXPECT_EQ(safe.timedVerdict, Verdict::Holds);
  const SpecResult possible = checkFirst(model + "spec s: EF @c;");
  EXPECT_EQ(possible.verdict, Verdict::Holds);
  EXPECT_EQ(possible.timedVerdict, Verdict::Fails);
  EXPECT_FALSE(checkFirst(model + "spec s: AG !@b;").timedVerdict);
  EXPECT_FALSE(checkFirst(model + "spec s: AG AX !@c;").timedVerdict);
}

TEST(PlainSpec, HasTracesThatObeyDeadlines) {
  const auto witnessIn = [](const std::string& transitions) {
    return checkFirst(machineOf(transitions) + "spec s: EF @c;").evidence.at(0).traces.at(0);
  };
  EXPECT_EQ(storyOf(witnessIn("a -> b; b -> d after 2; b -> c when x >= 5;")), "a@0 b@3 c@5");
  EXPECT_EQ(storyOf(witnessIn("a -> b; b -> d urgent; b -> c when x >= 5;")), "a@0 b@5 c@5");
  const Trace late = witnessIn("a -> b after 2; a -> c after 3;");
  EXPECT_EQ(late.timing, Feasibility::Infeasible);
  EXPECT_THAT(late.conflicts, testing::Contains(testing::Field(&Conflict::isDeadline, true)));
}

}  // namespace
}  // namespace gradus::checker
