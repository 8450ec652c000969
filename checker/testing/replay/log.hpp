// Reading a log one record at a time, whatever its format. The readers throw BadFile.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lines.hpp"
#include "wording.hpp"

namespace gradus::replay {

class Alphabet;

/// One thing that a log says happened, or was so.
struct Entry {
  enum class Kind : std::uint8_t { Event, Input, Output, State, Value };

  Kind kind = Kind::Event;  ///< Kind::Event is an input if the model has such, else an output.
  std::string name;         ///< For a state, as `readPaths` reads it.
  std::string value;        ///< For a variable, as values.hpp spells it.
};

/// A line, or a row of a table.
struct Record {
  std::size_t line = 0;
  LogTime time;
  std::optional<TimeUnit> unit;  ///< If the name of the time's column has one.
  std::string session;           ///< From the column of `--session`, or else from a likely one.
  std::vector<Entry> entries;
};

/// What the readers go by, and what they have noticed.
struct Reading {
  const Options& options;
  Alphabet& alphabet;
  Names notes;
  std::string sessionColumn;  ///< The one that fills Record::session.
  bool hasStateColumn = false;
};

class LogReader {
 public:
  virtual ~LogReader() = default;
  /// False at the end.
  virtual bool read(Record& record) = 0;
};

/// Tells the format from the first lines. Null for a suite, whose text is then `lines.whole()`.
std::unique_ptr<LogReader> openLog(Lines& lines, Reading& reading);

/// Given lines that are looking ahead, it leaves them at the first row. Null if there is no
/// heading.
std::unique_ptr<LogReader> openTable(Lines& lines, Reading& reading);
/// `TIME EVENT` lines, from the start.
std::unique_ptr<LogReader> openPlainLog(Lines& lines, Reading& reading);

/// Whether a line is blank, or only a comment or separators.
bool isEmptyLine(std::string_view line);
/// Whether a line starts with a time, and has more.
bool startsWithTime(std::string_view line);
/// Reads `ack`, `!"odd name"` or `@Try1.Wait`. Nothing if the text is more or less than that.
std::optional<Entry> readEntry(std::string_view text);
/// Reads `Try1.Wait`, or `P.a."odd name", P.b.Idle`. Empty if the text is no such list.
std::vector<Names> readPaths(std::string_view text);
/// The inverse, for one path.
std::string printPath(const Names& path);

/// A number such as `1,5` or `1,000.5` at the start of a line, if an event follows it. CSV would
/// take what comes after the comma for the start of that event. Empty if there is none.
std::string_view numberWithComma(std::string_view line);
std::string describeComma(std::string_view number);

}  // namespace gradus::replay
