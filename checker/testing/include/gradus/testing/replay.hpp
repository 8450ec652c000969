// Holding a saved suite, or the event log of a real system, against a model.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/base/time.hpp"
#include "gradus/semantics/program.hpp"
#include "gradus/testing/log_time.hpp"

namespace gradus::replay {

/// The most combinations of a state and a clock zone that it follows from one step to the next, the
/// most of them with one state, and the most memory for them.
inline constexpr std::size_t kMaxSituations = 100000;
inline constexpr std::size_t kMaxZonesPerState = 1000;
inline constexpr std::size_t kMaxSituationBytes = std::size_t{64} << 20U;
/// The most steps between two lines of a log, such as ticks that it does not show.
inline constexpr std::size_t kMaxUnseenSteps = 1000000;

/// A file is replayed no further once this many tests or sessions have stopped.
inline constexpr std::size_t kMaxFindings = 100;
/// A suite, or one record of a log.
inline constexpr std::size_t kMaxRecordBytes = std::size_t{64} << 20U;

/// A file's text, piece by piece, in UTF-8.
class TextSource {
 public:
  virtual ~TextSource() = default;
  /// The next piece, which lasts until the next call. Empty at the end.
  virtual std::string_view read() = 0;
  /// Starts again from the first piece.
  virtual void rewind() = 0;
  /// Says that it will not be rewound any more, so a pipe need not keep what it has read.
  virtual void stopKeeping() {}
};

/// The columns of a table, or the keys of JSON Lines, to read in place of the usual ones. With an
/// empty name, none is read.
struct ColumnNames {
  std::optional<std::string> time;
  std::optional<std::string> event;
  std::optional<std::string> outputs;
  std::optional<std::string> state;
  std::optional<std::string> values;
  std::optional<std::string> session;  ///< Only with one are sessions followed apart.
};

struct Options {
  /// By default the machine that a test names, else the one that no box uses.
  std::optional<checker::InstanceId> root;
  checker::Limits limits;

  // The rest is for logs.

  /// The log's time of the initial state. By default 0, but for dates, for sessions and with
  /// `startAnywhere` that of the first line.
  std::optional<LogTime> start;
  checker::Time tolerance;  ///< How far each time may be from the true one, in the log's unit.
  std::optional<TimeUnit> modelUnit;  ///< Without it, numbers are not converted.
  std::optional<TimeUnit> logUnit;    ///< By default that of the heading, else the model's.
  ColumnNames columns;
  bool startAnywhere = false;  ///< A run may begin in any state that the model can reach.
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

/// Where a test, a log or one of its sessions stops.
struct Finding {
  Verdict verdict = Verdict::Invalid;
  std::size_t line = 1;
  std::size_t column = 1;
  std::string message;
  std::vector<std::string> hints;  ///< What may mend it.
  std::optional<std::string> test;
  std::optional<std::string> session;
  std::size_t step = 0;              ///< From 1; 0 if it is about no step.
  std::vector<std::string> states;   ///< Where the model could be before the step.
  std::vector<std::string> allowed;  ///< What it would have allowed from there, and when.
};

struct Result {
  Verdict verdict = Verdict::Allowed;  ///< The worst of the findings'.
  std::optional<std::size_t> tests;    ///< Nothing for a log.
  std::size_t allowedTests = 0;
  std::optional<std::size_t> sessions;  ///< If they were followed apart.
  std::size_t allowedSessions = 0;
  std::size_t steps = 0;                  ///< Those that were found allowed.
  std::vector<Finding> findings;          ///< At most one for each test or session.
  std::vector<std::string> unchecked;     ///< The model's outputs that a log was not held to.
  std::size_t ignored = 0;                ///< Events passed over under Options::ignoreUnknown.
  std::vector<std::string> ignoredNames;  ///< Theirs. A long list is cut.
  std::vector<std::string> notes;         ///< On how the log was read, where that may surprise.
};

/// Its memory does not grow with the length of a log.
Result replay(const std::shared_ptr<const checker::Program>& program, TextSource& source,
              const Options& options = {});
Result replay(const std::shared_ptr<const checker::Program>& program, std::string_view text,
              const Options& options = {});

/// Without the notes.
std::string renderText(const std::string& path, const Result& result);
std::string renderJson(const std::string& path, const Result& result);

}  // namespace gradus::replay
