#include "gradus/output/smv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <sstream>

#include "gradus/engine/checker.hpp"
#include "gradus/oracle/evaluator.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/files.hpp"
#include "gradus/support/process.hpp"
#include "gradus/support/programs.hpp"
#include "smv_reader.hpp"

namespace gradus::exports {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

using SharedModel = std::shared_ptr<const ir::Model>;

SmvExport exportAll(const SharedModel& model) {
  std::vector<std::size_t> specs(model->specs.size());
  std::iota(specs.begin(), specs.end(), 0);
  return toSmv({support::programOf(model), model->specs[0]}, specs);
}

/// `Try1.Wait`, from the values `Sender$Try1`, `none`, `Attempt$Wait`.
std::string stateOf(const SmvReader::Valuation& valuation) {
  std::string text;
  for (const auto& [level, value] : valuation) {
    if (!level.starts_with("level")) continue;
    if (value != "none") text += (text.empty() ? "" : ".") + value.substr(value.find('$') + 1);
  }
  return text;
}

/// Returns the number of verdicts that it compared.
std::size_t expectSameAsOracle(const SharedModel& model, const oracle::Flat& flat) {
  using Steps = std::multiset<std::pair<std::string, std::string>>;
  const auto name = [&](std::size_t s) { return oracle::describe(flat.states[s]); };
  Steps expected;
  for (std::size_t from = 0; from < flat.size(); ++from) {
    for (const std::size_t to : flat.successors[from]) expected.emplace(name(from), name(to));
  }
  const SmvExport smv = exportAll(model);
  const SmvReader reader(smv.text);
  Steps found;
  const std::vector<SmvReader::Valuation> states = reader.states();
  const std::vector<std::set<std::size_t>> successors = reader.successors();
  for (std::size_t from = 0; from < states.size(); ++from) {
    for (const std::size_t to : successors[from])
      found.emplace(stateOf(states[from]), stateOf(states[to]));
  }
  EXPECT_EQ(stateOf(states[0]), name(0));
  EXPECT_EQ(found, expected);

  oracle::Evaluator evaluator(flat);
  std::map<std::string, bool> verdicts;
  for (const ir::Spec& spec : model->specs) {
    verdicts["spec#" + spec.name] = evaluator.holds(spec.formula)[0];
  }
  for (const OmittedSpec& omitted : smv.omitted)
    verdicts.erase("spec#" + model->specs[omitted.spec].name);
  EXPECT_EQ(reader.verdicts(), verdicts);
  return verdicts.size();
}

void expectSameAsOracle(const std::string& text) {
  const auto model = support::compileModel(text);
  EXPECT_EQ(expectSameAsOracle(model, *oracle::flatten(*model, model->specs[0].root)),
            model->specs.size());
}

TEST(Smv, HasTheStepsAndVerdictsOfTheOracleOnRandomModels) {
  const oracle::SeedRange seeds = oracle::seedRange(40);
  std::size_t verdicts = 0;
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const std::string text = oracle::randomModel(seed, {.timed = seed % 2 == 0});
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, text));
    const auto model = support::compileModel(text);
    if (const auto flat = oracle::flatten(*model, model->specs[0].root, 60)) {
      verdicts += expectSameAsOracle(model, *flat);
    }
  }
  EXPECT_GT(verdicts, 0U);
}

/// For each state, how many steps leave it and how many lead to it, in order.
template <class Successors>
std::vector<std::pair<std::size_t, std::size_t>> degreesOf(const Successors& successors) {
  std::vector<std::pair<std::size_t, std::size_t>> degrees(successors.size());
  for (std::size_t from = 0; from < successors.size(); ++from) {
    degrees[from].first = successors[from].size();
    for (const std::size_t to : successors[from]) ++degrees[to].second;
  }
  std::sort(degrees.begin(), degrees.end());
  return degrees;
}

struct Compared {
  std::size_t verdicts = 0;
  std::size_t errors = 0;
};

