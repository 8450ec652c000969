// Logs as systems write them: dates, units, tables, sessions, and files too long to hold.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "gradus/compiler/encoding.hpp"
#include "replaying.hpp"

namespace gradus::replay {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

/// It allows `b` exactly 1.5 after `a`.
constexpr const char* kExact = R"(machine M { clock t; entry i; state w;
    i -> w on a reset t; w -> i on b when t == 1.5; })";

TEST(Dates, AreReadInEachSpelling) {
  for (const auto& [first, second] : std::vector<std::pair<std::string, std::string>>{
           {"2026-12-23T05:00:01Z", "2026-12-23T05:00:02.5Z"},
           {"2026-12-23 05:00:01,250", "2026-12-23 05:00:02,750"},
           {"2026-12-31T23:59:59Z", "2027-01-01T05:30:00.5+05:30"},
           {"2024-02-29T18:59:59.000000001-0500", "2024-03-01 00:00:00.500000001 UTC"},
           {"2026-10-25 02:59:59 +02", "2026-10-25 02:00:00.5 +01"},
           {"20261223T050001z", "20261223T050002.5z"},
           {"2026-12-23", "2026-12-23T00:00:01.5"},
           {"2026-12-23T24:00", "2026-12-24T00:00:01.5"}}) {
    for (const char* form :
         {"{} a\n{} b", "[{}] a\n[{}] b", "event,Time\na,\"{}\"\nb,\"{}\"",
          "{{\"ts\":\"{}\",\"event\":\"a\"}}\n{{\"ts\":\"{}\",\"event\":\"b\"}}"}) {
      const std::string log = fmt::format(fmt::runtime(form), first, second);
      EXPECT_EQ(replayed(kExact, log), "The model allows the log (2 steps).\n") << log;
    }
  }
}

TEST(Dates, AreAnsweredInKind) {
  EXPECT_THAT(replayed(kExact, "2026-12-31T23:59:59-03:30 a\n2027-01-01T03:30:09Z b"),
              AllOf(HasSubstr("input b at time 2027-01-01T00:00:09-03:30\n"),
                    HasSubstr("input b, at 2027-01-01T00:00:00.5-03:30\n")));
}

TEST(Dates, CountFromTheFirstLineOrTheStart) {
  const std::string model = "clock x; machine M { entry a; a -> a on go when x < 5; }";
  const std::string log = "1970-01-02T01:00:10+01:00 go";
  EXPECT_THAT(replayed(model, log), StartsWith(kAllowed));
  for (const char* start : {"1970-01-02T00:00:06Z", "1970-01-02 01:00:06", "86406"}) {
    EXPECT_THAT(replayed(model, log, {.start = parseLogTime(start)}), StartsWith(kAllowed))
        << start;
  }
  EXPECT_THAT(replayed(model, log, {.start = parseLogTime("1970-01-02T00:00:05Z")}),
              HasSubstr("does not allow input go"));
  EXPECT_THAT(replayed(model, "1 go", {.start = parseLogTime("1970-01-02")}),
              HasSubstr("--start is a date"));
}

TEST(Dates, ThatAreWrongOrMixedAreErrors) {
  EXPECT_THAT(onRetry("2026-02-29T05:00:01Z request"), HasSubstr("a date must exist"));
  EXPECT_THAT(onRetry("2026-02-28 25:00:01 request"), HasSubstr("a date must exist"));
  EXPECT_THAT(onRetry("time,event\n01/02/2026 05:00,request"), HasSubstr("ISO 8601"));
  EXPECT_THAT(onRetry("time,event\n2026-02-28 05:00:01,5,request"), HasSubstr("put it in quotes"));
  EXPECT_THAT(onRetry("2026-02-28T05:00Z request\n7 ack"),
              StartsWith("f:2:1: error: this time is a number"));
  EXPECT_THAT(onRetry("2026-02-28T05:00Z request\n2026-02-28T05:01 ack"), HasSubstr("has no zone"));
}

TEST(Units, AreConvertedOnlyOnceTheModelsIsNamed) {
  const std::string log = "time_ms,event\n1000,request\n1000,message\n1005,message\n";
  EXPECT_THAT(onRetry(log), AllOf(StartsWith(kAllowed), HasSubstr("name that with --model-unit")));
  EXPECT_THAT(onRetry(log, {.modelUnit = unitNamed("s")}),
              AllOf(StartsWith("f:4:1: step 3"), HasSubstr("output message, after 3000\n"),
                    Not(HasSubstr("note"))));
  EXPECT_THAT(onRetry("1790000000000 request"), HasSubstr("look like ms since 1970"));
  EXPECT_THAT(onRetry("1790000000 request"), Not(HasSubstr("note")));
}

