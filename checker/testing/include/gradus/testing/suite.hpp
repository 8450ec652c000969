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
};

enum class Reason : std::uint8_t {
  Unreachable,  ///< No walk leads there, whatever the guards.
  Infeasible,   ///< The guards forbid it.
  TooFar,       ///< A test would be longer than allowed.
  Unknown,      ///< The search gave up.
};

/// As the JSON format spells it: `unreachable`, `infeasible`, `too-far` or `unknown`.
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

  [[nodiscard]] checker::System systemOf(const Test& test) const { return {program, test.root}; }
};

}  // namespace gradus::suite
