// `out-of-range` is given exactly where a reachable step or a spec is, with a shortest trace.
#include <gtest/gtest.h>

#include "gradus/engine/steps.hpp"
#include "gradus/support/walks.hpp"
#include "subjects.hpp"

namespace gradus::differential {
namespace {

void expectShortestWayToFault(const ir::Model& model, const ir::Spec& spec,
                              const checker::SpecResult& result, std::size_t length) {
  ASSERT_TRUE(result.error) << "a step is out of range";
  EXPECT_EQ(result.verdict, checker::Verdict::Unknown);
  const checker::Trace& trace = result.error->evidence.traces.at(0);
  const oracle::System system(model, spec);
  const std::vector<oracle::Arrival> arrivals =
      oracle::follow(system, system.initial(),
                     support::walkOf(trace.path.system(), checker::stepsOf(trace, 0, SIZE_MAX)));
  EXPECT_LE(arrivals.size(), length);
  // Otherwise the spec itself is out of range, and no later.
  if (!result.error->move) return;
  EXPECT_THROW(static_cast<void>(system.moves(arrivals.back().state)), oracle::OutOfRange);
}

bool isOutOfRange(const oracle::Flat& flat, ir::FormulaId formula) {
  try {
    oracle::Evaluator evaluator(flat);
    for (const ir::FormulaId part : oracle::partsOf(flat.model(), formula)) evaluator.holds(part);
  } catch (const oracle::OutOfRange&) {
    return true;
  }
  return false;
}

/// False if it is too large.
bool auditRanges(checker::Checker& checker, const ir::Spec& spec) {
  SCOPED_TRACE(spec.name);
  const ir::Model& model = checker.program()->model();
  std::optional<oracle::Flat> flat;
  try {
    flat = oracle::flatten(model, spec, kMaxStates);
  } catch (const oracle::OutOfRange& fault) {
    expectShortestWayToFault(model, spec, checker.check(spec), fault.length);
    return true;
  }
  if (!flat) return false;
  EXPECT_EQ(checker.check(spec).error.has_value(), isOutOfRange(*flat, spec.formula));
  return true;
}

TEST(Ranges, AreLeftExactlyWhereTheOracleLeavesThem) {
  const oracle::RandomOptions options{.specs = 2, .data = true, .careless = true, .charts = true};
  forRandomPrograms(100, options, [](std::uint64_t, const support::SharedProgram& program) {
    for (checker::Checker& checker : checkersOf(program)) {
      for (const ir::Spec& spec : program->model().specs) {
        if (!auditRanges(checker, spec)) return false;
      }
    }
    return true;
  });
}

}  // namespace
}  // namespace gradus::differential
