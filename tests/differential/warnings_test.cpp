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

using Lines = std::set<std::uint32_t>;

/// Random models declare each vertex on a line of its own.
std::uint32_t lineOf(const ir::Model& model, const ir::Span& span) {
  return model.files[span.file]->locate(span.begin).line;
}

/// What the flat models of all the top machines reach.
struct Reach {
  std::set<ir::MachineId> machines;
  Lines vertices;
  Lines deadlocks;
};

Reach reachOf(const ir::Model& model) {
  Reach reach;
  for (const ir::MachineId root : ir::topMachines(model)) {
    const oracle::Flat flat = oracle::flatten(model, root, SIZE_MAX).value();
    for (std::size_t s = 0; s < flat.size(); ++s) {
      std::uint32_t line = 0;
      for (const oracle::Place place : oracle::System::places(flat.states[s])) {
        line = lineOf(model, flat.system->declarationOf(place).span);
        reach.machines.insert(place->owner);
        reach.vertices.insert(line);
      }
      if (flat.deadlocks[s]) reach.deadlocks.insert(line);
    }
  }
  return reach;
}

std::vector<ir::Span> warnedSpans(const Subject& subject, std::string_view code) {
  const auto warnings = subject.checker.warnings();
  std::vector<ir::Span> spans;
  for (const ir::Diagnostic& warning : warnings.value()) {
    if (warning.code == code) spans.push_back(warning.span);
  }
  return spans;
}

Lines warnedLines(const Subject& subject, std::string_view code) {
  Lines lines;
  for (const ir::Span& span : warnedSpans(subject, code)) lines.insert(lineOf(subject.model, span));
  return lines;
}

TEST(Warnings, NameTheUnreachableVerticesOfEveryMachineThatIsEntered) {
  forRandomModels(150, {.timed = true, .specs = 1}, [](const Subject& subject) {
    const Reach reach = reachOf(subject.model);
    const Lines warned = warnedLines(subject, ir::codes::kUnreachableState);
    for (ir::MachineId machine = 0; machine < subject.model.machines.size(); ++machine) {
      if (!reach.machines.contains(machine)) continue;
      for (const ir::Vertex& vertex : subject.model.machines[machine].vertices) {
        const std::uint32_t line = lineOf(subject.model, vertex.span);
        EXPECT_NE(warned.contains(line), reach.vertices.contains(line)) << "line " << line;
      }
    }
  });
}

TEST(Warnings, NameTheNodesThatDeadlock) {
  forRandomModels(150, {.timed = true, .specs = 1}, [](const Subject& subject) {
    EXPECT_EQ(warnedLines(subject, ir::codes::kDeadlock), reachOf(subject.model).deadlocks);
  });
}

TEST(Warnings, NameTheLocationsThatTheRootNeverReaches) {
  forRandomModels(100, {}, [](const Subject& subject) {
    const auto warned = warnedSpans(subject, ir::codes::kUnreachableLocation);
    const auto& formulas = subject.model.formulas;
    std::vector<ir::FormulaId> pending;
    for (const ir::Spec& spec : subject.model.specs) pending.push_back(spec.formula);
    while (!pending.empty()) {
      const ir::FormulaId id = pending.back();
      pending.pop_back();
      pending.insert(pending.end(), formulas[id].operands.begin(), formulas[id].operands.end());
      if (formulas[id].op != ir::Op::AtPath && formulas[id].op != ir::Op::AtVertex) continue;
      const oracle::StateSet& where = subject.oracle.holds(id);
      EXPECT_EQ(std::count(warned.begin(), warned.end(), formulas[id].span) > 0,
                std::count(where.begin(), where.end(), true) == 0)
          << ir::printFormula(subject.model, id);
    }
  });
}

}  // namespace
}  // namespace gradus::differential
