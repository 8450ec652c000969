// Runs that are cut short, by a signal or by output that cannot be written, and runs that never
// end.
#include <chrono>
#include <csignal>

#include "program.hpp"

namespace gradus::cli {
namespace {

using testing::HasSubstr;

class Ending : public Program {
 protected:
  Ending() {
    writeCounter(70);
    folder.write("old.json", "the report before");
    before = files();
  }

  /// Its report would take longer than any test.
  static std::vector<std::string> endless(const std::string& output) {
    return checkCommand({"--format", "json", "--max-steps", "1000000000000000", "--output", output,
                         "counter.shsm"});
  }

  void expectNothingWritten() const {
    EXPECT_EQ(files(), before);
    EXPECT_EQ(folder.read("old.json"), "the report before");
  }

  std::set<std::string> before;
};

TEST_F(Ending, ASignalLeavesTheOldFileAndNothingElse) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    support::Child child(endless("old.json"), {.cwd = folder.path()});
    while (child.errors().find("can_end") == std::string::npos) {
      ASSERT_FALSE(child.waitFor(std::chrono::milliseconds(5)));
    }
    EXPECT_NE(files(), before);
    child.signal(number);
    EXPECT_EQ(child.finish().status, 128 + number);
    expectNothingWritten();
  }
}

TEST_F(Ending, AClosedPipeEndsTheRunQuietly) {
  support::Child child(endless("-"), {.cwd = folder.path()});
  child.readUntil("one_way");
  child.closeOutput();
  const auto run = child.finish();
  EXPECT_EQ(run.status, 128 + SIGPIPE);
  EXPECT_THAT(run.err, testing::IsEmpty());
}

TEST_F(Ending, AFullDiskIsAnError) {
  for (const char* line :
       {"\"$0\" check retry.shsm > /dev/full", "\"$0\" check retry.shsm -o /dev/full"}) {
    const auto run = shell(line);
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, HasSubstr("No space left on device"));
  }
}

TEST_F(Ending, AWriteThatFailsHalfWayLeavesTheOldFileAndNothingElse) {
  for (const char* call : {"check --format json", "export --format dot"}) {
    const auto run =
        shell(std::string("ulimit -f 1; \"$0\" ") + call + " -o old.json counter.shsm");
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, HasSubstr("error: cannot write old.json: File too large"));
    expectNothingWritten();
  }
}

TEST_F(Ending, AnOutputThatCannotBeWrittenIsRefusedBeforeTheCheck) {
  const auto run = check({"-o", "old.json/report.txt", "retry.shsm"});
  EXPECT_EQ(run.status, 2);
  EXPECT_EQ(run.err, "error: cannot write old.json/report.txt: Not a directory\n");
}

using Watch = Program;

TEST_F(Watch, FollowsModelsImportsAndNewFiles) {
  // As editors save, so that the program never sees half a file.
  const auto save = [&](const char* name, const char* text) {
    std::filesystem::rename(folder.write("draft", text), folder.path(name));
  };
  folder.write("m/a.shsm", "import \"../lib.shsm\"; spec ends for M: AF @b;");
  support::Child child(checkCommand({"--watch", "m"}), {.cwd = folder.path()});
  child.readUntil("No specs checked; ");
  save("lib.shsm", "machine M { entry a; final b; a -> b; a -> a; }");
  child.readUntil("1 spec: 1 fails.");
  save("lib.shsm", "machine M { entry a; final b; a -> b; b -> b; }");
  child.readUntil("1 spec: 1 holds.");
  save("m/b.shsm", kFails);
  child.readUntil("2 specs in 2 files: 1 holds, 1 fails.");
  std::filesystem::remove(folder.path("m/a.shsm"));
  child.readUntil("1 spec: 1 fails.");
  child.signal(SIGINT);
  EXPECT_EQ(child.finish().status, 128 + SIGINT);
}

}  // namespace
}  // namespace gradus::cli
