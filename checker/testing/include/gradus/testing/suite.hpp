// A test suite: plain data about one program.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gradus/semantics/step.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::suite {

/// A moment between two steps at which a test checks that the model has not moved.
struct Probe {
  std::size_t after = 0;  ///< The index of the step before it.
  /// An input that is not offered then, and must change nothing; kNone if the test only looks.
  checker::EventId input = ir::kNone;
  checker::Time time;
};

/// What an adapter must offer for a goal to count. All but the outputs are optional.
enum class Observer : std::uint8_t { Outputs, State, Active, Values };

/// Where a test meets a goal.
struct Hit {
  std::uint32_t goal = 0;  ///< Equal for the same goal throughout a suite.
  std::size_t step = 0;    ///< The index of the last step that it needs.
  std::size_t probes = 0;  ///< How many probes it needs.
  Observer needs = Observer::Outputs;
};

/// A walk from the initial state that can be timed.
struct Test {
  std::string name;         ///< Unique in the suite. Any text: each format makes it safe.
  std::string description;  ///< One line on what it shows or covers; may be empty.
  checker::InstanceId root = ir::kNone;
  /// The first is the initial state. A step's input event and expected outputs are those of its
  /// move. A missing time is that of the step before, or 0.
  std::vector<checker::Step> steps;
  /// For a lasso, the index of the step that follows the last one. Only one lap is timed and run.
  std::optional<std::size_t> loop;
  std::vector<Probe> probes;  ///< In order.
  std::vector<Hit> hits;
  /// Its steps wait past no deadline, so the formats that drive an implementation keep its times.
  bool isPaced = false;
  /// The model has this walk, but a correct implementation leaves it. It covers no goal, and the
  /// formats that drive an implementation leave it out.
  bool isPreempted = false;
};

enum class Reason : std::uint8_t {
  Unreachable,  ///< No walk leads there, whatever the clocks.
  Infeasible,   ///< The guards forbid it.
  Preempted,    ///< Its walk waits past a deadline.
  Equivalent,   ///< It is a fault that no test can show.
  TooFar,       ///< A test would be longer than allowed.
  Unknown,      ///< The search gave up.
};

/// As the JSON format spells it: `unreachable`, `too-far` and so on.
const char* nameOf(Reason reason);

struct Uncovered {
  std::string goal;  ///< As in `Attempt: Wait -> Timeout`.
  Reason reason = Reason::Unknown;
  std::string detail;  ///< The reason in words, such as the guards that conflict; may be empty.
  ir::Span span;       ///< Where the goal is declared, if anywhere.
};

struct Suite {
  std::shared_ptr<const checker::Program> program;
  std::string cover;      ///< What it covers, as `--cover` spells it.
  std::size_t goals = 0;  ///< Covered and uncovered together.
  std::vector<Test> tests;
  std::vector<Uncovered> uncovered;
  std::string remark;  ///< One line on goals that were left out; nearly always empty.

  /// Those that are faults which no test can show.
  [[nodiscard]] std::size_t equivalentGoals() const;
  [[nodiscard]] checker::System systemOf(const Test& test) const { return {program, test.root}; }
};

}  // namespace gradus::suite
