// The text report, as the real program writes it.
#include "program.hpp"

namespace gradus::cli {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using Text = Program;

TEST_F(Text, TellsThePapersCounterexample) {
  const auto run = check({"retry.shsm"});
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(run.err, "");
  EXPECT_EQ(run.out,
            R"(fails   abort_after_fail     1 counterexample; none allowed        retry.shsm:31:6
  AG (@Try1.Fail -> AF @Abort)

  Counterexample 1: 9 steps
    Start, Try1.(Send, Wait, Timeout, Fail), Try2.(Send, Wait, Ack), Success (forever)
    step  time   state         via
       1     0   Start
       2     0   Try1.Send     on request reset total
       3     0   Try1.Wait     emit message reset t
       4   2.1   Try1.Timeout  when t > 2
       5   2.1   Try1.Fail     <- breaks here
                 ^ (@Try1.Fail -> AF @Abort) is false here
                   AF @Abort is false: 1 counterexample
       6   2.1   Try2.Send     when total < 10
       7   2.1   Try2.Wait     emit message reset t
       8   2.1   Try2.Ack      on ack
       9   2.1 | Success       emit delivered
               `-> stays here forever: @Abort never holds
    It can be timed: the last step is at time 2.1; the loop is timed for one lap.

holds   two_ways_to_succeed  2 witnesses; at least 2 needed        retry.shsm:33:6
holds   at_most_one_bad_run  1 counterexample; at most 1 allowed   retry.shsm:34:6
holds   last_failure_aborts  no counterexamples                    retry.shsm:35:6

4 specs: 3 hold, 1 fails. Flat model: Sender has 13 states.
)");
}

TEST_F(Text, ShowsWhereATracePartsAndHowItLoops) {
  const auto run = check({"-"}, R"(machine M {
    entry a; state b, c, 終 {p}, d, e;
    a -> b; b -> c; c -> 終 on x; 終 -> 終; c -> d on y; d -> e; e -> d on back;
  }
  spec s: A<=1 F (p & !p);)");
  EXPECT_THAT(run.out, HasSubstr("       4 | 終 {p}  on x  <- breaks here\n"));
  EXPECT_THAT(run.out, HasSubstr(R"(
  Counterexample 2: 5 steps; parts from counterexample 1 at step 4
    a, b, c, loop { d, e }
    step   state  via
           ... 2 steps as in counterexample 1 ...
       3   c
       4 | d      on y  <- parts here  <- breaks here
       5 | e
         `-> goes back to step 4 on back, forever: (p & !p) never holds
)"));
}

TEST_F(Text, ListsThreeTracesStepByStepUnlessAskedForMore) {
  const std::string model =
      "machine M { entry a; final b, c, d, e; a -> b on w; a -> c on x;"
      "a -> d on y; a -> e on z; } spec s: E>4 X true;";
  const std::string brief = check({"-"}, model).out;
  EXPECT_THAT(brief, HasSubstr("4 witnesses; at least 5 needed"));
  EXPECT_THAT(brief, HasSubstr("parts from witness 3 at step 2\n    a, e\n    Events: z\n"));
  EXPECT_THAT(check({"--traces", "4", "-"}, model).out, HasSubstr("on z  <- parts here"));
  EXPECT_THAT(check({"--traces", "1", "-"}, model).out, HasSubstr("There are more"));
}

TEST_F(Text, ListsNoMoreStepsThanItCanHold) {
  writeCounter(70);
  const auto listing = [this](const char* steps) {
    return check({"--spec", "one_way", "--witnesses", "--max-steps", steps, "counter.shsm"});
  };
  const auto run = listing("1000000000");
  EXPECT_THAT(run.err, HasSubstr("only --format json lists more than 10,000 steps"));
  EXPECT_GE(std::count(run.out.begin(), run.out.end(), '\n'), 10000);
  EXPECT_EQ(run.out, listing("10000").out);
}

TEST_F(Text, KeepsTheStepsThatMatterOfALongTrace) {
  writeCounter(100);
  const std::string model = folder.read("counter.shsm") + "spec s: AG (@hi.i -> AF @i);";
  const auto run = check({"--spec", "s", "--max-steps", "3", "-"}, model);
  EXPECT_THAT(run.out, HasSubstr(R"(
          1   i
              ... about 2.5e30 steps ...
    ~2.5e30   hi.i   <- breaks here
              ^ (@hi.i -> AF @i) is false here
                AF @i is false: 1 counterexample
              ... about 2.5e30 steps ...
    ~5.1e30 | z
)"));
  EXPECT_THAT(run.out, EndsWith("Flat model: L100 has about 5.1e30 states.\n"));
}

TEST_F(Text, GivesANegatedWitnessSpecAsManyCounterexamplesAsAskedFor) {
  const auto run =
      check({"--traces", "4", "-"},
            "machine M { entry a; final b, c, d, e, f; a -> b; a -> c; a -> d; a -> e; a -> f; }"
            "spec s: !EF !@a;");
  EXPECT_THAT(run.out, HasSubstr("5 counterexamples; none allowed"));
  EXPECT_THAT(run.out, HasSubstr("Counterexample 4: 2 steps"));
  EXPECT_THAT(run.out, HasSubstr("There are more"));
  EXPECT_THAT(run.out, Not(HasSubstr("itness")));
}

TEST_F(Text, ShowsWitnessesOnRequest) {
  const std::string witness = "Start, Try1.(Send, Wait, Ack), Success\n";
  EXPECT_THAT(check({"--spec", "two_ways_to_succeed", "retry.shsm"}).out, Not(HasSubstr(witness)));
  EXPECT_THAT(check({"--spec", "two_ways_to_succeed", "--witnesses", "retry.shsm"}).out,
              HasSubstr(witness));
}

TEST_F(Text, CautionsWhenAVerdictRestsOnTracesThatCannotBeTimed) {
  const std::string model =
      "clock t; machine M { entry a; state b; final c; a -> b when t > 2; b -> c when t < 1; }";
  const std::string failure = check({"-"}, model + "spec s: AG !@c;").out;
  EXPECT_THAT(failure, HasSubstr("cannot be timed: t > 2 (step 2) and t < 1 (step 3)"));
  EXPECT_THAT(failure, HasSubstr("may come from ignoring the guards"));
  EXPECT_THAT(check({"-"}, model + "spec s: EF @c;").out, HasSubstr("ignoring the guards"));
  EXPECT_THAT(check({"-"}, model + "spec s: A<=1 G !@c;").out, Not(HasSubstr("Caution")));
}

TEST_F(Text, SaysThatAFileHasNoSpecs) {
  const auto run = check({"-"}, "machine M { entry a; a -> a; }");
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(run.out, "<stdin> has no specs.\n\nNo specs checked. Flat model: M has 1 state.\n");
}

TEST_F(Text, PassesNoControlCharacterToTheTerminal) {
  folder.write("a\x1b.shsm", "machine M { entry \"\x1b[2J\"; } spec \"\x1b[1m\": AG false;");
  const auto run = check({"a\x1b.shsm", "retry.shsm"});
  EXPECT_THAT(run.out + run.err, HasSubstr("\\x1b[2J"));
  EXPECT_THAT(run.out + run.err, Not(HasSubstr("\x1b")));
  EXPECT_THAT(check({"--spec", "\x1b", "retry.shsm"}).err, Not(HasSubstr("\x1b")));
}

}  // namespace
}  // namespace gradus::cli