/// Each spec is exported alone, since its `on` and `emit` atoms are part of the state.
void compareEachSpec(const std::string& text, Compared& compared) {
  SCOPED_TRACE(text);
  const support::SharedProgram program = support::compileProgram(text);
  const ir::Model& model = program->model();
  for (std::size_t index = 0; index < model.specs.size(); ++index) {
    const ir::Spec& spec = model.specs[index];
    SCOPED_TRACE(spec.name);
    const SmvExport smv = toSmv({program, spec}, {index});
    ASSERT_EQ(smv.refusal, "");
    if (!smv.omitted.empty()) continue;
    try {
      const auto flat = oracle::flatten(model, spec, 80);
      if (!flat) continue;
      const bool holds = oracle::Evaluator(*flat).holds(spec.formula)[0];
      const SmvReader reader(smv.text);
      EXPECT_EQ(degreesOf(reader.successors()), degreesOf(flat->successors));
      std::map<std::string, bool> verdicts = reader.verdicts();
      EXPECT_TRUE(verdicts.try_emplace("in_range", true).first->second);
      EXPECT_EQ(verdicts.at("spec#" + spec.name), holds);
      ++compared.verdicts;
    } catch (const oracle::OutOfRange&) {
      EXPECT_FALSE(SmvReader(smv.text).verdicts().at("in_range"));
      ++compared.errors;
    }
  }
}

Compared compareOnRandomModels(oracle::RandomOptions options) {
  const oracle::SeedRange seeds = oracle::seedRange(15);
  options.specs = 4;
  Compared compared;
  for (std::uint64_t seed = seeds.first; seed < seeds.last && !testing::Test::HasFailure();
       ++seed) {
    compareEachSpec(oracle::randomModel(seed, options), compared);
  }
  return compared;
}

TEST(Smv, AgreesWithTheOracleOnData) {
  EXPECT_GT(compareOnRandomModels({.data = true}).verdicts, 0U);
}

TEST(Smv, SaysWhenAValueGoesOutOfRange) {
  EXPECT_GT(compareOnRandomModels({.data = true, .careless = true}).errors, 0U);
}

TEST(Smv, AgreesWithTheOracleOnStatecharts) {
  EXPECT_GT(compareOnRandomModels({.timed = true, .data = true, .charts = true}).verdicts, 0U);
}

/// NuSMV's verdict on each spec of an export, by its SMV name.
std::map<std::string, bool> askNuSmv(const std::string& program, const std::string& smv) {
  const support::TempFolder folder;
  const std::string script = folder.write(
      "commands",
      "set on_failure_script_quits\nset prop_print_method name\ngo\ncheck_property\nquit\n");
  const support::RunResult run =
      support::run({program, "-dcx", "-source", script, folder.write("model.smv", smv)});
  EXPECT_EQ(run.status, 0) << run.err << smv;
  std::map<std::string, bool> verdicts;
  std::istringstream lines(run.out);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("-- specification '")) continue;
    const std::size_t start = line.find('\'') + 1;
    verdicts[line.substr(start, line.rfind('\'') - start)] = line.ends_with("true");
  }
  return verdicts;
}

class SmvPeer : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(WithRegionsAndFairness, SmvPeer, testing::Bool());

TEST_P(SmvPeer, GetsTheVerdictsOfGradusFromNuSmv) {
  const char* nusmv = std::getenv("GRADUS_NUSMV");
  if (nusmv == nullptr) GTEST_SKIP() << "GRADUS_NUSMV does not name the program";
  const oracle::SeedRange seeds = oracle::seedRange(215);
  const bool charts = GetParam();
  std::map<std::string, std::size_t> tally;
  for (std::uint64_t seed = seeds.first; seed < seeds.last && !HasFailure(); ++seed) {
    const std::string text = oracle::randomModel(
        seed, {.data = true, .careless = seed % 10 == 0, .charts = charts, .fair = charts});
    SCOPED_TRACE(text);
    const support::SharedProgram program = support::compileProgram(text);
    const SmvExport smv = exportAll(program->sharedModel());
    // Each fair transition adds four variables to NuSMV's tableau.
    if (smv.text.find("offered#6") != std::string::npos) continue;
    std::map<std::string, bool> theirs = askNuSmv(nusmv, smv.text);
    const bool isInRange = theirs.try_emplace("in_range", true).first->second;
    checker::Checker checker(program);
    bool hasError = false;
    for (std::size_t index = 0; index < program->model().specs.size(); ++index) {
      if (std::ranges::count(smv.omitted, index, &OmittedSpec::spec) > 0) continue;
      const ir::Spec& spec = program->model().specs[index];
      const checker::SpecResult result = checker.check(spec, {.traces = 0, .vacuity = false});
      hasError = hasError || result.error;
      if (!isInRange) continue;
      EXPECT_EQ(nameOf(result.verdict),
                std::string(theirs.at("spec#" + spec.name) ? "holds" : "fails"))
          << spec.name;
      ++tally[nameOf(result.verdict)];
    }
    if (theirs.size() == 1) continue;
    EXPECT_EQ(hasError, !isInRange);
    ++tally[isInRange ? "models in range" : "models out of range"];
  }
  EXPECT_GT(tally["holds"] + tally["fails"], 0U);
  fmt::print(stderr, "data{}: {}\n", charts ? ", regions and fairness" : "", tally);
}

