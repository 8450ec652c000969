#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

#include "gradus/ir/characters.hpp"
#include "recording.hpp"

namespace gradus::replay {
namespace {

using ir::trimmed;

constexpr std::string_view kBlanks = " \t";
constexpr std::string_view kSeparators = " \t,;";

constexpr std::string_view kDigits = "0123456789";

/// A number such as `1,5` or `1,000.5` at the start of a line, if an event follows it. CSV would
/// take what comes after the comma for the start of that event. Empty if there is none.
std::string_view numberWithComma(std::string_view line) {
  const std::size_t end = line.find_first_not_of("0123456789.,eE+-");
  std::string_view number = line.substr(0, end);
  // Unless a blank ends it, it has run on into the event.
  if (end == std::string_view::npos || kSeparators.find(line[end]) == std::string_view::npos) {
    number = number.substr(0, number.find_last_of(',') + 1);
  }
  number = trimmed(number, ",");
  const std::size_t comma = number.find(',');
  if (comma == std::string_view::npos ||
      kDigits.find(number[comma + 1]) == std::string_view::npos) {
    return {};
  }
  const std::string_view rest = trimmed(line.substr(number.size()), kSeparators);
  return rest.empty() || rest[0] == '#' ? std::string_view() : number;
}

std::string describeComma(std::string_view number) {
  return fmt::format(
      "'{}' is not a time: write it with a decimal point and no comma, as in 2.5, or put the "
      "event in quotes if its name starts with a number",
      excerptOf(number));
}

/// Reads one line, which is not blank.
class LogLine {
 public:
  explicit LogLine(std::string_view text) : rest_(text) {}

  /// False, with a problem, if the line is no entry.
  bool read(LogEntry& entry) {
    std::string time;
    if (!readTime(time)) return false;
    const std::optional<checker::Time> value = checker::Time::parse(time);
    if (!value) return fail(describeBadTime(time));
    entry.time = *value;
    rest_ = trimmed(rest_, kSeparators);
    if (rest_.empty()) return fail("expected an event after the time");
    // A spreadsheet puts the mark inside the quotes.
    if (rest_.size() > 2 && rest_[0] == '"' && rest_.back() == '"' && kindOf(rest_[1]) &&
        std::count(rest_.begin(), rest_.end(), '"') == 2) {
      rest_ = rest_.substr(1, rest_.size() - 2);
    }
    if (const auto kind = kindOf(rest_[0])) {
      entry.kind = *kind;
      rest_.remove_prefix(1);
    }
    const bool isState = entry.kind == LogEntry::Kind::State;
    do {
      if (!readName(entry.names.emplace_back(), isState ? ".\t,;#" : "\t,;#")) return false;
    } while (isState && skip('.'));
    rest_ = trimmed(rest_, kSeparators);
    if (rest_.empty() || rest_[0] == '#') return true;
    return fail(
        fmt::format("expected only a time and an event, but '{}' follows", excerptOf(rest_)));
  }

  [[nodiscard]] const std::string& problem() const { return problem_; }

 private:
  static std::optional<LogEntry::Kind> kindOf(char mark) {
    if (mark == '?') return LogEntry::Kind::Input;
    if (mark == '!') return LogEntry::Kind::Output;
    if (mark == '@') return LogEntry::Kind::State;
    return std::nullopt;
  }

  bool fail(std::string problem) {
    problem_ = std::move(problem);
    return false;
  }

