// Verdicts, counts and evidence.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

#include "audit.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/support/walks.hpp"
#include "subjects.hpp"

namespace gradus::differential {
namespace {

bool hasEventAtom(const ir::Model& model, ir::FormulaId formula) {
  const std::set<ir::FormulaId> parts = oracle::partsOf(model, formula);
  return std::any_of(parts.begin(), parts.end(), [&](ir::FormulaId part) {
    return model.formulas[part].op == ir::Op::On || model.formulas[part].op == ir::Op::Emit;
  });
}

void auditAllSpecs(const Subject& subject, std::optional<std::size_t> traces) {
  for (const ir::Spec& spec : subject.model.specs) {
    if (spec.timed) continue;
    const auto result = subject.checker.check(spec, {.traces = traces, .vacuity = false});
    if (!hasEventAtom(subject.model, spec.formula)) {
      ASSERT_EQ(resultProblem(subject.oracle, spec, result, traces), "");
    } else if (const auto flat = oracle::flatten(subject.model, spec, kMaxStates)) {
      oracle::Evaluator own(*flat);
      ASSERT_EQ(resultProblem(own, spec, result, traces), "");
    }
  }
}

TEST(Results, AgreeWithoutWildcards) {
  forRandomModels(50, {.wildcards = false}, [](const Subject& s) { auditAllSpecs(s, {}); });
}

TEST(Results, AgreeWithOneTrace) {
  forRandomModels(100, {}, [](const Subject& s) { auditAllSpecs(s, 1); });
}

TEST_P(InEachDialect, ResultsAgree) {
  forModels(40, 8,
            [](const Subject& s) { auditAllSpecs(s, s.seed % 3 == 0 ? 1 : 2 + s.seed % 11); });
}

TEST(Results, AgreeWhenCheckedTogether) {
  forRandomModels(10, {.specs = 40}, [](const Subject& subject) {
    std::vector<std::size_t> specs(subject.model.specs.size());
    std::iota(specs.rbegin(), specs.rend(), 0);
    std::vector<std::size_t> reported;
    subject.checker.checkAll(specs, {.traces = 2}, [&](std::size_t spec, const auto& result) {
      reported.push_back(spec);
      EXPECT_EQ(resultProblem(subject.oracle, subject.model.specs[spec], result, 2), "");
    });
    EXPECT_EQ(reported, specs);
  });
}

/// Only the states in which every move needs an input can wait, and here they wait for ever.
oracle::Flat withEndlessWaits(oracle::Flat flat) {
  for (std::size_t s = 0; s < flat.size(); ++s) {
    const auto needsInput = [](const oracle::Move& move) { return !move.input.empty(); };
    if (!flat.hasStep(s, s) &&
        std::all_of(flat.moves[s].begin(), flat.moves[s].end(), needsInput)) {
      flat.successors[s].push_back(s);
    }
  }
  return flat;
}

/// A shared box with such a way out is taken never to wait there, so an input may go unnamed.
bool leavesBoxesByData(const ir::Model& model) {
  return std::any_of(model.machines.begin(), model.machines.end(), [](const ir::Machine& machine) {
    return std::any_of(machine.transitions.begin(), machine.transitions.end(), [](const auto& t) {
      return t.kind != ir::SourceKind::Node && t.event == ir::kNone &&
             (t.condition != ir::kNone || t.receive.channel != ir::kNone || !t.sends.empty());
    });
  });
}

TEST(Results, NameInputsExactlyIfAPassRestsOnThem) {
  const oracle::RandomOptions options{.specs = 0, .data = true, .charts = true};
  forRandomPrograms(200, options, [](std::uint64_t, const support::SharedProgram& bare) {
    const support::SharedProgram program = support::compileProgram(
        std::string(bare->model().files[0]->text()) +
        "spec a for Top: AF p; spec b for Top: AG (q -> AF r); spec c for Top: A[!r U q];");
    const std::vector<ir::Spec>& specs = program->model().specs;
    const auto flat = oracle::flatten(program->model(), specs[0], kMaxStates);
    if (!flat) return false;
    const oracle::Flat patient = withEndlessWaits(*flat);
    for (const ir::Spec& spec : specs) {
      const bool restsOnInputs = oracle::Evaluator(*flat).holds(spec.formula)[0] &&
                                 !oracle::Evaluator(patient).holds(spec.formula)[0];
      if (restsOnInputs && leavesBoxesByData(program->model())) continue;
      for (checker::Checker& checker : checkersOf(program)) {
        EXPECT_NE(checker.check(spec).assumedInputs.empty(), restsOnInputs) << spec.name;
      }
    }
    return true;
  });
}

TEST_P(InEachDialect, EverySubformulaAgreesInEveryState) {
  forModels(12, 4, [](const Subject& subject) {
    const oracle::Flat& flat = subject.flat;
    const std::vector<checker::State> states = support::statesOf(subject.system, flat);
    std::set<ir::FormulaId> formulas;
    for (const ir::Spec& spec : subject.model.specs) {
      if (spec.timed || hasEventAtom(subject.model, spec.formula)) continue;
      formulas.merge(oracle::partsOf(subject.model, spec.formula));
    }
    for (const ir::FormulaId formula : formulas) {
      const bool isCounted = ir::pastDefines(subject.model, formula).isQuantified();
      for (std::size_t s = 0; s < flat.size(); ++s) {
        const auto where = [&] {
          return ir::printFormula(subject.model, formula) + " at " +
                 oracle::describe(flat.states[s]);
        };
        const auto value = subject.checker.valueAt(subject.system, formula, states[s]);
        ASSERT_TRUE(value) << where();
        ASSERT_EQ(value->holds, subject.oracle.holds(formula)[s]) << where();
        ASSERT_EQ(value->count ? value->count->str() : "",
                  isCounted ? oracle::printTally(subject.oracle.counts(formula)[s]) : "")
            << where();
      }
    }
  });
}

TEST_P(InEachDialect, MovesAreThoseOfTheDefinition) {
  forModels(30, 0, [](const Subject& subject) {
    const checker::System& system = subject.system;
    const std::vector<checker::State> states = support::statesOf(system, subject.flat);
    for (std::size_t s = 0; s < states.size(); ++s) {
      std::multiset<std::tuple<std::string, std::string, bool>> given;
      std::multiset<std::tuple<std::string, std::string, bool>> defined;
      for (const checker::Move& move : system.moves(states[s])) {
        given.emplace(support::describe(system, states[s], move),
                      support::describe(system, move.target), !move.isUnguarded());
      }
      for (const oracle::Move& move : subject.flat.moves[s]) {
        defined.emplace(describe(move), describe(move.target), move.isGuarded);
      }
      ASSERT_EQ(given, defined) << describe(subject.flat.states[s]);
      ASSERT_EQ(system.isDeadlock(states[s]), subject.flat.deadlocks[s]);
      ASSERT_EQ(system.stateOf(system.view(states[s])), states[s]);
    }
  });
}

TEST_P(InEachDialect, StateCountIsTheSizeOfTheFlatModel) {
  forModels(40, 0, [](const Subject& subject) {
    const auto count = subject.checker.stateCount(subject.system.root());
    ASSERT_TRUE(count);
    EXPECT_EQ(count->str(), std::to_string(subject.flat.size()));
  });
}

}  // namespace
}  // namespace gradus::differential