TEST(Smv, RoundsDownAndKeepsVariablesAsVariables) {
  const std::string text = R"(
    var a : -3..3 = -3; var b : -2..2 = -2;
    machine M { entry s; s -> s when a < 3 do a = a + 1; s -> s when b < 2 do b = b + 1; }
    spec whole: AG (b != 0 -> a / b * b + a % b == a);
    spec down: AG (a == -1 & b == 2 -> a / b == -1 & a % b == 1);
    spec sign: AG (a == 1 & b == -2 -> a / b == -1 & a % b == -1);)";
  const SmvExport smv = exportAll(support::compileModel(text));
  EXPECT_THAT(smv.text, HasSubstr("  var#a : -3..3;\n"));
  EXPECT_THAT(SmvReader(smv.text).verdicts(), testing::Each(Pair(testing::_, true)));
}

TEST(Smv, AgreesWithTheOracleOnFairness) {
  EXPECT_GT(compareOnRandomModels({.charts = true, .fair = true}).verdicts, 0U);
}

TEST(Smv, GivesEachCopyItsOwnDuties) {
  Compared compared;
  // The region is never able to move for ever in one copy.
  compareEachSpec(R"(
    machine Go { entry a; final b; a -> b; } parallel P { fair box r : Go; }
    machine Top { entry box x : P; box y : P; x.* -> y; y.* -> x; }
    spec ends: AF @Go::b;)",
                  compared);
  // Taking the transition in one copy does not excuse the other.
  compareEachSpec(R"(
    machine Go { entry a; exit b; a -> b fair; }
    machine Top { entry box x : Go; box y : Go; x.b -> y; y.* -> x; }
    spec ends: AF @y.b;)",
                  compared);
  EXPECT_EQ(compared.verdicts, 2U);
}

TEST(Smv, WritesFairRegionsAsJusticeAndFairTransitionsAsPremises) {
  const std::string spin = "machine Spin { entry s; s -> s; }";
  const auto exported = [&](const std::string& region, const std::string& transition) {
    return exportAll(support::compileModel(
        fmt::format("{} machine Go {{ entry a; final b; a -> b {}; }} "
                    "parallel P {{ box x : Spin; {} box y : Go; }}"
                    "spec ends: AF @y.b; spec may: EF @y.b; spec stays: EG @y.a;",
                    spin, transition, region)));
  };
  EXPECT_FALSE(SmvReader(exported("", "").text).verdicts().at("spec#ends"));
  EXPECT_TRUE(SmvReader(exported("fair", "").text).verdicts().at("spec#ends"));
  const SmvExport strong = exported("", "fair");
  EXPECT_THAT(strong.text, HasSubstr("-- stays is left out: it depends on `fair` transitions"));
  EXPECT_THAT(strong.text,
              HasSubstr("LTLSPEC NAME spec#ends :=\n  (G F offered#1 -> G F taken#1) ->\n  F "));
  EXPECT_THAT(SmvReader(strong.text).verdicts(),
              ElementsAre(Pair("spec#ends", true), Pair("spec#may", true)));
}

