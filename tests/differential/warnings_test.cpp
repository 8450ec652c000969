// The warnings that need the checker.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "subjects.hpp"

namespace gradus::differential {
namespace {

/// Declarations, by where they begin in the one file.
using Offsets = std::set<std::uint32_t>;

/// What the flat models of all the top machines reach.
struct Reach {
  std::set<ir::MachineId> machines;
  Offsets vertices;
  Offsets deadlocks;
  Offsets ready;  ///< Transitions.
};

/// The nodes to blame in a deadlock. One that is final or an exit has done its part, unless all
/// the others have too.
void addStuckNodes(const oracle::Flat& flat, const oracle::State& state, Offsets& into) {
  Offsets exits;
  Offsets others;
  for (const oracle::Place node : state.active) {
    const ir::Vertex& vertex = flat.system->declarationOf(node);
    if (!vertex.isFinal) (vertex.isExit ? exits : others).insert(vertex.span.begin);
  }
  into.merge(others.empty() ? exits : others);
}

Reach reachOf(const ir::Model& model) {
  Reach reach;
  for (const ir::MachineId root : ir::topMachines(model)) {
    const oracle::Flat flat = oracle::flatten(model, root, SIZE_MAX).value();
    for (std::size_t s = 0; s < flat.size(); ++s) {
      for (const oracle::Place place : oracle::System::places(flat.states[s])) {
        reach.machines.insert(place->owner);
        reach.vertices.insert(flat.system->declarationOf(place).span.begin);
      }
      for (const oracle::Firing& firing : flat.system->ready(flat.states[s])) {
        reach.ready.insert(firing.transition->span.begin);
      }
      if (flat.deadlocks[s]) addStuckNodes(flat, flat.states[s], reach.deadlocks);
    }
  }
  return reach;
}

Offsets warnedOf(const std::vector<ir::Diagnostic>& warnings, std::string_view code) {
  Offsets offsets;
  for (const ir::Diagnostic& warning : warnings) {
    if (warning.code == code) offsets.insert(warning.span.begin);
  }
  return offsets;
}

TEST_P(InEachDialect, WarningsNameWhatIsNeverReachedStuckOrNeverReady) {
  forModels(30, 1, [](const Subject& subject) {
    const Reach reach = reachOf(subject.model);
    const std::vector<ir::Diagnostic> warnings = subject.checker.warnings().value();
    EXPECT_EQ(warnedOf(warnings, ir::codes::kDeadlock), reach.deadlocks);
    const Offsets unreachable = warnedOf(warnings, ir::codes::kUnreachableState);
    const Offsets dead = warnedOf(warnings, ir::codes::kDeadTransition);
    for (const ir::MachineId id : reach.machines) {
      const ir::Machine& machine = subject.model.machines[id];
      for (const ir::Vertex& vertex : machine.vertices) {
        EXPECT_NE(unreachable.contains(vertex.span.begin),
                  reach.vertices.contains(vertex.span.begin))
            << machine.name << "::" << vertex.name;
      }
      for (const ir::Transition& t : machine.transitions) {
        SCOPED_TRACE("line " + std::to_string(subject.model.files[0]->lineOf(t.span.begin) + 1));
        const bool isReady = reach.ready.contains(t.span.begin);
        const bool isTried = t.kind == ir::SourceKind::Node &&
                             reach.vertices.contains(machine.vertices[t.source].span.begin);
        if (!isReady && !isTried) continue;
        EXPECT_NE(dead.contains(t.span.begin), isReady);
      }
    }
  });
}

TEST(Warnings, NameTheLocationsThatTheRootNeverReaches) {
  forRandomModels(100, {}, [](const Subject& subject) {
    const Offsets warned =
        warnedOf(subject.checker.warnings().value(), ir::codes::kUnreachableLocation);
    const auto& formulas = subject.model.formulas;
    std::vector<ir::FormulaId> pending;
    for (const ir::Spec& spec : subject.model.specs) pending.push_back(spec.formula);
    while (!pending.empty()) {
      const ir::FormulaId id = pending.back();
      pending.pop_back();
      pending.insert(pending.end(), formulas[id].operands.begin(), formulas[id].operands.end());
      if (formulas[id].op != ir::Op::AtPath && formulas[id].op != ir::Op::AtVertex) continue;
      const oracle::StateSet& where = subject.oracle.holds(id);
      EXPECT_EQ(warned.contains(formulas[id].span.begin),
                std::count(where.begin(), where.end(), true) == 0)
          << ir::printFormula(subject.model, id);
    }
  });
}

}  // namespace
}  // namespace gradus::differential
