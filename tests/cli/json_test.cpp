// The JSON report, as the real program writes it.
#include <nlohmann/json.hpp>

#include "program.hpp"

namespace gradus::cli {
namespace {

using nlohmann::json;

class Json : public Program {
 protected:
  json report(std::vector<std::string> words, int status, std::string input = {}) const {
    words.insert(words.begin(), {"--format", "json"});
    const auto run = check(std::move(words), std::move(input));
    EXPECT_EQ(run.status, status) << run.err;
    return json::parse(run.out);
  }

  static json firstTrace(const json& report) {
    return report.at("specs").at(0).at("evidence").at(0).at("traces").at(0);
  }
};

TEST_F(Json, HasEveryKeyOfAFailure) {
  EXPECT_EQ(report({"-"}, 1,
                   "clock t; machine In { entry a; state b; a -> b when t >= 1.5; b -> b; }\n"
                   "machine M { entry s; box x : In; s -> x on go; }\n"
                   "/* é */ spec s: AG (@x.a -> AF @s);"),
            json::parse(R"json({"version": 1, "diagnostics": [],
    "files": [{"file": "<stdin>", "checked": true, "specs": 1,
               "roots": [{"machine": "M", "states": "3"}]}],
    "specs": [{"name": "s", "verdict": "fails", "summary": "1 counterexample; none allowed",
      "file": "<stdin>", "line": 3, "column": 14, "root": "M", "exhausted": null, "cut": false,
      "evidence": [{"formula": "AG (@x.a -> AF @s)", "holds": false, "count": "1", "traces": [
        {"length": "2", "truncated": false, "loop": null, "loopAt": null, "timing": "feasible",
         "steps": [{"state": ["s"], "event": null, "time": 0, "outputs": []},
                   {"state": ["x", "a"], "event": "go", "time": 0, "outputs": []}],
         "then": [{"formula": "AF @s", "holds": false, "count": "1", "traces": [
           {"length": "2", "truncated": false, "loop": 1, "loopAt": "1", "timing": "feasible",
            "steps": [{"state": ["x", "a"], "event": null, "time": 0, "outputs": []},
                      {"state": ["x", "b"], "event": null, "time": 1.5, "outputs": []}],
            "closing": {"state": ["x", "b"], "event": null, "time": 1.5, "outputs": []},
            "then": []}]}]}]}]}]})json"));
}

TEST_F(Json, ATimeoutStopsATraceThatWouldNeverEnd) {
  writeCounter(70);
  const auto run = shell(
      "\"$0\" check --format json --spec one_way --timeout 1 --max-steps 1000000000000000 "
      "counter.shsm | tail -c 1000");
  EXPECT_THAT(run.out, testing::HasSubstr(R"("truncated":true,"loop":null)"));
}

TEST_F(Json, StopsATraceAtMaxSteps) {
  const std::string ring = "machine M { entry a; state b; a -> b; b -> a; } spec s: EG true;";
  const json whole = firstTrace(report({"--max-steps", "2", "-"}, 0, ring));
  EXPECT_EQ(whole["truncated"], false);
  EXPECT_EQ(whole["loop"], 0);
  const json cut = firstTrace(report({"--max-steps", "1", "-"}, 0, ring));
  EXPECT_EQ(cut["truncated"], true);
  EXPECT_EQ(cut["loop"], nullptr);
  EXPECT_EQ(cut["loopAt"], "0");
  EXPECT_EQ(cut["steps"].size(), 1U);

  writeCounter(70);
  const json counted = report({"--spec", "one_way", "counter.shsm"}, 1);
  EXPECT_EQ(firstTrace(counted)["length"], "many");
  EXPECT_EQ(firstTrace(counted)["steps"].size(), 1000U);
  EXPECT_EQ(counted["files"][0]["roots"][0]["states"], "4722366482869645213694");
}

TEST_F(Json, JoinsTheWindowsOfALongTraceWithoutASeam) {
  constexpr std::size_t kLength = 1100;  // As many unused machines make the windows shorter.
  std::string model = "spec s for M: EF @s" + std::to_string(kLength) + "; machine M { entry s0;";
  std::string unused;
  for (std::size_t i = 1; i <= kLength; ++i) {
    const std::string n = std::to_string(i);
    model.append("final s").append(n).append("; s").append(std::to_string(i - 1));
    model.append(" -> s").append(n).append(" on e").append(n).append(";\n");
    unused.append("machine U").append(n).append(" { entry exit z; }\n");
  }
  const json steps =
      firstTrace(report({"--max-steps", "5000", "-"}, 0, model + "}" + unused))["steps"];
  ASSERT_EQ(steps.size(), kLength + 1);
  for (std::size_t i = 1; i <= kLength; ++i) {
    ASSERT_EQ(steps[i]["state"][0], "s" + std::to_string(i));
    ASSERT_EQ(steps[i]["event"], "e" + std::to_string(i));
  }
}

TEST_F(Json, ClosesALoopByTheMoveThatCanBeTimed) {
  const json trace = firstTrace(
      report({"-"}, 1,
             "machine M { clock t; entry a; state b; final d; a -> b when t > 5; b -> d;"
             "b -> a on bad when t < 2; b -> a on good when t > 2 emit again; } spec r: AF @d;"));
  EXPECT_EQ(trace["closing"]["event"], "good");
  EXPECT_EQ(trace["closing"]["outputs"], json::array({"again"}));
}

TEST_F(Json, NamesTheGuardsThatConflict) {
  const json result = report({"-"}, 1,
                             "clock t; machine M { entry a; state b; final c;\n"
                             "a -> b when t > 2;\nb -> c when t < 1; } spec s: AG !@c;");
  EXPECT_TRUE(result["specs"][0]["evidence"][0].contains("caution"));
  EXPECT_EQ(firstTrace(result)["conflicts"], json::parse(R"([
    {"step": 1, "guard": "t > 2", "negated": false, "file": "<stdin>", "line": 2, "column": 13},
    {"step": 2, "guard": "t < 1", "negated": false, "file": "<stdin>", "line": 3, "column": 13}])"));
}

TEST_F(Json, GivesTheLengthOfAPartThatCanBeTimed) {
  const json result =
      report({"-"}, 1,
             "machine M { clock t; entry a; state b {p}; final c {p}, d {p};"
             "a -> b when t > 2; b -> c when t < 1; b -> d when t < 1; } spec s: AG !p;");
  EXPECT_FALSE(result["specs"][0]["evidence"][0].contains("caution"));
  EXPECT_EQ(firstTrace(result)["timing"], "infeasible");
  EXPECT_EQ(firstTrace(result)["timedLength"], "2");
}

TEST_F(Json, KeepsOddNamesAndPaths) {
  folder.write("caf\xE9.shsm", R"(machine M { entry exit "a\"\\😀"; } spec "<\">": EX true;)");
  const json result = report({"caf\xE9.shsm"}, 0);
  EXPECT_EQ(result["specs"][0]["name"], "<\">");
  EXPECT_EQ(result["specs"][0]["file"], "caf\uFFFD.shsm");
  EXPECT_EQ(firstTrace(result)["steps"][0]["state"][0], "a\"\\😀");
}

TEST_F(Json, SaysWhichBudgetRanOut) {
  writeCounter(300);
  const json spec = report({"--memory", "0.001", "counter.shsm"}, 3)["specs"][0];
  EXPECT_EQ(spec["verdict"], "unknown");
  EXPECT_EQ(spec["exhausted"], "memory");
  EXPECT_EQ(spec["evidence"], json::array());
}

TEST_F(Json, IsWrittenWhenTheInputOrTheCallIsWrong) {
  std::filesystem::create_directory(folder.path("empty"));
  folder.write("bad.shsm", "machine M { entry a; a -> b; }");
  const std::vector<std::pair<std::vector<std::string>, std::string>> calls{
      {{"bad.shsm"}, "unknown-name"},
      {{"missing.shsm"}, "unreadable-file"},
      {{"empty"}, "no-models"},
      {{"--spec", "nope", "retry.shsm"}, "unknown-spec"},
      {{"--traces", "-1", "retry.shsm"}, "bad-call"},
      {{"--frobnicate", "retry.shsm"}, "bad-call"},
      {{}, "bad-call"}};
  for (const auto& [words, code] : calls) {
    const json result = report(words, 2);
    EXPECT_EQ(result["specs"], json::array());
    EXPECT_EQ(result["diagnostics"].at(0)["code"], code);
    EXPECT_EQ(result["diagnostics"].at(0)["severity"], "error");
  }
}

}  // namespace
}  // namespace gradus::cli
