// Holding a saved suite, or the event log of a real system, against a model.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/base/time.hpp"
#include "gradus/semantics/program.hpp"

namespace gradus::replay {

/// The most combinations of a state and a clock zone that it follows from one step to the next, the
/// most of them with one state, and the most memory for them.
inline constexpr std::size_t kMaxSituations = 100000;
inline constexpr std::size_t kMaxZonesPerState = 1000;
inline constexpr std::size_t kMaxSituationBytes = std::size_t{64} << 20U;

/// A suite is replayed no further once this many tests have stopped.
inline constexpr std::size_t kMaxFindings = 100;

struct Options {
  /// By default the machine that a test names, else the one that no box uses.
  std::optional<checker::InstanceId> root;
  checker::Limits limits;

  // The rest is for logs.
  checker::Time start;         ///< The log's time of the initial state.
  checker::Time tolerance;     ///< How far each time in the log may be from the true one.
  bool allOutputs = false;     ///< Otherwise an output that is nowhere in the log is not checked.
  bool ignoreUnknown = false;  ///< Passes over events that the model does not name.
};

enum class Verdict : std::uint8_t {
  Allowed,
  Unknown,   ///< A limit was reached.
  Rejected,  ///< The model does not allow a step.
  Invalid,   ///< The file cannot be read as a suite or a log.
};

/// As the JSON report spells it: `allowed`, `unknown`, `rejected` or `invalid`.
const char* nameOf(Verdict verdict);

/// Where a test or a log stops.
struct Finding {
  Verdict verdict = Verdict::Invalid;
  std::uint32_t offset = 0;  ///< In the file's text.
  std::string message;
  std::optional<std::string> test;
  std::size_t step = 0;              ///< From 1; 0 if it is about no step.
  std::vector<std::string> states;   ///< Where the model could be before the step.
  std::vector<std::string> allowed;  ///< What it would have allowed from there, and when.
};

struct Result {
  Verdict verdict = Verdict::Allowed;  ///< The worst of the findings'.
  std::optional<std::size_t> tests;    ///< Nothing for a log.
  std::size_t allowedTests = 0;
  std::size_t steps = 0;               ///< Those that were found allowed.
  std::vector<Finding> findings;       ///< At most one for each test.
  std::vector<std::string> unchecked;  ///< The model's outputs that a log was not held to.
  std::size_t ignored = 0;             ///< Lines passed over under Options::ignoreUnknown.
};

Result replay(const std::shared_ptr<const checker::Program>& program, const ir::SourceFile& file,
              const Options& options = {});

std::string renderText(const ir::SourceFile& file, const Result& result);
std::string renderJson(const ir::SourceFile& file, const Result& result);

}  // namespace gradus::replay
