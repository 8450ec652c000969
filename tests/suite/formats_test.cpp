#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "gradus/checker/timing.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/suite/devs.hpp"
#include "gradus/support/models.hpp"
#include "gradus/testgen/testgen.hpp"
#include "script.hpp"

namespace gradus::suite {
namespace {

using checker::Time;
using testing::ElementsAre;
using testing::HasSubstr;

/// A suite of one test, which takes the transitions with these numbers in a flat machine.
class Sample {
 public:
  Sample(const std::string& transitions, const std::vector<ir::TransitionId>& taken)
      : model_(support::compileModel("clock x; machine M { entry a; state b, c, d;" + transitions +
                                     "}")) {
    const checker::Stepper stepper(*model_, 0);
    std::vector<checker::State> walk{stepper.initial()};
    std::vector<checker::TimedStep> fixed(1);
    for (const ir::TransitionId id : taken) {
      fixed.push_back({checker::TransitionRef{0, id, 0}, ""});
      walk.push_back(stepper.target(walk.back(), *fixed.back().via));
    }
    checker::Budget budget;
    const checker::Schedule schedule = scheduleWalk(stepper, walk, fixed, budget);
    suite.tests.push_back({"t", "", 0});
    for (std::size_t i = 0; i < walk.size(); ++i) {
      suite.tests[0].steps.push_back({walk[i], schedule.steps[i].via, schedule.steps[i].time});
    }
  }

  [[nodiscard]] std::vector<File> files(Format format) const {
    return render(*model_, suite, format);
  }
  [[nodiscard]] std::string text(Format format) const { return files(format).at(0).bytes; }

  /// The calls of the pytest format after the reset, without quotes.
  [[nodiscard]] std::vector<std::string> calls() const {
    std::vector<std::string> calls;
    std::istringstream lines(text(Format::Pytest));
    for (std::string line; std::getline(lines, line);) {
      std::erase(line, '"');
      if (line.starts_with("    call(")) calls.push_back(line.substr(9, line.size() - 10));
    }
    return {calls.begin() + 1, calls.end()};
  }

  Suite suite{"transitions", 1};

 private:
  std::shared_ptr<const ir::Model> model_;
};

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

TEST(Script, JoinsEventlessStepsAndRunsOnPastTheEnd) {
  EXPECT_THAT(Sample("a -> b on go emit p; b -> c emit q; c -> d emit r;", {0, 1}).calls(),
              ElementsAre("send, go, [[[d], [p, q, r]]]"));
}

TEST(Script, LooksJustBeforeATimeout) {
  EXPECT_THAT(Sample("a -> b when x > 2;", {0}).calls(),
              ElementsAre("advance to, 2, [[[a], []]]", "advance to, 2.1, [[[b], []]]"));
  EXPECT_THAT(Sample("a -> b when x >= 30;", {0}).calls(),
              ElementsAre("advance to, 29, [[[a], []]]", "advance to, 30, [[[b], []]]"));
}

TEST(Script, LeavesRoomForATimerThatFiredRightAfterAStrictBound) {
  EXPECT_THAT(Sample("a -> b when x > 2 reset x; b -> c when x > 2;", {0, 1}).calls(),
              ElementsAre("advance to, 2, [[[a], []]]", "advance to, 2.1, [[[b], []]]",
                          "advance to, 4, [[[b], []]]", "advance to, 4.2, [[[c], []]]"));
}

TEST(Script, ListsTheModelsOtherChoices) {
  EXPECT_THAT(Sample("a -> b on go; a -> c on go emit p;", {0}).calls(),
              ElementsAre("send, go, [[[b], []]], others=[[[c], [p]]]"));
  EXPECT_THAT(Sample("a -> b on go; b -> c on ack; b -> d;", {0, 2}).calls(),
              ElementsAre("send, go, [[[d], []]], others=[[[b], []]]"));
}

TEST(Script, LetsAWindowStayOpen) {
  EXPECT_EQ(Sample("a -> b when x >= 1 & x <= 3;", {0}).calls().back(),
            "advance to, 1, [[[b], []]], others=[[[a], []]]");
  EXPECT_EQ(Sample("a -> b when x == 1;", {0}).calls().back(), "advance to, 1, [[[b], []]]");
}

TEST(Script, AllowsATimeoutThatTheWalkWaitsPast) {
  EXPECT_THAT(
      Sample("a -> b when x == 1; a -> c on go when x >= 5;", {1}).calls(),
      ElementsAre("advance to, 0.9, [[[a], []]]", "advance to, 5, [[[a], []]], others=[[[b], []]]",
                  "send, go, [[[c], []]]"));
}

TEST(Script, SaysWhenItCannotListEverything) {
  EXPECT_THAT(Sample("a -> b on go; b -> b emit p;", {0}).calls().back(),
              HasSubstr("complete=False"));
}

bool compare(const Time& value, ir::Relation relation, const Time& bound) {
  switch (relation) {
    case ir::Relation::Less:
      return value < bound;
    case ir::Relation::LessEqual:
      return value <= bound;
    case ir::Relation::Equal:
      return value == bound;
    case ir::Relation::GreaterEqual:
      return value >= bound;
    case ir::Relation::Greater:
      break;
  }
  return value > bound;
}

/// A correct implementation that makes the model's choices by chance.
class EagerImplementation {
 public:
  EagerImplementation(const checker::Stepper& stepper, std::uint64_t seed)
      : stepper_(stepper),
        random_(seed),
        resetAt_(stepper.model().clocks.size()),
        outcome_{stepper.initial()} {}

