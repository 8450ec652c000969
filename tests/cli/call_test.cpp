// Which files and specs a call checks, and its exit status.
#include "program.hpp"

namespace gradus::cli {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using Call = Program;

TEST_F(Call, TheWorstOutcomeSetsTheStatus) {
  folder.write("holds.shsm", kHolds);
  folder.write("fails.shsm", kFails);
  folder.write("broken.shsm", "machine {");
  writeCounter(1000);
  EXPECT_EQ(check({"holds.shsm"}).status, 0);
  EXPECT_EQ(check({"fails.shsm", "holds.shsm"}).status, 1);
  EXPECT_EQ(check({"--memory", "0.1", "counter.shsm", "holds.shsm"}).status, 3);
  EXPECT_EQ(check({"--memory", "0.1", "counter.shsm", "fails.shsm"}).status, 1);
  const auto mixed = check({"broken.shsm", "fails.shsm"});
  EXPECT_EQ(mixed.status, 2);
  EXPECT_THAT(mixed.err, HasSubstr("broken.shsm:1:"));
  EXPECT_THAT(mixed.out, HasSubstr("fails   stays"));
}

TEST_F(Call, ATimeoutEndsTheWork) {
  // No run lists a million traces in a millisecond, whether or not it gets to the verdict.
  const auto run = check({"--timeout", "0.001", "--traces", "1000000", "--max-steps", "0", "-"},
                         "machine M { entry a; final b; a -> a; a -> b; } spec s: AG @a;");
  EXPECT_THAT(run.out, HasSubstr("the time budget ran out"));
}

TEST_F(Call, AFolderStandsForItsModelsInOrderEachOnce) {
  folder.write("m/b.shsm", kHolds);
  folder.write("m/a/deep.shsm", kHolds);
  folder.write("m/.hidden/c.shsm", kFails);
  folder.write("m/notes.txt", "not a model");
  std::filesystem::create_directory_symlink("..", folder.path("m/a/up"));
  const auto run = check({"m", "./m/b.shsm"});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.out,
              ContainsRegex("m/a/deep.shsm.*\n.*m/b.shsm.*\n\n2 specs in 2 files: 2 hold"));
}

TEST_F(Call, AFaultInASharedImportIsReportedOnce) {
  folder.write("m/lib.shsm", "machine Lib { entry a; a -> nowhere; }");
  folder.write("m/one.shsm", "import \"lib.shsm\";");
  folder.write("m/sub/two.shsm", "import \"../lib.shsm\";");
  const auto run = check({"m"});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.out, HasSubstr("; 1 error."));
}

TEST_F(Call, SpecSelectsAcrossFiles) {
  folder.write("holds.shsm", kHolds);
  const auto run = check({"--spec", "ends", "--spec", "two_ways_to_succeed", "."});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.out, HasSubstr("2 specs in 2 files: 2 hold."));
  const auto unknown = check({"--spec", "ends", "--spec", "end", "holds.shsm"});
  EXPECT_EQ(unknown.status, 2);
  EXPECT_THAT(unknown.err, HasSubstr("error: no spec is named `end`; there are: ends\n"));
}

TEST_F(Call, WarningsFailOnlyWhenDenied) {
  const std::string model = "prop req, ack; machine M { entry a; a -> a; }\n";
  const std::string spec = "spec answered: AG (req -> AF ack);";
  const auto warned = check({"-"}, model + spec);
  EXPECT_EQ(warned.status, 0);
  EXPECT_THAT(warned.err, HasSubstr("warning[vacuous-spec]"));
  EXPECT_THAT(warned.err, HasSubstr("<stdin>:2:27"));
  EXPECT_EQ(check({"--deny-warnings", "-"}, model + spec).status, 1);
  EXPECT_EQ(check({"--deny-warnings", "--no-vacuity", "-"}, model + spec).status, 0);
  EXPECT_EQ(
      check({"--deny-warnings", "-"}, model + "// gradus: allow(vacuous-spec)\n" + spec).status, 0);
  EXPECT_EQ(check({"--deny-warnings", "-"}, "machine M { entry a; }").status, 1);
}

TEST_F(Call, DeniedWarningsThatWereNotLookedForAreNoPass) {
  writeCounter(300);
  const std::string counter = folder.read("counter.shsm");
  const std::string machines = counter.substr(0, counter.find("spec "));
  EXPECT_EQ(check({"--memory", "0.001", "-"}, machines).status, 0);
  const auto denied = check({"--memory", "0.001", "--deny-warnings", "-"}, machines);
  EXPECT_EQ(denied.status, 3);
  EXPECT_THAT(denied.err, HasSubstr("the budget ran out"));
}

TEST_F(Call, ABadOptionIsNamed) {
  const std::vector<std::vector<std::string>> calls{
      {"--traces", "1.5"}, {"--traces", "1000001"}, {"--max-steps", "0x10"},
      {"--timeout", "0"},  {"--timeout", "nan"},    {"--memory", "lots"},
      {"--format", "xml"}, {"--watch", "-"},        {"--output", "retry.shsm"}};
  for (std::vector<std::string> words : calls) {
    words.emplace_back("retry.shsm");
    const auto run = check(words);
    EXPECT_EQ(run.status, 2) << words[0];
    EXPECT_THAT(run.err, HasSubstr("error: " + words[0]));
    EXPECT_EQ(run.out, "");
  }
}

TEST_F(Call, AReportNeverReplacesItsInput) {
  folder.write("model.txt", kHolds);
  EXPECT_EQ(check({"-o", "./model.txt", "model.txt"}).status, 2);
  folder.write("main.shsm", "import \"model.txt\";");
  EXPECT_EQ(check({"-o", "model.txt", "main.shsm"}).status, 2);
  EXPECT_EQ(folder.read("model.txt"), kHolds);
}

TEST_F(Call, AReportNeverReplacesAModelThroughALink) {
  folder.write("other.shsm", kHolds);
  std::filesystem::create_symlink("other.shsm", folder.path("report.txt"));
  EXPECT_EQ(check({"-o", "report.txt", "retry.shsm"}).status, 2);
  EXPECT_EQ(folder.read("other.shsm"), kHolds);
}

TEST_F(Call, OutputTakesTheReportAndLeavesTheVerdicts) {
  const auto run = check({"--format", "json", "-o", "new/report.json", "retry.shsm"});
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(run.out, "");
  EXPECT_THAT(run.err, HasSubstr("fails   abort_after_fail"));
  EXPECT_THAT(run.err, Not(HasSubstr("Counterexample")));
  EXPECT_EQ(folder.read("new/report.json"), check({"--format", "json", "retry.shsm"}).out);
}

TEST_F(Call, TimingsGoToStandardError) {
  std::string line = "timings:";
  for (const char* phase :
       {"parse", "resolve", "elaborate", "check", "evidence", "warnings", "report", "total"}) {
    line.append(" ").append(phase).append(" [0-9]+\\.[0-9]{3} ms[,\n]");
  }
  EXPECT_THAT(check({"--timings", "--format", "json", "retry.shsm"}).err,
              testing::MatchesRegex(line));
}

TEST_F(Call, HelpHasExamplesAndAMissingCommandIsSuggested) {
  EXPECT_THAT(check({"--help"}).out, HasSubstr("Examples:\n  gradus check "));
  const auto run = shell("\"$0\" retry.shsm");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("did you mean 'gradus check retry.shsm'?"));
}

}  // namespace
}  // namespace gradus::cli