TEST(Smv, RefusesNumbersThatNuSmvCannotHold) {
  const SmvExport smv = exportAll(
      support::compileModel("var n : 0..5000000000 = 0; machine M { entry a; } spec s: true;"));
  EXPECT_EQ(smv.text, "");
  EXPECT_THAT(smv.refusal, HasSubstr("32 bits"));
}

TEST(Smv, HidesAWildcardOnlyBehindANearerUnguardedTransition) {
  expectSameAsOracle(R"(
    clock t;
    machine Leaf { entry own; state guarded; exit wired, free;
                   own -> guarded on e; guarded -> wired on e when t > 1; guarded -> free; }
    machine Mid { entry i; box plain : Leaf; box starred : Leaf; state x, y;
                  i -> plain; i -> starred; plain.wired -> x on e;
                  starred.* -> x on e; starred.* -> y on e; }
    machine Top { entry i; box m : Mid; box l : Leaf; final out;
                  i -> m; i -> l; m.* -> out on e; l.* -> out on e; l.wired -> i on e; }
    spec hidden: AG (@Leaf::own | @m.starred | @m.plain.wired | @l.wired -> !EX @out);
    spec offered: AG (@m.plain.guarded | @l.free -> EX @out);)");
}

TEST(Smv, TellsADeadlockFromAnIntendedStop) {
  expectSameAsOracle(R"(
    machine In { entry i; exit z; final f; i -> z; i -> f; }
    machine Unused { entry u; }
    machine Top { entry i; box loose : In; box wired : In; exit z;
                  i -> loose; i -> wired; wired.z -> z; }
    spec only for Top: AG (deadlock <-> @loose.z);
    spec stutters for Top: AG (@In::f -> EX @In::f);
    spec nowhere for Top: EF @Unused::u;
    spec right for Top: false -> true -> false;)");
}

TEST(Smv, KeepsOddNamesApart) {
  const auto model = support::loadModel(GRADUS_SOURCE_DIR "/tests/export/odd_names.shsm");
  const SmvReader reader(exportAll(model).text);
  EXPECT_EQ(reader.states().size(), 9U);
  EXPECT_THAT(reader.verdicts(), ElementsAre(Pair("spec##3Cnever#3E", false),
                                             Pair("spec#SPEC", true), Pair("spec#a#2Db", true)));
}

TEST(Smv, NamesTheSpecsThatItLeavesOut) {
  std::string text = R"(
    machine M { entry a {p}; } machine N { entry b; }
    define many = E>1 X p; define t0 = EX p; define s0 = p;
    spec kept for M: E>0 X s80 & A<=0 G t3;
    spec graded for M: AG many;
    spec other for N: true;
    spec huge for M: t80;)";
  for (int i = 1; i <= 80; ++i) {
    text += fmt::format("define t{0} = t{1} & t{1}; define s{0} = s{1} & s{1};\n", i, i - 1);
  }
  const SmvExport smv = exportAll(support::compileModel(text));
  ASSERT_EQ(smv.omitted.size(), 3U);
  EXPECT_THAT(smv.text, HasSubstr("CTLSPEC NAME spec#kept := (EX define#s80 & AG (((EX prop#p"));
  EXPECT_THAT(smv.text, HasSubstr("-- graded is left out: it has a grade"));
  EXPECT_THAT(smv.text, HasSubstr("-- other is left out: it is about another machine, N"));
  EXPECT_THAT(smv.text, HasSubstr("-- huge is left out: with its temporal defines written out"));
}

TEST(Smv, GrowsWithTheModelWhenEveryLevelUsesTheSameLeaf) {
  const auto sizeAt = [](int levels) {
    std::string text = "machine L0 { entry i; } spec s: true;";
    for (int n = 1; n <= levels; ++n) {
      text += fmt::format(
          "machine L{} {{ entry i; box a : L{}; box b : L0; i -> a; a.* -> b on e; }}", n, n - 1);
    }
    return exportAll(support::compileModel(text)).text.size();
  };
  // Longer names and a logarithm come on top of ten, but no square.
  EXPECT_LT(sizeAt(400), 20 * sizeAt(40));
}

}  // namespace
}  // namespace gradus::exports
