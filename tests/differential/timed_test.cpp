// Timed specs, against the oracle's clock regions.
#include <gtest/gtest.h>

#include <algorithm>

#include "gradus/engine/steps.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/support/walks.hpp"
#include "subjects.hpp"

namespace gradus::differential {
namespace {

using checker::Verdict;

constexpr std::size_t kMaxRegions = 1500;

std::vector<oracle::WalkStep> timedWalkOf(const checker::Trace& trace) {
  std::vector<checker::Step> steps = checker::stepsOf(trace, 0, SIZE_MAX);
  if (trace.closing) steps.push_back(*trace.closing);
  return support::walkOf(trace.path.system(), steps);
}

void expectDistinctTracesThatShow(const oracle::TimedSpec& defined,
                                  const std::vector<checker::Trace>& traces) {
  const oracle::System& system = defined.system();
  std::vector<std::vector<oracle::Arrival>> earlier;
  for (const checker::Trace& trace : traces) {
    const std::vector<oracle::WalkStep> walk = timedWalkOf(trace);
    ASSERT_EQ(oracle::timedTraceProblem(defined, walk, trace.endTime.value().str()), "");
    const std::vector<oracle::Arrival> mine = oracle::follow(system, system.initial(), walk);
    for (const std::vector<oracle::Arrival>& other : earlier) {
      const auto parting =
          std::mismatch(mine.begin(), mine.end(), other.begin(), other.end(),
                        [](const auto& a, const auto& b) { return a.state == b.state; });
      EXPECT_TRUE(parting.first != mine.end() && parting.second != other.end()) << "not distinct";
    }
    earlier.push_back(mine);
  }
}

/// The random models' bounds are whole numbers.
void expectTightest(const ir::Model& model, const ir::Spec& spec, const checker::Time& bound) {
  const auto holdsWithin = [&](oracle::Ticks ticks) {
    const auto outcome = oracle::TimedSpec(model, spec, ticks).decide(kMaxRegions);
    return outcome ? std::optional(outcome->holds) : std::nullopt;
  };
  const oracle::Ticks ticks = oracle::parseTicks(bound.str()).value();
  EXPECT_EQ(bound.places(), 0);
  EXPECT_NE(holdsWithin(ticks), false) << bound.str() << " is too tight";
  if (ticks == 0) return;
  EXPECT_NE(holdsWithin(ticks - oracle::parseTicks("1").value()), true)
      << bound.str() << " is loose";
}

/// False if there are too many regions.
bool auditTimedSpec(checker::Checker& checker, const ir::Spec& spec, std::size_t traces) {
  SCOPED_TRACE(spec.name);
  const ir::Model& model = checker.program()->model();
  const oracle::TimedSpec defined(model, spec);
  const std::optional<oracle::TimedOutcome> outcome = defined.decide(kMaxRegions);
  if (!outcome) return false;
  const checker::SpecResult result = checker.check(spec, {.traces = traces});
  EXPECT_EQ(result.verdict, outcome->holds ? Verdict::Holds : Verdict::Fails);
  EXPECT_EQ(result.evidence.size(), 1U);
  const std::vector<checker::Trace>& given = result.evidence.at(0).traces;
  EXPECT_EQ(!given.empty(), outcome->holds == (spec.timed->form == ir::TimedForm::Reachable));
  EXPECT_LE(given.size(), traces);
  expectDistinctTracesThatShow(defined, given);
  if (result.tightestBound) expectTightest(model, spec, *result.tightestBound);
  EXPECT_TRUE(result.timeStop || !outcome->holds || !outcome->canStopTimeWhileDue)
      << "the bound holds in silence, as time stops";
  if (result.timeStop) {
    const std::vector<oracle::WalkStep> walk = timedWalkOf(*result.timeStop);
    const oracle::WalkStep& loop = walk.at(result.timeStop->path.loopAt().value().small().value());
    EXPECT_TRUE(outcome->canStopTime);
    EXPECT_EQ(oracle::timedWalkProblem(defined.system(), walk), "");
    EXPECT_EQ(loop.state, walk.back().state);
  }
  return true;
}

void auditTimedSpecs(std::uint64_t seeds, const oracle::RandomOptions& options) {
  forRandomPrograms(seeds, options, [](std::uint64_t seed, const support::SharedProgram& program) {
    checker::Checker checker(program);
    const std::vector<ir::Spec>& specs = program->model().specs;
    return std::all_of(specs.begin(), specs.end(), [&](const ir::Spec& spec) {
      return !spec.timed || auditTimedSpec(checker, spec, 1 + seed % 4);
    });
  });
}

TEST(TimedSpecs, AgreeOnHierarchies) { auditTimedSpecs(40, {.specs = 8, .deadlines = true}); }

TEST(TimedSpecs, AgreeOverDataAndRegions) {
  auditTimedSpecs(40, {.specs = 8, .data = true, .charts = true, .deadlines = true});
}

TEST(TimedSpecs, GiveThePlainSpecsOfTheirFormASecondVerdict) {
  const oracle::RandomOptions options{.specs = 0, .data = true, .charts = true, .deadlines = true};
  forRandomPrograms(60, options, [](std::uint64_t, const support::SharedProgram& bare) {
    const support::SharedProgram program =
        support::compileProgram(std::string(bare->model().files[0]->text()) + R"(
          spec a for Top: AG !p;       timed spec ta for Top: AG !p;
          spec b for Top: EF (q & r);  timed spec tb for Top: EF (q & r);)");
    const ir::Model& model = program->model();
    checker::Checker checker(program);
    for (const std::size_t i : {0, 2}) {
      const checker::SpecResult plain = checker.check(model.specs[i], {.traces = 1});
      if (plain.evidence.at(0).standing != checker::Standing::InDoubt) continue;
      const auto outcome = oracle::TimedSpec(model, model.specs[i + 1]).decide(kMaxRegions);
      if (!outcome) return false;
      EXPECT_EQ(plain.timedVerdict, outcome->holds ? Verdict::Holds : Verdict::Fails)
          << model.specs[i].name;
    }
    return true;
  });
}

TEST(TimeStops, IsGivenExactlyIfALoopCanStopTime) {
  const oracle::RandomOptions options{.specs = 1, .data = true, .charts = true, .deadlines = true};
  forRandomPrograms(60, options, [](std::uint64_t, const support::SharedProgram& program) {
    const ir::Model& model = program->model();
    const auto outcome = oracle::TimedSpec(model, model.specs[0]).decide(kMaxRegions);
    if (!outcome) return false;
    const std::vector<ir::Diagnostic> warnings = checker::Checker(program).warnings().value();
    EXPECT_EQ(
        std::any_of(warnings.begin(), warnings.end(),
                    [](const auto& warning) { return warning.code == ir::codes::kTimeStops; }),
        outcome->canStopTime);
    return true;
  });
}

}  // namespace
}  // namespace gradus::differential