TEST(Units, ComeFromAHeadingOrAnOption) {
  for (const char* heading : {"time_ms,event", "Time (ms);Event", "timestampMillis,event",
                              "time [ms]\tevent", "time_ms event", "time_ms,what"}) {
    const std::string line = heading;
    const char separator = line[line.find_last_of(",;\t ")];
    EXPECT_THAT(replayed(kExact, line + "\n7" + separator + "a\n1507" + separator + "b",
                         {.modelUnit = unitNamed("s")}),
                StartsWith(kAllowed))
        << heading;
  }
  // No decimal is a third of a minute, and yet the difference is exact.
  const Options inMinutes{.modelUnit = unitNamed("min"), .logUnit = unitNamed("s")};
  EXPECT_THAT(replayed(kExact, "20 a\n110 b", inMinutes), StartsWith(kAllowed));
  EXPECT_THAT(replayed(kExact, "20 a\n111 b", inMinutes), HasSubstr("input b, at 110\n"));
  EXPECT_THAT(replayed(kExact, "2026-01-01T00:00:00 a\n2026-01-01T00:00:00.0015 b",
                       {.modelUnit = unitNamed("ms")}),
              StartsWith(kAllowed));
}

TEST(Tables, FollowRfc4180) {
  EXPECT_THAT(onRetry("time,event,note\r\n1,request,\"Traceback:\r\n  line \"\"3\"\",\r\n\r\n\"\r\n"
                      "1,message,\"C:\\dir\\\"\r\n1,gave_up,x"),
              StartsWith("f:7:1: step 3: the model does not allow output gave_up"));
  EXPECT_THAT(replayed(R"(machine M { entry a; a -> a on "x, \"y\"; #1"; })",
                       "time,event\n0,\"x, \"\"y\"\"; #1\"\n1,\"x, \\\"y\\\"; #1\""),
              StartsWith("The model allows the log (2 steps)"));
  EXPECT_THAT(onRetry("time,event\n1,request\n2,\"ack\n3,x"),
              StartsWith("f:3:1: error: a quote is not closed"));
}

TEST(Tables, MayHaveATitleAndRepeatTheirHeading) {
  EXPECT_THAT(
      onRetry("Export of Monday\n\ntime,event\n1,request\ntime,event\n2,ack"),
      AllOf(StartsWith("The model allows the log (2 steps)"), HasSubstr("line 3 is the heading")));
}

TEST(Tables, MayPartATimeFromItsEventInAnyWay) {
  EXPECT_THAT(onRetry("time,event\n0 request\n1;ack"), StartsWith("The model allows the log (2"));
}

TEST(Columns, AreTheSameInTablesAndJsonLines) {
  const auto both = [](const std::string& state, const std::string& outputs) {
    std::string table =
        onRetry("TimeStamp,EVENT,Outputs,State\n1,request,,\n2,ack," + outputs + "," + state);
    EXPECT_EQ(table, onRetry("# Monday\n{\"TimeStamp\":1,\"EVENT\":\"request\"}\n"
                             "{\"State\":\"" +
                             state + "\",\"TimeStamp\":\"2\",\"EVENT\":\"ack\",\"Outputs\":\"" +
                             outputs + "\"}"));
    return table;
  };
  EXPECT_THAT(both("Try1.Ack", ""), StartsWith("The model allows the log (3 steps)"));
  EXPECT_THAT(both("Success", "delivered"), StartsWith("The model allows the log (4 steps)"));
  EXPECT_THAT(both("Abort", ""), StartsWith("f:3:1: step 3: the model does not allow state Abort"));
  EXPECT_THAT(both("", "delivered gave_up"), HasSubstr("does not allow output gave_up"));
  EXPECT_THAT(both("CA", ""), HasSubstr("--state-column ''"));
}

TEST(Columns, AreNamedByOptions) {
  const Options options{.columns = {.time = "At", .event = "msg", .state = ""}};
  EXPECT_THAT(onRetry("at,state,msg\n1,CA,request", options), StartsWith(kAllowed));
  EXPECT_THAT(onRetry(R"({"at":1,"state":{"a":[1]},"msg":"requ\u0065st"})", options),
              StartsWith(kAllowed));
  EXPECT_THAT(onRetry("at,text\n1,request", options),
              HasSubstr("no column named 'msg'; it has at, text"));
  EXPECT_THAT(onRetry("at,event\n1,request"), HasSubstr("name it with --time-column"));
  EXPECT_THAT(onRetry(R"({"at":1,"event":"request"})"), HasSubstr("--time-column"));
  EXPECT_THAT(onRetry(R"({"time":1,"event":"request"})", {.columns = {.state = "mode"}}),
              HasSubstr("no line has the key \"mode\""));
}

