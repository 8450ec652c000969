#include "gradus/testing/replay.hpp"

#include <gmock/gmock.h>

#include "gradus/compiler/encoding.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/files.hpp"
#include "gradus/support/process.hpp"
#include "gradus/support/programs.hpp"
#include "gradus/testing/devs.hpp"
#include "gradus/testing/render.hpp"
#include "gradus/testing/testgen.hpp"
#include "replaying.hpp"

namespace gradus::replay {
namespace {

using checker::Time;
using testing::HasSubstr;
using testing::StartsWith;

constexpr const char* kAnswering = "machine M { entry a; a -> a on ask emit answer; }";

TEST(Log, MayLeaveOutEventlessTransitionsAndOutputs) {
  EXPECT_EQ(onRetry("0 request\n3 ack\n3 delivered\n"),
            "The model allows the log (3 steps).\n"
            "Outputs that are nowhere in the log were not checked: gave_up, message\n");
}

TEST(Log, NamesTheFirstBadStepAndWhatWasAllowed) {
  EXPECT_EQ(
      onRetry("1 request\n# too soon\n5 gave_up\n6 ack\n"),
      "f:3:1: step 2: the model does not allow output gave_up at time 5\n"
      "  It could be in: Try1.Send, Try1.Wait, Try1.Timeout, Try1.Fail, Try2.Send, Try2.Wait\n"
      "  It would have allowed:\n"
      "    input ack, from 1 on\n"
      "    output gave_up, after 5\n"
      "  Hint: if the times are inexact, try --tolerance 0.001\n");
  EXPECT_THAT(onRetry("1 request\n5.000000000000000000001 gave_up\n"), StartsWith(kAllowed));
}

TEST(Log, HoldsAnOutputToEveryOccurrenceOnceItShowsOne) {
  EXPECT_THAT(onRetry("0 request\n0 message\n3 message\n6 gave_up"), StartsWith(kAllowed));
  EXPECT_THAT(onRetry("0 request\n0 message\n6 gave_up"), StartsWith("f:3:1: step 3"));
  EXPECT_THAT(onRetry("0 request\n1 ack", {.allOutputs = true}), StartsWith("f:2:1: step 2"));
  EXPECT_THAT(replayed(kAnswering, "0 ask\n0 answer\n1 ask"),
              HasSubstr("the log ends here, without an output"));
}

TEST(Log, TakesAStartAndATolerance) {
  const std::string log = "1 ask\n1.02 answer\n";
  EXPECT_THAT(replayed(kAnswering, log), HasSubstr("output answer, at 1\n"));
  EXPECT_THAT(replayed(kAnswering, log, {.tolerance = Time(1, 2)}), StartsWith(kAllowed));
  EXPECT_THAT(replayed(kAnswering, log, {.tolerance = Time(9, 3)}), StartsWith("f:2:1"));
  const std::string source = "clock x; machine M { entry a; a -> a on go when x < 5; }";
  EXPECT_THAT(replayed(source, "1004 go", {.start = parseLogTime("1000")}), StartsWith(kAllowed));
  EXPECT_THAT(replayed(source, "1005 go", {.start = parseLogTime("1000")}),
              HasSubstr("input go, from 1000 until before 1005\n"));
}

TEST(Log, FollowsEveryChoiceWithItsOwnClocks) {
  const std::string source =
      "clock x; machine M { entry a; state b, c; a -> b on go; a -> b on go reset x;"
      "b -> c on stop when x == 5; }";
  EXPECT_THAT(replayed(source, "2 go\n5 stop"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(source, "2 go\n7 stop"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(source, "2 go\n6 stop"), HasSubstr("input stop, at 5 or at 7\n"));
}

TEST(Log, LetsANearerGuardHideAWildcard) {
  const std::string source =
      "machine In { clock t; entry s; state u; s -> u on stop when t < 3; }"
      "machine M { entry a; box b : In; a -> b on go; b.* -> a on stop; }";
  EXPECT_THAT(replayed(source, "1 go\n4 stop\n4 @a"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(source, "1 go\n3 stop\n3 @b"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(source, "1 go\n3 stop\n3 @a"), HasSubstr("not allow state a at time 3"));
}

TEST(Log, TellsAnInputFromAnOutputOfTheSameName) {
  const std::string source = "machine M { entry a; state b; a -> b on ping emit ping; }";
  EXPECT_THAT(replayed(source, "0 ping\n0 !ping"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(source, "0 !ping"), HasSubstr("not allow output ping"));
}

TEST(Log, RejectsOrPassesOverUnknownEvents) {
  EXPECT_THAT(onRetry("0 request\n1 noise"), HasSubstr("the model has no event named noise"));
  EXPECT_THAT(onRetry("0 request\n1 noise", {.ignoreUnknown = true}), HasSubstr("over 1 event"));
  EXPECT_THAT(onRetry("1 noise", {.ignoreUnknown = true}), HasSubstr("error: no line"));
}

TEST(Log, ReadsEachSpelling) {
  const char* jsonLines =
      "{\"time\":0,\"event\":\"request\",\"pid\":[{}]}\n"
      "{\"time\":2.5,\"event\":\"ack\",\"state\":[\"Success\"]}\n";
  for (const char* log :
       {"0 request\r\n\r\n  2.5\t?ack  # fine\r\n2.5 @Success",
        "note,event,time\n\"a, b\",request,0\n,ack,\"2.5\"\nc,@Success,3,\n",
        "time,event\n0,request\n2.5,ack,\n,\n25e-1,@Success\n",
        "Time;Event\r0;request\r2,5;ack\r2,5;@\"Success\"\r",
        "\"time\",\"event\"\n\"0\",\"request\"\n\"2.5\",\"ack\"\n3,\"@Success\"", jsonLines}) {
    EXPECT_THAT(onRetry(log), StartsWith("The model allows the log (3 steps)")) << log;
  }
  EXPECT_THAT(replayed(R"(machine M { entry a; a -> a on "x, \"y\""; })",
                       "0 \"x, \\\"y\\\"\"\n1 x%2C%20%22y%22"),
              StartsWith(kAllowed));
}

TEST(Log, GivesUpWhenTheTimeIsOut) {
  Options options;
  options.limits.time = std::chrono::milliseconds(0);
  EXPECT_EQ(onRetry("0 request", options),
            "f:1:1: step 1: gave up here: the time allowed ran out\n");
}

TEST(Log, FollowsManyLapsOfALoopThatItDoesNotShow) {
  const auto loop = [](const std::string& guard) {
    return "clock x; machine M { entry a; a -> a on go; a -> a reset x when " + guard + "; }";
  };
  EXPECT_THAT(replayed(loop("x >= 1"), "1e20 go"), StartsWith(kAllowed));
  // To explain this, it looks ahead through zones that grow for ever.
  EXPECT_THAT(replayed("machine M { entry a; state b; a -> a after 0..1; b -> a on go; }", "2 go"),
              HasSubstr("It allows no further event"));
  const std::string ticking =
      "machine M { entry a; state b; a -> b after 1; b -> a after 1; b -> b on go; }";
  EXPECT_THAT(replayed(ticking, "2401.5 go"), StartsWith(kAllowed));
  EXPECT_THAT(replayed(ticking, "2400.5 go"), HasSubstr("from 2401 up to 2402"));
  EXPECT_THAT(replayed(loop("x == 1"), "1e9 go", {.tolerance = checker::Time(1000000000, 0)}),
              HasSubstr("more than 1,000 ranges"));
}

TEST(Log, MayNameEventsThatStartWithADigit) {
  const std::string model =
      R"(machine M { entry a; a -> a on "404"; a -> a on "2fa"; a -> a on "200 OK"; })";
  for (const char* log : {"1,404\n2,2fa\n3,\"200 OK\"\n4 200 OK\n5,404 # gone",
                          "time,event,size\n1,404,7\n2,\"200 OK\",8", "time,size,event\n1,5,404"}) {
    EXPECT_THAT(replayed(model, log), StartsWith(kAllowed)) << log;
  }
}

TEST(BadFile, GetsTheCauseAndThePlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "f:1:1: error: the file has no events"},
      {"0 request\nack", "f:2:1: error: 'ack' is not a time"},
      {"-1 request", "f:1:1: error: '-1' is not a time"},
      {"time,event\n#REF!,request", "f:2:1: error: '#REF!' is not a time"},
      {"time,event\n,request", "f:2:1: error: this line has no time"},
      {"0 request\n1,5 ack", "f:2:1: error: '1,5' is not a time: write it with a decimal point"},
      {"1,5,request", "f:1:1: error: '1,5' is not a time"},
      {"1,5e3 ?request", "f:1:1: error: '1,5e3' is not a time"},
      {"1,000.5 request", "f:1:1: error: '1,000.5' is not a time"},
      {"1.000,5;request", "f:1:1: error: '1.000,5' is not a time"},
      {"time,event\n1,5 request", "f:2:1: error: '1,5' is not a time"},
      {"time,event\n1,5,request", "f:2:1: error: '1,5' is not a time"},
      {"event,time\nrequest,1,5", "f:2:1: error: '1,5' is not a time"},
      {"0", "f:1:1: error: expected an event"},
      {"0,request,extra", "f:1:1: error: expected only a time and an event, but 'extra' follows"},
      {"0 \"request", "f:1:1: error: a quote is not closed"},
      {"2 request\n1 ack", "f:2:1: error: time 1 is earlier than that of a line before it"},
      {"{\"time\":0,\"event\":\"request\"}\n{\"time\":1}", "f:2:1: error: a line needs"},
      {"{\"version\":1,\n\"tests\":[}", "f:2:10: error: this is not valid JSON: unexpected '}'"},
      {R"({"version":2,"tests":[]})", "f:1:13: error: this suite has format version 2"},
      {R"({"version":1,"specs":[]})", "f:1:1: error: this is not a suite"},
      {R"({"version":1,"tests":[{}]})", "f:1:24: error: a test must have \"steps\""},
      {R"({"version":1,"tests":[{"steps":[{"state":"a"}]}]})",
       "f:1:44: error: \"state\" must be a list of names"},
      {R"({"version":1,"tests":[{"root":"No","steps":[{}]}]})",
       "f:1:23: error: the model has no machine named No"},
      {"{\"x\":" + std::string(100000, '['), "f:1:100006: error: this is not valid JSON"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(onRetry(text), StartsWith(message));
}

std::string suiteWith(const std::string& steps, const std::string& loop = "null") {
  return R"({"version":1,"tests":[{"name":"t","loop":)" + loop +
         R"(,"steps":[{"state":["Start"]},{"event":"request","time":1},{"time":1},)" + "\n" +
         steps + "]}]}";
}

TEST(SavedSuite, NamesTheFirstBadStepAndWhatWasAllowed) {
  EXPECT_EQ(onRetry(suiteWith(R"({"state":["Try1","Timeout"],"event":null,"time":3})")),
            "f:2:1: step 4 of test t: the model does not allow Try1.Timeout at time 3\n"
            "  It could be in: Try1.Wait\n"
            "  It would have allowed:\n"
            "    Try1.Ack on ack, from 1 on\n"
            "    Try1.Timeout, after 3\n"
            "The model allows 0 of 1 test (3 steps).\n");
}

TEST(SavedSuite, IsHeldToItsOutputsItsOrderAndItsLoop) {
  EXPECT_THAT(onRetry(suiteWith(R"({"event":"ack","outputs":["x"]})")), StartsWith("f:2:1"));
  EXPECT_THAT(onRetry(suiteWith(R"({"event":"ack","time":0})")), StartsWith("f:2:1"));
  const std::string toSuccess = R"({"event":"ack"},{"state":["Success"]})";
  EXPECT_THAT(onRetry(suiteWith(toSuccess, "4")), StartsWith("The model allows 1 of 1"));
  EXPECT_THAT(onRetry(suiteWith(toSuccess, "0")), HasSubstr("back to step 1"));
}

TEST(SavedSuite, StopsAfterManyFindings) {
  std::string text = R"({"version":1,"tests":[{"steps":[{}]})";
  for (std::size_t i = 0; i < kMaxFindings + 7; ++i) text += R"(,{"steps":[{"time":1}]})";
  EXPECT_THAT(onRetry(text + "]}"), HasSubstr("1 of 101 tests (1 step). The other 7 were not"));
}

// The file is never made again: whatever was saved in version 1 must go on replaying.
TEST(SavedSuite, OfVersion1Replays) {
  EXPECT_EQ(onRetry(support::readFile(GRADUS_SOURCE_DIR "/tests/replay/data/suite-v1.json")),
            "The model allows 4 of 4 tests (33 steps).\n");
}

std::string logOf(const checker::System& system, const suite::Test& test) {
  std::string log;
  Time time;
  const auto addEvent = [&](const char* mark, checker::EventId event) {
    log += time.str() + mark + suite::devsWord(system.program().nameOf(event)) + "\n";
  };
  for (const checker::Step& step : test.steps) {
    time = step.time.value_or(time);
    if (step.move) {
      if (step.move->input != ir::kNone) addEvent(" ?", step.move->input);
      for (const checker::EventId event : step.move->outputs) addEvent(" !", event);
    }
    for (const checker::Place& place : system.view(step.state).active) {
      log += time.str() + " @" + system.print(place) + "\n";
    }
  }
  return log;
}

TEST(RandomSuites, ReplayAsSavedAndAsLogs) {
  const oracle::SeedRange seeds = oracle::seedRange(25);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const auto program =
        support::compileProgram(oracle::randomModel(seed, {.timed = true, .specs = 0}));
    const checker::System system = support::systemOf(program, "Top");
    const checker::InstanceId root = system.root();
    const suite::Suite suite =
        testgen::generate(program, {.root = root, .searchLimit = 1000}).suite;
    std::vector<std::string> texts{render(suite, suite::Format::Json).files.at(0).bytes};
    for (const suite::Test& test : suite.tests) texts.push_back(logOf(system, test));
    for (const std::string& text : texts) {
      const Result result = replay(program, text, {.root = root, .allOutputs = true});
      ASSERT_EQ(result.verdict, Verdict::Allowed) << renderText("f", result) << text;
    }
  }
}

TEST(ReplayCommand, SaysTheVerdictInItsStatus) {
  EXPECT_EQ(runReplay("0 request").status, 0);
  EXPECT_EQ(runReplay("0 ack").status, 1);
  EXPECT_EQ(runReplay("0 ack", {"--root", "Attempt"}).status, 0);
  EXPECT_EQ(runReplay("0 request", {"--tolerance", "-1"}).status, 2);
  const support::RunResult bad = runReplay("request");
  EXPECT_EQ(bad.status, 2);
  EXPECT_THAT(bad.err, StartsWith("<stdin>:1:1: error:"));
}

TEST(ReplayCommand, ReadsUtf16) {
  const std::string log = compiler::encode("0 request\r\n", {compiler::Charset::Utf16Le, true});
  EXPECT_THAT(runReplay(log).out, StartsWith(kAllowed));
}

TEST(ReplayCommand, OwnsToAGuessedEncodingOnlyIfSomethingDidNotMatch) {
  EXPECT_THAT(runReplay("0 caf\xe9").err, HasSubstr("read as Windows-1252"));
  EXPECT_EQ(runReplay("0 request # caf\xe9").err, "");
}

TEST(ReplayCommand, WritesJson) {
  EXPECT_EQ(runReplay("0 ack", {"--format", "json", "--all-outputs"}).out,
            R"({"version":1,"file":"<stdin>","verdict":"rejected","tests":null,)"
            R"("allowedTests":0,"steps":0,)"
            R"("ignored":0,"unchecked":[],"findings":[)"
            "\n "
            R"({"verdict":"rejected","line":1,"column":1,"test":null,"step":1,)"
            R"("message":"the model does not allow input ack at time 0","states":["Start"],)"
            R"("allowed":["input request, from 0 on"],)"
            R"("hints":["if the log begins in the middle of a run, give --start-anywhere"]}]})"
            "\n");
}

}  // namespace
}  // namespace gradus::replay
