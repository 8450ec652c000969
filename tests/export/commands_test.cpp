#include <gmock/gmock.h>

#include <filesystem>

#include "gradus/support/files.hpp"
#include "gradus/support/process.hpp"

namespace gradus::exports {
namespace {

using testing::HasSubstr;

support::RunResult inExamples(std::vector<std::string> words, const std::string& input = "") {
  words.insert(words.begin(), GRADUS_PROGRAM);
  return support::run(words, {.input = input, .cwd = GRADUS_SOURCE_DIR "/examples"});
}

void expectRefusal(const std::vector<std::string>& words, const std::string& message) {
  const support::RunResult result = inExamples(words);
  EXPECT_EQ(result.status, 2);
  EXPECT_EQ(result.out, "");
  EXPECT_THAT(result.err, HasSubstr(message));
}

TEST(ExportCommand, WritesSmvAndNamesTheSpecsLeftOut) {
  const support::TempFolder folder;
  const auto result =
      inExamples({"export", "--format", "smv", "retry.shsm", "-o", folder.path("a")});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("spec two_ways_to_succeed is left out"));
  EXPECT_THAT(folder.read("a"), HasSubstr("CTLSPEC NAME spec#abort_after_fail"));
}

TEST(ExportCommand, TakesTheRootOfSmvFromTheSpecs) {
  const std::string model = "machine M { entry a; } machine N { entry b; } spec s for N: true;";
  EXPECT_THAT(inExamples({"export", "--format", "smv", "-"}, model).out, HasSubstr("{N$b}"));
}

TEST(ExportCommand, RefusesALargeFlatModelWithItsSizeAndWritesNothing) {
  const support::TempFolder folder;
  expectRefusal({"export", "--flat", "--max-states", "13", "scopes.shsm", "-o", folder.path("a")},
                "M3 flattens to 14 states, and --max-states is 13");
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  EXPECT_EQ(inExamples({"export", "--flat", "--max-states", "14", "scopes.shsm"}).status, 0);
}

TEST(ExportCommand, OverwritesNeitherTheModelNorAnImport) {
  const support::TempFolder folder;
  const std::string library = folder.write("lib.shsm", "machine L { entry a; }");
  const std::string main = folder.write("main.shsm", "import \"lib.shsm\"; machine M { entry a; }");
  expectRefusal({"export", main, "-o", main}, "would overwrite the model");
  expectRefusal({"export", main, "-o", library}, "would overwrite the model");
  const std::string other = folder.write("other.shsm", "precious");
  expectRefusal({"export", main, "-o", other}, "must not take the place of a model");
  EXPECT_EQ(folder.read("other.shsm"), "precious");
  EXPECT_EQ(folder.read("lib.shsm"), "machine L { entry a; }");
}

TEST(ExportCommand, MarksTheChosenTrace) {
  EXPECT_THAT(
      inExamples({"export", "--spec", "two_ways_to_succeed", "--trace", "2", "retry.shsm"}).out,
      HasSubstr("witness 2: Start, Try1.(Send, Wait, Timeout, Fail)"));
  EXPECT_THAT(inExamples({"export", "--spec", "may_idle", "--trace", "7", "scopes.shsm"}).out,
              HasSubstr("counterexample 7: in3"));
}

TEST(ExportCommand, ShowsTheWayToAStepThatIsOutOfRange) {
  const std::string model =
      "var n : 0..1 = 0; machine M { entry a; a -> a do n = n + 1; } spec s: AG false;";
  for (const char* option : {"--flat", "--spec=s"}) {
    const support::RunResult result = inExamples({"export", option, "-"}, model);
    EXPECT_EQ(result.status, 2);
    EXPECT_EQ(result.out, "");
    EXPECT_THAT(result.err, HasSubstr("[out-of-range]"));
    EXPECT_THAT(result.err, HasSubstr("n = 1  <- last in range"));
  }
}

TEST(ExportCommand, MarksATraceAboutEventsOnTheFlatModelWithoutThem) {
  const support::RunResult result = inExamples(
      {"export", "--flat", "--spec", "s", "-"},
      "machine M { entry a; final b; a -> b on go emit o; a -> b; } spec s: AG !emit(o);");
  EXPECT_THAT(result.out, HasSubstr("M: 2 states"));
  EXPECT_THAT(result.out, HasSubstr(R"(n0 -> n1 [label="go\nstep 2")"));
}

TEST(ExportCommand, DrawsATraceAsASequenceDiagram) {
  const std::string model = R"(
    channel c : 0..1 size 2;
    machine Tx { entry a; state b; final z; a -> b on go send c(0); b -> z send c(1); }
    machine Rx { entry a; state b; a -> b receive c(0) when len(c) == 2 emit got; b -> b; }
    parallel P { box tx : Tx; box rx : Rx; }
    spec s: AF false;)";
  EXPECT_EQ(inExamples({"export", "--format", "sequence", "--spec", "s", "-"}, model).out,
            R"(sequenceDiagram
  actor outside as environment
  participant r0 as tx
  participant r1 as rx
  Note over outside,r1:wrap: s fails#58; 1 counterexample#59; none allowed
  Note over r0: 1. a
  Note over r1: 1. a
  outside->>r0: go
  Note over r0: 2. b<br>sends c(0)
  Note over r0: 3. z<br>sends c(1), still under way
  r0->>r1: c(0), from step 2
  Note over r1: 4. b
  r1-->>outside: got
  Note over outside,r1:wrap: breaks here
  loop forever
  Note over r1: 4. b
  end
)");
  EXPECT_THAT(
      inExamples({"export", "--format", "sequence", "--spec", "s", "--max-steps", "2", "-"}, model)
          .out,
      testing::EndsWith("and 2 more steps\n"));
}

TEST(ExportCommand, SaysWhatIsWrongWithACall) {
  expectRefusal({"export", "--format", "sequence", "retry.shsm"}, "give it --spec");
  expectRefusal({"export", "--max-steps", "3", "retry.shsm"}, "only for --format sequence");
  expectRefusal({"export", "--spec", "nope", "retry.shsm"}, "no spec named nope");
  expectRefusal({"export", "--spec", "abort_after_fail", "--trace", "2", "retry.shsm"},
                "has no trace 2 to mark: 1 counterexample");
  expectRefusal({"export", "--spec", "last_failure_aborts", "retry.shsm"}, "no counterexamples");
  expectRefusal({"export", "--format", "smv", "--flat", "retry.shsm"}, "are for pictures");
  expectRefusal({"export", "--format", "smv", "--spec", "at_most_one_bad_run", "retry.shsm"},
                "it has a grade");
}

TEST(SimulateCommand, RepeatsAWalkFromItsSeed) {
  const support::RunResult first = inExamples({"simulate", "--steps", "30", "scopes.shsm"});
  EXPECT_THAT(first.out, HasSubstr("step 30:"));
  EXPECT_THAT(first.out, testing::Not(HasSubstr("step 31:")));
  const std::string seed = std::to_string(std::stoul(first.err.substr(first.err.find("seed") + 4)));
  EXPECT_EQ(inExamples({"simulate", "--steps", "30", "--seed", seed, "scopes.shsm"}).out,
            first.out);
}

TEST(SimulateCommand, StopsAScriptAtItsFirstMistake) {
  const support::RunResult result = inExamples({"simulate", "retry.shsm"}, "request\nack\n1\n");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("line 2 of standard input: 'ack' is not offered in Try1.Send"));
  EXPECT_THAT(result.out, testing::Not(HasSubstr("step 3")));
}

}  // namespace
}  // namespace gradus::exports