  bool skip(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  bool readTime(std::string& time) {
    // Before a semicolon or a tab, a comma in a number is its decimal point.
    const std::size_t end = rest_.find_first_not_of("0123456789,");
    const bool hasDecimalComma = end != std::string_view::npos && end > 0 &&
                                 (rest_[end] == ';' || rest_[end] == '\t') && rest_[end - 1] != ',';
    if (const std::string_view number = numberWithComma(rest_);
        !hasDecimalComma && !number.empty()) {
      return fail(describeComma(number));
    }
    if (!readName(time, hasDecimalComma ? ";\t" : kSeparators)) return false;
    if (hasDecimalComma && std::count(time.begin(), time.end(), ',') == 1) {
      time[time.find(',')] = '.';
    }
    return true;
  }

  bool readName(std::string& name, std::string_view ends) {
    if (!skip('"')) {
      const std::string_view word = rest_.substr(0, rest_.find_first_of(ends));
      rest_.remove_prefix(word.size());
      name = trimmed(word, kBlanks);
      return !name.empty() || fail("expected a name");
    }
    while (!rest_.empty()) {
      const bool isEscape =
          rest_.starts_with("\\\"") || rest_.starts_with("\\\\") || rest_.starts_with("\"\"");
      if (!isEscape && skip('"')) return true;
      name += rest_[isEscape ? 1 : 0];
      rest_.remove_prefix(isEscape ? 2 : 1);
    }
    return fail("a quote is not closed");
  }

  std::string_view rest_;
  std::string problem_;
};

bool isHeading(std::string_view line) {
  return boost::istarts_with(trimmed(line, "\""), "time") || line.starts_with("sep=");
}

/// The cells of a row of CSV, with their quotes.
std::vector<std::string_view> cellsOf(std::string_view row, char separator) {
  std::vector<std::string_view> cells;
  bool isQuoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= row.size(); ++i) {
    if (i == row.size() || (row[i] == separator && !isQuoted)) {
      cells.push_back(trimmed(row.substr(start, i - start), kBlanks));
      start = i + 1;
    } else if (row[i] == '"') {
      isQuoted = !isQuoted;
    }
  }
  return cells;
}

/// Where the rows of a table have their time and their event.
struct Columns {
  char separator = ',';
  std::size_t time = 0;
  std::size_t event = 0;
  std::size_t count = 0;

  /// Nothing unless the row is a heading that names both.
  static std::optional<Columns> of(std::string_view row) {
    for (const char separator : {',', ';', '\t'}) {
      const std::vector<std::string_view> cells = cellsOf(row, separator);
      const auto find = [&cells](std::string_view name) {
        const auto isNamed = [name](std::string_view cell) {
          return boost::iequals(trimmed(cell, "\""), name);
        };
        return static_cast<std::size_t>(std::find_if(cells.begin(), cells.end(), isNamed) -
                                        cells.begin());
      };
      const Columns columns{separator, std::min(find("time"), find("timestamp")), find("event"),
                            cells.size()};
      if (std::max(columns.time, columns.event) < cells.size()) return columns;
    }
    return std::nullopt;
  }

  /// The time of a row, if a comma in it has split it into two cells. Empty otherwise.
  [[nodiscard]] std::string splitTime(std::string_view row) const {
    const std::vector<std::string_view> cells = cellsOf(trimmed(row, kBlanks), separator);
    if (separator != ',' || time + 1 >= cells.size()) return {};
    const bool hasExtraCell = cells.size() > count && !cells[count].empty();
    if (!hasExtraCell && event != time + 1) return {};
    return std::string(numberWithComma(
        fmt::format("{},{}{}", cells[time], cells[time + 1], hasExtraCell ? " _" : "")));
  }

  /// The row as a line of just those two.
  [[nodiscard]] std::string pick(std::string_view row) const {
    std::vector<std::string_view> cells = cellsOf(row, separator);
    cells.resize(std::max(time, event) + 1);
    return fmt::format("{};{}", cells[time].empty() ? "\"\"" : cells[time], cells[event]);
  }
};

}  // namespace

std::string excerptOf(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  return ir::cutShort(text, kLongest);
}

std::string describeBadTime(std::string_view text) {
  return fmt::format(
      "'{}' is not a time: expected a number such as 2.5, not below 0, with at most {} digits "
      "before the point and {} after it",
      excerptOf(text), checker::Time::kMaxWholeDigits, checker::Time::kMaxPlaces);
}

Recording readLog(const ir::SourceFile& file) {
  Recording recording;
  std::optional<Columns> columns;
  for (std::uint32_t number = 0; number < file.lineCount(); ++number) {
    const std::string_view row = file.lineText(number);
    const std::string_view text = trimmed(row, kSeparators);
    // In a table, a row such as `#REF!,ack` is a fault and no comment.
    if (text.empty() || text.starts_with(columns ? "# " : "#") || text.starts_with("//")) continue;
    if (recording.log.empty() && !columns) {
      columns = Columns::of(row);
      if (columns || isHeading(text)) continue;
    }
    const std::string picked = columns ? columns->pick(row) : std::string(text);
    LogEntry entry{file.lineStart(number)};
    if (const std::string time = columns ? columns->splitTime(row) : ""; !time.empty()) {
      recording.problem = {Verdict::Invalid, entry.offset, describeComma(time)};
      break;
    }
    LogLine line(picked);
    if (!line.read(entry)) {
      recording.problem = {Verdict::Invalid, entry.offset, line.problem()};
      break;
    }
    recording.log.push_back(std::move(entry));
  }
  return recording;
}

}  // namespace gradus::replay