  /// Nothing if it never comes to rest.
  std::optional<Outcome> respond(const Call& call) {
    outcome_.outputs.clear();
    if (call.kind == Call::Kind::Send) takeOne(call.event, call.time);
    for (int turns = 0; takeOne(ir::kNone, call.time); ++turns) {
      if (turns == 50) return std::nullopt;
    }
    return outcome_;
  }

 private:
  bool takeOne(ir::EventId event, const Time& now) {
    const auto isOpen = [&](const checker::TransitionRef& via) {
      const auto& guard = stepper_.transition(via).guard;
      return std::all_of(guard.begin(), guard.end(), [&](const ir::Comparison& c) {
        return compare(now - resetAt_[c.clock], c.relation, Time(c.bound));
      });
    };
    std::vector<checker::TransitionRef> open = stepper_.offered(outcome_.state);
    std::erase_if(open, [&](const checker::TransitionRef& via) {
      const auto rivals = stepper_.rivals(outcome_.state, via);
      return stepper_.transition(via).event != event || !isOpen(via) ||
             std::any_of(rivals.begin(), rivals.end(), isOpen);
    });
    if (open.empty()) return false;
    const checker::TransitionRef via = open[random_() % open.size()];
    for (const ir::ClockId clock : clocksResetBy(stepper_, via)) resetAt_[clock] = now;
    for (const ir::EventId output : stepper_.transition(via).emits)
      outcome_.outputs.push_back(output);
    outcome_.state = stepper_.target(outcome_.state, via);
    return true;
  }

  const checker::Stepper& stepper_;
  std::mt19937_64 random_;
  std::vector<Time> resetAt_;
  Outcome outcome_;
};

TEST(Script, NeverFailsACorrectImplementationOfARandomModel) {
  std::size_t onTrack = 0;
  const oracle::SeedRange seeds = oracle::seedRange(20);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const auto model =
        support::compileModel(oracle::randomModel(seed, {.timed = true, .specs = 0}));
    const Suite suite = testgen::generate(model, {.root = support::machineNamed(*model, "Top"),
                                                  .searchLimit = 1000})
                            .suite;
    const Subject subject(*model, suite);
    const checker::ClockSpace space(*model);
    for (const suite::Test& test : suite.tests) {
      const std::vector<Call> script = scriptOf(subject, space, test);
      for (std::uint64_t round = 0; round < 8; ++round) {
        EagerImplementation implementation(subject.stepperOf(test), round);
        for (const Call& call : script) {
          const std::optional<Outcome> seen = implementation.respond(call);
          if (!seen) break;
          if (std::count(call.expected.begin(), call.expected.end(), *seen) == 0) {
            ASSERT_TRUE(!call.isComplete ||
                        std::count(call.others.begin(), call.others.end(), *seen))
                << "seed " << seed << ", test " << test.name;
            break;
          }
          ++onTrack;
        }
      }
    }
  }
  EXPECT_GT(onTrack, 0U);
}

}  // namespace
}  // namespace gradus::suite