TEST(Columns, ThatAreNotReadGetANote) {
  EXPECT_THAT(onRetry("time,event,output,timestamp\n1,request,x,9"),
              AllOf(HasSubstr("'output' was not read; --outputs-column"),
                    HasSubstr("'timestamp' was not read")));
}

TEST(JsonLines, AreHeldToJson) {
  for (const char* line : {R"({"time":01,"event":"ack"})", R"({"time":1,"event":"ack",})",
                           R"({"time":1,"event":"ack","x":[1,]})", R"({"time":1,"event":"a\q"})",
                           R"({"time":1,"event":"ack"} 1)", R"({"time":1,"event":"ack","x":tru})",
                           R"({"time":1,"x":["]})"}) {
    EXPECT_THAT(onRetry(std::string("{\"time\":0,\"event\":\"request\"}\n") + line),
                testing::ContainsRegex("^f:2:[0-9]+: error: this is not valid JSON"))
        << line;
  }
}

TEST(Sessions, AreFollowedApart) {
  const std::string log =
      "time,session,event\n1,a,request\n1,a,message\n1.5,b,request\n1.5,b,message\n2,a,ack\n2,a,"
      "delivered\n";
  const Options apart{.columns = {.session = "session"}};
  EXPECT_THAT(onRetry(log), AllOf(StartsWith("f:4:1"), HasSubstr("give --session session")));
  EXPECT_THAT(onRetry(log, apart), StartsWith("The model allows 2 of 2 sessions (6 steps).\n"));
  EXPECT_THAT(onRetry(log + "3,a,ack\n1.7,b,ack\n4,c,request\n", apart),
              AllOf(StartsWith("f:8:1: step 5 of session a: the model does not allow input ack"),
                    HasSubstr("The model allows 2 of 3 sessions (8 steps).")));
  EXPECT_THAT(onRetry(log + "3,,ack\n", apart), HasSubstr("this line has no \"session\""));
  EXPECT_THAT(onRetry("1 request", apart), HasSubstr("error: the log has no heading"));
}

TEST(Sessions, EachStartAtTheirFirstLine) {
  EXPECT_THAT(replayed("clock x; machine M { entry a; a -> a on go when x < 5; }",
                       "time,id,event\n100,a,go\n104,b,go\n108,b,go\n108,a,go",
                       {.columns = {.session = "id"}}),
              AllOf(StartsWith("f:5:1: step 2 of session a"), HasSubstr("1 of 2 sessions")));
}

TEST(StartAnywhere, AllowsOnlyWhatSomeRunReaches) {
  const Options anywhere{.startAnywhere = true};
  EXPECT_THAT(onRetry("50 ack\n50 delivered"), HasSubstr("--start-anywhere"));
  EXPECT_THAT(onRetry("50 ack\n50 delivered", anywhere), StartsWith(kAllowed));
  EXPECT_THAT(onRetry("50 ack\n51 ack", anywhere), StartsWith("f:2:1"));
  const std::string model = R"(clock t; machine M { entry a; state b, c, d;
      a -> b on go when t > 5 emit x, y; b -> c when t < 5; c -> d on never; })";
  EXPECT_THAT(replayed(model, "0 y", {.startAnywhere = true, .allOutputs = true}),
              StartsWith(kAllowed));
  EXPECT_THAT(replayed(model, "0 never", anywhere), StartsWith("f:1:1: step 1"));
}

TEST(Hints, NameAToleranceThatMendsANearMiss) {
  EXPECT_THAT(replayed(kExact, "1 a\n2.52 b"), HasSubstr("try --tolerance 0.02\n"));
  EXPECT_THAT(replayed(kExact, "1 a\n2.52 b", {.tolerance = checker::Time(2, 2)}),
              StartsWith(kAllowed));
  EXPECT_THAT(replayed(kExact, "1 a\n9 b"), Not(HasSubstr("--tolerance")));
  EXPECT_THAT(onRetry("2 request\n1.9 ack"), HasSubstr("try --tolerance 0.1\n"));
}

