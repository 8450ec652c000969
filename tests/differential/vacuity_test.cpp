// `vacuous-spec` names only demands that are never tested, and misses no idle condition.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/support/programs.hpp"
#include "subjects.hpp"

namespace gradus::differential {
namespace {

TEST(Vacuity, AReportedSubformulaCanBeAnythingAndTheSpecStillHolds) {
  std::size_t reported = 0;
  forRandomModels(100, {}, [&](const Subject& subject) {
    std::mt19937_64 random(subject.seed);
    for (const ir::Spec& spec : subject.model.specs) {
      for (const ir::FormulaId part : subject.checker.check(spec, {.traces = 1}).vacuous) {
        ++reported;
        for (const unsigned percent : {0, 100, 25, 50, 75}) {
          oracle::StateSet anything(subject.flat.size());
          for (auto&& bit : anything) bit = random() % 100 < percent;
          ASSERT_TRUE(oracle::Evaluator(subject.flat, {{part, anything}}).holds(spec.formula)[0])
              << spec.name << " fails if " << ir::printFormula(subject.model, part) << " holds in "
              << percent << "% of the states";
        }
      }
    }
  });
  const oracle::SeedRange seeds = oracle::seedRange(100);
  EXPECT_GE(reported, (seeds.last - seeds.first) / 100) << "vacuity is hardly ever reported";
}

TEST(Vacuity, AResponseIsVacuousExactlyIfItsConditionNeverHolds) {
  const oracle::SeedRange seeds = oracle::seedRange(60);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const std::string text = oracle::randomModel(seed, {.specs = 0}) + R"(
      define c = p & q;
      spec condition for Top: EF c;
      spec arrow for Top: AG (c -> EF (p | r));
      spec clause for Top: AG (!c | EF (p | r));
      spec conflict for Top: AG !(c & !EF (p | r));)";
    const support::SharedProgram program = support::compileProgram(text);
    const std::vector<ir::Spec>& specs = program->model().specs;
    const oracle::Flat flat = oracle::flatten(program->model(), specs[0]).value();
    const bool isMet = oracle::Evaluator(flat).holds(specs[0].formula)[0];
    checker::Checker checker(program);
    for (std::size_t i = 1; i < specs.size(); ++i) {
      ASSERT_EQ(checker.check(specs[i]).vacuous.size(), isMet ? 0U : 1U) << specs[i].name << text;
    }
  }
}

}  // namespace
}  // namespace gradus::differential
