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
  expectRefusal({"--offered-only", "door.shsm"}, "--offered-only goes with");
  expectRefusal({"--fail-on-skip", "door.shsm"}, "--fail-on-skip goes with");
  expectRefusal({"--root", "Gate", "door.shsm"}, "no machine named Gate");
  expectRefusal({"missing.shsm"}, "missing.shsm");
}

TEST_F(TestgenCommand, NeverOverwritesTheModel) {
  folder.write("main.shsm", "import \"door.shsm\"; machine Main { entry exit a; }");
  expectRefusal({"-o", "./door.shsm", "door.shsm"}, "would overwrite the model");
  expectRefusal({"-o", "door.shsm", "main.shsm"}, "would overwrite the model");
  EXPECT_EQ(folder.read("door.shsm"), kModel);
}

TEST_F(TestgenCommand, NeverOverwritesAnotherModel) {
  folder.write("other.shsm", "precious");
  std::filesystem::create_symlink("other.shsm", folder.path("door_suite.txt"));
  for (const char* output : {"other.shsm", "new.shsm", "door_suite.txt", "."}) {
    expectRefusal({"-o", output, "door.shsm"}, "must not take the place of a model");
  }
  EXPECT_EQ(folder.read("other.shsm"), "precious");
}

TEST_F(TestgenCommand, ASuiteThatIsCutShortReplacesNothing) {
  std::string specs = std::string(kModel) + "machine Big { entry s0;";
  for (int i = 1; i < 3000; ++i) {
    const std::string name = "s" + std::to_string(i);
    specs.append("state ").append(name).append("; s").append(std::to_string(i - 1));
    specs.append(" -> ").append(name).append(";");
  }
  folder.write("two.shsm", specs + "} spec near for Door: EF @Open; spec far for Big: EF @s1500;");
  const auto cut = [this](const char* memory, const char* output) {
    return run({"--cover", "specs", "--memory", memory, "-o", output, "two.shsm"});
  };
  folder.write("good.txt", "a good suite");
  for (const char* memory : {"0.0001", "0.1"}) {
    const support::RunResult result = cut(memory, "good.txt");
    EXPECT_EQ(result.status, 3);
    EXPECT_THAT(result.err, HasSubstr("good.txt is left as it was; raise --memory"));
    EXPECT_EQ(folder.read("good.txt"), "a good suite");
  }
  EXPECT_EQ(cut("0.0001", "empty.txt").status, 3);
  EXPECT_FALSE(std::filesystem::exists(folder.path("empty.txt")));
  EXPECT_EQ(cut("0.1", "part.txt").status, 3);
  EXPECT_THAT(folder.read("part.txt"), HasSubstr("near_1"));
}

TEST_F(TestgenCommand, NamesAndKeepsTheFilesOfAnEarlierSuite) {
  folder.write("out/notes.input.txt", "mine");
  for (const auto& [format, stale] : {std::pair{"itf", "out/door_states_1.itf.json"},
                                      std::pair{"devs", "out/door_states_1.expected.txt"}}) {
    EXPECT_THAT(run({"--format", format, "--cover", "states", "-o", "out", "door.shsm"}).err,
                testing::Not(HasSubstr("earlier")));
    const support::RunResult result = run({"--format", format, "-o", "out", "door.shsm"});
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr(stale));
    EXPECT_THAT(result.err, testing::Not(HasSubstr("door_transitions_1")));
    EXPECT_TRUE(std::filesystem::exists(folder.path(stale)));
  }
}

TEST_F(TestgenCommand, LeavesOutATestThatWaitsPastATimeout) {
  folder.write(
      "late.shsm",
      "machine M { clock t; entry a; final b, c; a -> b when t >= 1; a -> c on go when t >= 5; }");
  const support::RunResult result = run({"--format", "pytest", "late.shsm"});
  EXPECT_THAT(result.err, HasSubstr("no test for 1 of 2 goals"));
  EXPECT_THAT(result.out, testing::Not(HasSubstr("transitions_2")));
  EXPECT_THAT(run({"--format", "json", "late.shsm"}).out, HasSubstr(R"("runnable":false)"));
}

TEST_F(TestgenCommand, RefusesAModelThatGoesOutOfRange) {
  folder.write("over.shsm", "machine M { var n : 0..2 = 0; entry a; a -> a on up do n = n + 1; }");
  for (const char* cover : {"transitions", "faults"}) {
    expectRefusal({"--cover", cover, "over.shsm"}, "[out-of-range]");
  }
}

TEST_F(TestgenCommand, ABudgetThatRunsOutIsStatusThree) {
  const support::RunResult result = run({"--memory", "0.0001", "door.shsm"});
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, HasSubstr("raise --memory"));
}

}  // namespace
}  // namespace gradus::testgen
