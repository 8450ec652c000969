#include "gradus/output/smv.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>

#include "gradus/oracle/evaluator.hpp"
#include "gradus/oracle/random_model.hpp"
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
  for (const std::string& value : valuation) {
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
  for (const auto& [from, successors] : reader.steps()) {
    for (const auto& to : successors) found.emplace(stateOf(from), stateOf(to));
  }
  EXPECT_EQ(reader.initial().size(), 1U);
  EXPECT_EQ(stateOf(*reader.initial().begin()), name(0));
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
  EXPECT_EQ(reader.steps().size(), 9U);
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
