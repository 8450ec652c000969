// gradus testgen, run as a user runs it.
#include <gmock/gmock.h>

#include <filesystem>

#include "gradus/support/files.hpp"
#include "gradus/support/process.hpp"

namespace gradus::testgen {
namespace {

using testing::HasSubstr;

class TestgenCommand : public testing::Test {
 protected:
  TestgenCommand() { folder.write("door.shsm", kModel); }

  support::RunResult run(std::vector<std::string> words) {
    words.insert(words.begin(), {GRADUS_PROGRAM, "testgen"});
    return support::run(words, {.input = kModel, .cwd = folder.path()});
  }

  void expectRefusal(const std::vector<std::string>& words, const std::string& message) {
    const support::RunResult result = run(words);
    EXPECT_EQ(result.status, 2) << message;
    EXPECT_EQ(result.out, "");
    EXPECT_THAT(result.err, HasSubstr(message));
  }

  static constexpr const char* kModel =
      "machine Door { entry Shut; state Open, Lost; Shut -> Open on push; Lost -> Shut; }\n";
  support::TempFolder folder;
};

TEST_F(TestgenCommand, PrintsTheSuiteWithItsUncoveredGoals) {
  const support::RunResult result = run({"--format", "json", "-"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("\"push\""));
  EXPECT_THAT(result.out, HasSubstr("Door: Lost -> Shut"));
  EXPECT_EQ(result.err, "");
}

TEST_F(TestgenCommand, WritesAFileAndWarnsOfGaps) {
  const support::RunResult result = run({"--format", "pytest", "-o", "out/t.py", "door.shsm"});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(folder.read("out/t.py"), run({"--format", "pytest", "door.shsm"}).out);
  EXPECT_THAT(result.err, HasSubstr("no test for 1 of 2 goals"));
}

TEST_F(TestgenCommand, WritesIntoAFolder) {
  for (const std::string format : {"gtest", "devs", "itf"}) {
    EXPECT_EQ(run({"--format", format, "-o", format + "/", "door.shsm"}).status, 0);
    EXPECT_FALSE(std::filesystem::is_empty(folder.path(format)));
  }
}

TEST_F(TestgenCommand, RefusesAWrongCall) {
  expectRefusal({"--cover", "edges", "door.shsm"}, "transitions");
  expectRefusal({"--max-length", "0", "door.shsm"}, "--max-length");
  expectRefusal({"--max-length", "-3", "door.shsm"}, "--max-length");
  expectRefusal({"--format", "devs", "door.shsm"}, "name a folder with --output");
  expectRefusal({"--cover", "specs", "--per-instance", "door.shsm"}, "--per-instance goes with");
  expectRefusal({"--cover", "states", "--traces", "2", "door.shsm"}, "--traces goes with");
  expectRefusal({"--root", "Gate", "door.shsm"}, "no machine named Gate");
  expectRefusal({"missing.shsm"}, "missing.shsm");
}

TEST_F(TestgenCommand, NeverOverwritesTheModel) {
  folder.write("main.shsm", "import \"door.shsm\"; machine Main { entry exit a; }");
  expectRefusal({"-o", "./door.shsm", "door.shsm"}, "would overwrite the model");
  expectRefusal({"-o", "door.shsm", "main.shsm"}, "would overwrite the model");
  EXPECT_EQ(folder.read("door.shsm"), kModel);
}

TEST_F(TestgenCommand, ABudgetThatRunsOutIsStatusThree) {
  const support::RunResult result = run({"--memory", "0.0001", "door.shsm"});
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, HasSubstr("raise --memory"));
}

}  // namespace
}  // namespace gradus::testgen
