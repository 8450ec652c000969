// A suite for people to read.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "formats.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"
#include "literals.hpp"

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

/// The active nodes, and the values that differ from those before.
class StateCells {
 public:
  std::string next(const checker::System& system, const checker::State& state) {
    const auto [places, isNew] = places_.try_emplace({system.root(), state});
    if (isNew) places->second = escapeControls(checker::printBriefly(system, state));
    if (!system.program().hasVariables()) return places->second;
    std::vector<std::string> changes;
    std::map<std::string, std::string> values;
    for (const checker::Binding& binding : system.values(state)) {
      const std::string& text = values[binding.name] = textOf(system.model(), binding);
      if (values_[binding.name] != text) changes.push_back(binding.name + " = " + text);
    }
    values_ = std::move(values);
    if (changes.empty()) return places->second;
    return places->second + escapeControls(fmt::format("  {}", fmt::join(changes, ", ")));
  }
  void restart() { values_.clear(); }

 private:
  std::map<std::pair<checker::InstanceId, checker::State>, std::string> places_;
  std::map<std::string, std::string> values_;
};

void appendTextTest(std::string& out, Subject& subject, StateCells& cells, const Test& test) {
  const checker::System system = subject.systemOf(test);
  const auto print = [&](checker::EventId event) {
    return event == ir::kNone ? "" : escapeControls(system.program().print(event));
  };
  out += escapeControls(test.name + (test.description.empty() ? "" : ": " + test.description));
  out += '\n';
  const std::vector<checker::Time> times = timesOf(test.steps);
  std::vector<Row> rows{{"step", "time", "input", "outputs", "state"}};
  cells.restart();
  auto probe = test.probes.begin();
  for (std::size_t i = 0; i < test.steps.size() && subject.spend(16); ++i) {
    std::string outputs;
    for (const checker::EventId event : outputsAt(system, test.steps, i)) {
      outputs += (outputs.empty() ? "" : ", ") + print(event);
    }
    rows.push_back({std::to_string(i + 1), times[i].str(), print(moveOf(test.steps[i]).input),
                    outputs, cells.next(system, test.steps[i].state)});
    for (; probe != test.probes.end() && probe->after == i; ++probe) {
      // The call that sends an input looks first.
      const bool isLast = probe + 1 == test.probes.end() || (probe + 1)->after != i;
      const bool isBeforeInput = isLast ? i + 1 < times.size() && times[i + 1] == probe->time
                                        : (probe + 1)->time == probe->time;
      if (probe->input == ir::kNone && isBeforeInput) continue;
      rows.push_back({"", probe->time.str(), print(probe->input), "", "(no change)"});
    }
  }
  appendTable(out, rows);
  if (test.isPreempted)
    out += "  An implementation cannot follow this walk: a transition is due first.\n";
  if (test.loop) {
    out += fmt::format("  Then it goes back to step {}. Only this lap is timed.\n", *test.loop + 1);
  }
  out += '\n';
}

void appendUncovered(std::string& out, const Suite& suite) {
  std::string equivalent;
  std::string others;
  for (const Uncovered& goal : suite.uncovered) {
    if (goal.reason == Reason::Equivalent) {
      equivalent += "  " + escapeControls(goal.goal) + '\n';
      continue;
    }
    others += escapeControls(fmt::format("  {} ({}{}{})", goal.goal, nameOf(goal.reason),
                                         goal.detail.empty() ? "" : ": ", goal.detail)) +
              '\n';
  }
  if (!equivalent.empty()) out += "Mistakes that no test can show:\n" + equivalent + '\n';
  if (!others.empty()) out += "Not covered:\n" + others + '\n';
}

}  // namespace

std::string writeText(Subject& subject) {
  const Suite& suite = subject.suite();
  std::string out;
  StateCells cells;
  std::set<std::uint32_t> met;
  std::set<std::uint32_t> unseen;
  for (const Test& test : suite.tests) {
    std::string text;
    appendTextTest(text, subject, cells, test);
    if (!subject.accept(test, text.size())) break;
    out += text;
    for (const Hit& hit : test.hits) {
      met.insert(hit.goal);
      if (hit.needs != Observer::Outputs) unseen.insert(hit.goal);
    }
  }
  const Rendering written = subject.outcome();
  if (const std::size_t missing = suite.tests.size() - written.tests; missing > 0) {
    out += fmt::format("Left out, as {}: {}\n\n", checker::describeExhaustion(written.exhaustion),
                       checker::countOf(missing, "test"));
  }
  appendUncovered(out, suite);
  if (!suite.remark.empty()) out += suite.remark + '\n';
  if (!unseen.empty()) {
    out += fmt::format("For {}, outputs are not enough: the adapter must show the state.\n",
                       checker::countOf(unseen.size(), "goal"));
  }
  const std::size_t covered = written.tests < suite.tests.size()
                                  ? met.size()
                                  : suite.goals - std::min(suite.goals, suite.uncovered.size());
  const std::size_t equivalent = suite.equivalentGoals();
  out += fmt::format(
      "{}, {} taken; {} of {} covered ({}){}\n", checker::countOf(written.tests, "test"),
      checker::countOf(written.steps, "transition"), checker::Natural(covered).readable(),
      checker::countOf(suite.goals, "goal"), suite.cover,
      equivalent == 0
          ? ""
          : fmt::format("; no test can show {}", checker::Natural(equivalent).readable()));
  return out;
}

}  // namespace gradus::suite
