// Which traces are chosen, and in what order.
#include <gmock/gmock.h>

#include "fixture.hpp"

namespace gradus::checker {
namespace {

using testing::ElementsAre;

TEST(Traces, TakeOtherRoutesBeforeLaps) {
  Fixture f(R"(
    machine Routes {
      entry a; state b, c, c2, d, d2, d3; final e {bad};
      a -> a; a -> b; b -> e; a -> c; c -> c2; c2 -> e; a -> d; d -> d2; d2 -> d3; d3 -> e;
    }
    spec s: AG !bad;)");
  EXPECT_THAT(f.traces(4), ElementsAre("a b e", "a c c2 e", "a d d2 d3 e", "a a b e"));
}

TEST(Traces, ShowNewStepsBeforeRecombiningOldOnes) {
  Fixture f(R"(
    machine M {
      entry s; state a, b, m, c, d, x, x2, x3, x4; final e;
      s -> a; s -> b; a -> m; b -> m; m -> c; m -> d; c -> e; d -> e;
      s -> x; x -> x2; x2 -> x3; x3 -> x4; x4 -> e;
    }
    spec s: EF @e;)");
  EXPECT_THAT(f.traces(9),
              ElementsAre("s a m c e", "s b m c e", "s a m d e", "s x x2 x3 x4 e", "s b m d e"));
}

TEST(Traces, GoPastTheFirstGoalOnlyToStayDistinct) {
  Fixture f("machine M { entry a {p}; final b {p}, c {p}; a -> b; a -> c; } spec s: E>1 F p;");
  EXPECT_THAT(f.traces(1), ElementsAre("a"));
  EXPECT_THAT(f.traces(5), ElementsAre("a b", "a c"));
}

TEST(Traces, StartWithTheShortestAlsoWhenOneHadToGoOn) {
  Fixture f(R"(
    machine M {
      entry a; state b {p}, c, d; final x {p}, y {p}, z {p};
      a -> b; b -> c; c -> x; c -> y; a -> d; d -> z;
    }
    spec s: EF p;)");
  EXPECT_THAT(f.traces(2), ElementsAre("a b", "a d z"));
  EXPECT_EQ(f.traces(3).at(0), "a d z");
}

TEST(Traces, LeaveALoopOnLaterLaps) {
  Fixture f("machine M { entry a; final b; a -> a; a -> b; } spec s: EG true;");
  EXPECT_THAT(f.traces(4), ElementsAre("[a]", "a [b]", "a a [b]", "a a a [b]"));
}

TEST(Traces, StartALoopAsEarlyAsItCan) {
  Fixture f(R"(
    machine In { entry i; state w {p}; exit z; i -> w; w -> z; }
    machine Top { entry s; box b : In; s -> b; b.z -> s; }
    spec s: AG (p -> AF false);)");
  const SpecResult result = f.check("s");
  EXPECT_EQ(f.print(result.evidence.at(0).traces.at(0).then.at(0).traces.at(0).path),
            "[b.w b.z s b.i]");
}

TEST(Traces, PartWhereTheyFirstDiffer) {
  Fixture f("machine M { entry a; final b; a -> a; a -> b; } spec s: EG true;");
  const std::vector<Trace> traces = f.check("s", {.traces = 4}).evidence.at(0).traces;
  EXPECT_EQ(partingOffset(traces[0].path, traces[3].path), Natural(3));
  EXPECT_EQ(partingOffset(traces[2].path, traces[1].path), Natural(1));
  EXPECT_EQ(partingOffset(traces[0].path, traces[0].path), std::nullopt);
}

TEST(Traces, PreferOneThatCanBeTimed) {
  Fixture f(R"(
    machine M {
      clock t, total; entry a; state b; final bad;
      a -> bad when total > 3 & t < 1; a -> b when t <= 1 reset t; b -> a when t <= 1 reset t;
    }
    spec s: AG !@bad;)");
  EXPECT_THAT(f.traces(1), ElementsAre("a b a b a bad"));
  EXPECT_EQ(f.check("s", {.traces = 1}).evidence[0].traces[0].timing, Feasibility::Feasible);
}

TEST(Traces, TakeAsManyLapsAsAGuardNeeds) {
  Fixture f(R"(
    machine M {
      clock t, total; entry a; state b, c; final bad;
      a -> b when t <= 1 reset t; a -> c when t <= 1 reset t; b -> a when t == 0; c -> a when t == 0;
      a -> bad when total >= 600 & t == 0;
    }
    spec s: AG !@bad;)");
  const Trace trace = f.check("s", {.traces = 1}).evidence.at(0).traces.at(0);
  EXPECT_EQ(trace.timing, Feasibility::Feasible);
  EXPECT_EQ(trace.path.length(), 1202);
}

TEST(Traces, GoPastAGoalWhoseExplanationCannotBeTimed) {
  Fixture f(R"(
    machine M {
      clock t; entry a; state b {p}, c {p}; final bad;
      a -> b when t > 2; b -> bad when t < 1; b -> c reset t; c -> bad when t < 1;
    }
    spec s: AG (p -> AX !@bad);)");
  EXPECT_THAT(f.traces(1), ElementsAre("a b c"));
}

TEST(Traces, KeepThePartThatCanBeTimedWhenTheyMustGoOn) {
  Fixture f(R"(
    machine M {
      clock t; entry a; state b {bad}; final c {bad}, d {bad};
      a -> b when t > 2; b -> c when t < 1; b -> d when t < 1;
    }
    spec one: AG !bad;
    spec two: A<=1 G !bad;)");
  const Evidence one = f.check("one").evidence.at(0);
  ASSERT_EQ(one.traces.size(), 2U);
  EXPECT_EQ(one.traces[0].timing, Feasibility::Infeasible);
  EXPECT_EQ(f.print(one.traces[0].timedPart.at(0).path), "a b");
  EXPECT_EQ(one.traces[0].timedPart[0].schedule.at(1).time, Time(21, 1));
  EXPECT_EQ(one.standing, Standing::Sound);
  EXPECT_EQ(f.check("two").evidence.at(0).standing, Standing::InDoubt);
}

TEST(Traces, NeedNoExplanationThatTheValueCanDoWithout) {
  Fixture f(R"(
    machine M {
      clock t; entry a; state b; final c, d; a -> b when t > 2; b -> c when t < 1; b -> d;
    }
    spec atom: AG !(EX @c | @b);
    spec other: AG !(EX @c | EX @d & @b);
    spec few: EF (@b & !E>1 X @c);
    spec both: AG !(EX @c & @b);)");
  for (const char* spec : {"atom", "other", "few"}) {
    const Trace trace = f.check(spec, {.traces = 1}).evidence.at(0).traces.at(0);
    EXPECT_EQ(trace.timing, Feasibility::Feasible) << spec;
    EXPECT_EQ(trace.then.at(0).standing, Standing::Aside) << spec;
  }
  EXPECT_EQ(f.check("both").evidence.at(0).standing, Standing::InDoubt);
}

TEST(Traces, AreInDoubtWhicheverExplanationCannotBeTimed) {
  Fixture f(R"(
    machine M {
      clock t; entry a; state b; final c, d; a -> b when t > 2; b -> c when t < 1; b -> d;
    }
    spec first: EF (EX @c & EX @d);
    spec second: EF (EX @d & EX @c);
    spec deep: AG (AX !@d | !EF (EX @d & EX @c));)");
  for (const char* spec : {"first", "second", "deep"}) {
    const Evidence evidence = f.check(spec).evidence.at(0);
    EXPECT_EQ(evidence.traces.at(0).timing, Feasibility::Infeasible) << spec;
    EXPECT_EQ(evidence.standing, Standing::InDoubt) << spec;
  }
}

TEST(Traces, RaiseNoDoubtAboutAVerdictThatDoesNotRestOnThem) {
  Fixture f(R"(
    machine M { clock t; entry a; state b; final c; a -> b when t > 2; b -> c when t < 1; }
    spec s: E>1 F @c;)");
  EXPECT_EQ(f.check("s").evidence.at(0).standing, Standing::Sound);
}

TEST(Traces, StayWhenNoneCanBeTimed) {
  Fixture f(R"(
    machine M { clock t; entry a; state b; final bad; a -> b when t > 2; b -> bad when t < 1; }
    spec s: AG !@bad;)");
  const Trace trace = f.check("s").evidence.at(0).traces.at(0);
  EXPECT_EQ(trace.timing, Feasibility::Infeasible);
  EXPECT_EQ(trace.conflicts.size(), 2U);
}

TEST(Traces, AreTimedTogetherWithTheirExplanation) {
  Fixture f(R"(
    machine M {
      clock t, total; entry a; state b; final soon, late;
      a -> b reset t; b -> late when total > 5 & t < 1; b -> soon when total < 1;
    }
    spec s: EF (@b & EX @late & EX @soon);)");
  const Trace trace = f.check("s").evidence.at(0).traces.at(0);
  const Trace& late = trace.then.at(0).traces.at(0);
  const Trace& soon = trace.then.at(1).traces.at(0);
  EXPECT_GT(trace.schedule.at(1).time, Time(4, 0));
  EXPECT_EQ(late.schedule.at(0).time, trace.schedule.at(1).time);
  EXPECT_TRUE(late.approach.empty());
  ASSERT_EQ(soon.approach.size(), 2U);
  EXPECT_EQ(soon.approach[1].time, Time());
}

TEST(Traces, TooLongToSolveAreOfUnknownTiming) {
  const std::string top = "machine Top { clock t; entry s; box c : L20; final e; s -> c; c.z -> e ";
  const auto timing = [&](const std::string& guard) {
    Fixture f(counter(20) + top + guard + "; } spec s: EF @e;");
    return f.check("s").evidence.at(0).traces.at(0).timing;
  };
  EXPECT_EQ(timing("when t > 1"), Feasibility::Unknown);
  EXPECT_EQ(timing(""), Feasibility::Untimed);
}

}  // namespace
}  // namespace gradus::checker
