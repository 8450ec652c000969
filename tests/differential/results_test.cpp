// Verdicts, counts and evidence.
#include <gtest/gtest.h>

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

void auditAllSpecs(const Subject& subject, std::optional<std::size_t> traces) {
  for (const ir::Spec& spec : subject.model.specs) {
    const auto result = subject.checker.check(spec, {.traces = traces, .vacuity = false});
    ASSERT_EQ(resultProblem(subject.oracle, spec, result, traces), "");
  }
}

TEST(Results, AgreeWithoutWildcards) {
  forRandomModels(100, {.wildcards = false}, [](const Subject& s) { auditAllSpecs(s, {}); });
}

TEST(Results, AgreeWithOneTrace) {
  forRandomModels(200, {}, [](const Subject& s) { auditAllSpecs(s, 1); });
}

TEST(Results, AgreeWithManyTraces) {
  forRandomModels(100, {}, [](const Subject& s) { auditAllSpecs(s, 2 + s.seed % 11); });
}

TEST(Results, HaveTimesThatMeetTheGuards) {
  forRandomModels(60, {.timed = true}, [](const Subject& s) { auditAllSpecs(s, 1 + s.seed % 4); });
}

TEST(Results, AgreeWhenCheckedTogether) {
  forRandomModels(20, {.specs = 40}, [](const Subject& subject) {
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

TEST(ValueAt, AgreesForEverySubformulaInEveryState) {
  forRandomModels(50, {.specs = 5}, [](const Subject& subject) {
    const oracle::Flat& flat = subject.flat;
    const std::vector<checker::State> states = support::statesOf(subject.system, flat);
    for (ir::FormulaId formula = 0; formula < subject.model.formulas.size(); ++formula) {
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

TEST(Moves, AreThoseOfTheDefinitionInEveryState) {
  forRandomModels(100, {.timed = true, .specs = 0}, [](const Subject& subject) {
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

TEST(StateCount, IsTheSizeOfTheFlatModel) {
  forRandomModels(200, {.specs = 0}, [](const Subject& subject) {
    const auto count = subject.checker.stateCount(subject.system.root());
    ASSERT_TRUE(count);
    EXPECT_EQ(count->str(), std::to_string(subject.flat.size()));
  });
}

}  // namespace
}  // namespace gradus::differential
