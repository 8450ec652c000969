// A suite for people to read.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::suite {
namespace {

using report::escapeControls;
using Row = std::array<std::string, 5>;

/// A wider cell pushes only its own row to the right.
constexpr std::size_t kWidestColumn = 40;

/// The first two columns are numbers, and stand to the right.
void appendTable(std::string& out, const std::vector<Row>& rows) {
  std::array<std::size_t, 5> widths{};
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::size_t width = ir::characterCount(row[i]);
      if (width <= kWidestColumn) widths[i] = std::max(widths[i], width);
    }
  }
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - std::min(widths[i], ir::characterCount(row[i])), ' ');
      out += "  " + (i < 2 ? padding + row[i] : row[i] + padding);
    }
    out.resize(out.find_last_not_of(' ') + 1);
    out += '\n';
  }
}

void appendTextTest(std::string& out, const Subject& subject, const Test& test) {
  const checker::System system = subject.systemOf(test);
  out += escapeControls(test.name + (test.description.empty() ? "" : ": " + test.description));
  out += '\n';
  const std::vector<checker::Time> times = timesOf(test.steps);
  std::vector<Row> rows{{"step", "time", "input", "outputs", "state"}};
  for (std::size_t i = 0; i < test.steps.size(); ++i) {
    const checker::Move& move = moveOf(test.steps[i]);
    std::string outputs;
    for (const checker::EventId event : move.outputs) {
      outputs += (outputs.empty() ? "" : ", ") + system.program().print(event);
    }
    const std::string input = move.input == ir::kNone ? "" : system.program().print(move.input);
    rows.push_back({std::to_string(i + 1), times[i].str(), escapeControls(input),
                    escapeControls(outputs),
                    escapeControls(checker::printBriefly(system, test.steps[i].state))});
  }
  appendTable(out, rows);
  if (test.loop) {
    out += fmt::format("  Then it goes back to step {}. Only this lap is timed.\n", *test.loop + 1);
  }
  out += '\n';
}

}  // namespace

std::string writeText(const Subject& subject) {
  const Suite& suite = subject.suite();
  std::string out;
  std::size_t steps = 0;
  for (const Test& test : suite.tests) {
    appendTextTest(out, subject, test);
    steps += test.steps.size() - 1;
  }
  if (!suite.uncovered.empty()) out += "Not covered:\n";
  for (const Uncovered& goal : suite.uncovered) {
    out += escapeControls(fmt::format("  {} ({}{}{})", goal.goal, nameOf(goal.reason),
                                      goal.detail.empty() ? "" : ": ", goal.detail));
    out += &goal == &suite.uncovered.back() ? "\n\n" : "\n";
  }
  const std::size_t covered = suite.goals - std::min(suite.goals, suite.uncovered.size());
  out += fmt::format("{}, {} taken; {} of {} covered ({})\n",
                     checker::countOf(suite.tests.size(), "test"),
                     checker::countOf(steps, "transition"), checker::Natural(covered).readable(),
                     checker::countOf(suite.goals, "goal"), suite.cover);
  return out;
}

}  // namespace gradus::suite