TEST(Hints, NameTheMarkOfAnOutputAndWhatWasDropped) {
  EXPECT_THAT(
      replayed("machine M { entry a; state b; a -> b on ping emit ping; }", "0 ping\n0 ping"),
      HasSubstr("write !ping for the output"));
  EXPECT_THAT(onRetry("0 REQUEST"), HasSubstr("the model spells it request"));
  EXPECT_THAT(onRetry("0 request\n1 noise\n1 Ack\n2 noise", {.ignoreUnknown = true}),
              HasSubstr("Passed over 3 events that the model does not name: Ack, noise\n"));
}

TEST(SampleLogs, GetTheirVerdictsFromTheProgram) {
  struct Case {
    std::string file;
    std::vector<std::string> options;
    int status;
    std::string says;
  };
  for (Case c : std::vector<Case>{
           {"state-column.csv", {}, 1, ":2:1: step 2: the model does not allow state Abort"},
           {"milliseconds.csv", {}, 0, "name that with --model-unit"},
           {"milliseconds.csv", {"--model-unit", "s"}, 1, "output message at time 1005"},
           {"quoted-newline.csv", {}, 0, "(2 steps)"},
           {"iso-times.jsonl", {}, 0, "(2 steps)"},
           {"timestamp-key.jsonl", {}, 1, ":3:1: step 3"},
           {"sessions.csv", {}, 1, "give --session session"},
           {"sessions.csv", {"--session", "session"}, 0, "2 of 2 sessions"}}) {
    c.options.insert(c.options.begin(), {GRADUS_PROGRAM, "replay", kRetry,
                                         GRADUS_SOURCE_DIR "/tests/replay/data/" + c.file});
    const support::RunResult result = support::run(c.options);
    EXPECT_EQ(result.status, c.status) << c.file;
    EXPECT_THAT(result.out + result.err, HasSubstr(c.says));
  }
}

/// Gives a text in pieces of a few bytes.
class Trickle final : public TextSource {
 public:
  Trickle(std::string text, std::size_t bytes) : text_(std::move(text)), bytes_(bytes) {}
  std::string_view read() override {
    const std::string_view piece = std::string_view(text_).substr(offset_, bytes_);
    offset_ += piece.size();
    return piece;
  }
  void rewind() override { offset_ = 0; }

 private:
  std::string text_;
  std::size_t bytes_;
  std::size_t offset_ = 0;
};

TEST(Streaming, DoesNotDependOnWhereAPieceEnds) {
  const auto program = support::loadProgram(kRetry);
  for (const std::string text : {"# x\r\n\r\n1 request\r\r2 ack\n\n2 ack\r\n",
                                 "time,event,x\r\n1,request,\"a\r\nb\"\r\n1,gave_up,\r\n",
                                 "{\"version\":1,\r\n\"tests\":[{\"steps\":[{},\n{}]}]}"}) {
    const std::string whole = renderText("f", replay(program, text));
    EXPECT_THAT(whole, HasSubstr("does not allow"));
    for (std::size_t bytes = 1; bytes < 6; ++bytes) {
      Trickle source(text, bytes);
      EXPECT_EQ(renderText("f", replay(program, source)), whole);
    }
  }
}

TEST(Streaming, GoesBackForAnOutputThatComesLate) {
  std::string log = "0 request\n1 ack\n";
  for (int i = 0; i < 21000; ++i) log += "2 noise\n";
  const support::RunResult result = runReplay(log + "2 message\n", {"--ignore-unknown"});
  EXPECT_THAT(result.out, StartsWith("<stdin>:2:1: step 2: the model does not allow input ack"));
}

TEST(Streaming, DecodesAcrossPieces) {
  // Four-byte characters at every alignment, over several pieces.
  std::string log = "0 request\n";
  for (int i = 0; i < 1000; ++i) {
    log += "# ";
    for (int j = 0; j < 50; ++j) log += "\xF0\x9F\x99\x82";
    log += "\n";
  }
  using compiler::Charset;
  for (const Charset charset : {Charset::Utf8, Charset::Utf16Le, Charset::Utf16Be}) {
    const support::RunResult result =
        runReplay(compiler::encode(log + "1 gave_up", {charset, true}));
    EXPECT_THAT(result.out, StartsWith("<stdin>:1002:1: step 2")) << result.err;
  }
  EXPECT_THAT(runReplay(log + "1 caf\xe9").err, HasSubstr("line 1002 is not valid UTF-8"));
}

}  // namespace
}  // namespace gradus::replay
