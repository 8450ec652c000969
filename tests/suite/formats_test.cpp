#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "gradus/testing/devs.hpp"
#include "sample.hpp"
#include "suite/literals.hpp"

namespace gradus::suite {
namespace {

using testing::HasSubstr;

Sample timeoutLasso() {
  Sample sample("a -> b on go emit p, q; b -> c when x > 2 emit r; c -> b;", {0, 1});
  sample.suite.tests[0].loop = 1;
  sample.suite.goals = 2;
  sample.suite.uncovered.push_back({"M: d", Reason::TooFar, "it needs 9 steps", {0, 0, 1}});
  return sample;
}

TEST(Formats, Text) {
  EXPECT_EQ(timeoutLasso().text(Format::Text),
            "t\n"
            "  step  time  input  outputs  state\n"
            "     1     0                  a\n"
            "     2     0  go     p, q     b\n"
            "     3   2.1         r        c\n"
            "  Then it goes back to step 2. Only this lap is timed.\n\n"
            "Not covered:\n"
            "  M: d (too-far: it needs 9 steps)\n\n"
            "1 test, 2 transitions taken; 1 of 2 goals covered (transitions)\n");
}

TEST(Formats, ABudgetBoundsTheWritingAndTheSummarySaysWhatIsLeft) {
  const Sample sample = timeoutLasso();
  for (const std::string& name : formatNames()) {
    const Rendering cut =
        render(sample.suite, formatNamed(name).value_or(Format::Text), {.limits = {.memory = 1}});
    EXPECT_EQ(cut.exhaustion, checker::Exhaustion::Memory) << name;
    EXPECT_EQ(cut.tests, 0U) << name;
  }
  EXPECT_THAT(render(sample.suite, Format::Text, {.limits = {.memory = 1}}).files.at(0).bytes,
              HasSubstr("0 of 2 goals covered"));
}

TEST(Formats, DevsExpectsAnAfterAtExactlyItsTime) {
  const Sample sample("a -> b on go; b -> c after 2 emit p; c -> d urgent emit q;", {0, 1, 2});
  const std::vector<File> files = sample.files(Format::Devs);
  EXPECT_EQ(files.at(0).bytes, "0.1 go\n");
  EXPECT_EQ(files.at(1).bytes, "2.1 p\n2.1 q\n");
}

TEST(Formats, Json) {
  EXPECT_EQ(nlohmann::json::parse(timeoutLasso().text(Format::Json)), nlohmann::json::parse(R"({
    "version": 1, "model": "model.shsm", "cover": "transitions", "goals": 2,
    "tests": [{"name": "t", "description": "", "root": "M", "loop": 1, "steps": [
      {"state": ["a"], "event": null, "time": 0, "outputs": []},
      {"state": ["b"], "event": "go", "time": 0, "outputs": ["p", "q"]},
      {"state": ["c"], "event": null, "time": 2.1, "outputs": ["r"]}]}],
    "uncovered": [{"goal": "M: d", "reason": "too-far", "detail": "it needs 9 steps",
                   "file": "model.shsm", "line": 1, "column": 1}]})"));
}

TEST(Formats, Itf) {
  const File file = timeoutLasso().files(Format::Itf).at(0);
  EXPECT_EQ(file.name, "model_t.itf.json");
  nlohmann::json trace = nlohmann::json::parse(file.bytes);
  EXPECT_EQ(trace.erase("#meta"), 1U);
  EXPECT_EQ(trace, nlohmann::json::parse(R"({
    "vars": ["state", "event", "time", "outputs"], "loop": 1, "states": [
      {"#meta": {"index": 0}, "state": ["a"], "event": "", "time": "0", "outputs": []},
      {"#meta": {"index": 1}, "state": ["b"], "event": "go", "time": "0", "outputs": ["p", "q"]},
      {"#meta": {"index": 2}, "state": ["c"], "event": "", "time": "2.1", "outputs": ["r"]}]})"));
}

TEST(Formats, Devs) {
  const std::vector<File> files = timeoutLasso().files(Format::Devs);
  ASSERT_EQ(files.size(), 2U);
  EXPECT_EQ(files[0].name + ": " + files[0].bytes, "model_t.input.txt: 0 go\n");
  EXPECT_EQ(files[1].name + ": " + files[1].bytes, "model_t.expected.txt: 0 p\n0 q\n2.1 r\n");
  EXPECT_EQ(devsWord("a b%ü"), "a%20b%25ü");
}

// In doubles, 0.3 + (0.9 - 0.3) is above 0.9.
TEST(Formats, DevsKeepsASecondEventFromFallingBehindTheSimulatorsClock) {
  const Sample sample("a -> b on e when x >= 0.3; b -> c on f when x >= 0.9; c -> d on g;",
                      {0, 1, 2});
  EXPECT_EQ(sample.text(Format::Devs), "0.3 e\n0.9 f\n0.9000000000000001 g\n");
}

TEST(Formats, GiveEachTestASafeNameOfItsOwn) {
  Sample sample("", {});
  for (const char* name : {"T", "../../t", "t_2", "状態", "9", "DISABLED_x"}) {
    sample.suite.tests.push_back({name, "", 0, sample.suite.tests[0].steps});
  }
  std::string names;
  for (const File& file : sample.files(Format::Itf)) {
    names += file.name.substr(6, file.name.size() - 15) + " ";
  }
  EXPECT_EQ(names, "t T_2 t_3 t_2_2 test test_9 test_DISABLED_x ");
}

TEST(Formats, EscapeWhatACompilerOrAReaderWouldMisread) {
  EXPECT_EQ(codeString("?\?/\x01\xE2\x80\xAE\xE2\x80\xACü"), R"("?\077/\u0001\u202e\u202cü")");
}

TEST(Formats, GtestMarksATimeThatNanosecondsCannotHold) {
  EXPECT_THAT(Sample("a -> b on e when x >= 0.0000000001;", {0}).text(Format::Gtest),
              HasSubstr(R"(kAdvance, "0.0000000001", -1,)"));
}

TEST(Formats, DevsExpectsWhatIsDueOnTheWay) {
  const std::vector<File> files =
      Sample("a -> a when x >= 5 reset x emit beat; a -> b on stop when y >= 12;", {1})
          .files(Format::Devs);
  EXPECT_EQ(files.at(0).bytes, "12 stop\n");
  EXPECT_EQ(files.at(1).bytes, "5 beat\n10 beat\n");
}

TEST(Formats, DevsStopsBeforeAStepThatComesAfterADueOne) {
  const Sample sample("a -> b on go; b -> c when x >= 1 emit p; b -> d on late when x >= 5;",
                      {0, 2});
  EXPECT_EQ(sample.text(Format::Devs), "0 go\n");
}

}  // namespace
}  // namespace gradus::suite
