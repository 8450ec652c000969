// Logs of `TIME EVENT` lines, and the spelling of events and states that all formats share.
#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <utility>

#include "columns.hpp"
#include "dates.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"
#include "log.hpp"

namespace gradus::replay {
namespace {

constexpr const char* kTableHint =
    "more columns need a heading that names 'time' and 'event', or --time-column and "
    "--event-column";

constexpr bool isSeparator(char c) { return c == ' ' || c == '\t' || c == ',' || c == ';'; }
constexpr bool isDecimalDigit(char c) { return c >= '0' && c <= '9'; }

/// The length of the text's start in which every character passes a test.
template <class Test>
std::size_t spanOf(std::string_view text, Test test) {
  return static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), test) - text.begin());
}

std::string_view pastSeparators(std::string_view text) {
  return text.substr(spanOf(text, isSeparator));
}

bool endsHere(std::string_view rest) {
  rest = pastSeparators(rest);
  return rest.empty() || rest[0] == '#';
}

std::optional<Entry::Kind> kindOfMark(char mark) {
  if (mark == '?') return Entry::Kind::Input;
  if (mark == '!') return Entry::Kind::Output;
  if (mark == '@') return Entry::Kind::State;
  return std::nullopt;
}

/// Reads names from the start of a text. After a call that returns false, `problem` says why.
struct NameScanner {
  std::string_view rest;
  std::string problem;

  bool skip(char c) {
    if (!rest.starts_with(c)) return false;
    rest.remove_prefix(1);
    return true;
  }

  bool fail(std::string why) {
    problem = std::move(why);
    return false;
  }

  bool readName(std::string& name, bool endsAtDot) {
    if (!skip('"')) {
      const std::size_t length = spanOf(rest, [endsAtDot](char c) {
        return c == ' ' || !(isSeparator(c) || c == '#' || (endsAtDot && c == '.'));
      });
      name = ir::trimmed(rest.substr(0, length), " ");
      rest.remove_prefix(length);
      return !name.empty() || fail("expected a name");
    }
    while (!rest.empty()) {
      const bool isEscape =
          rest.starts_with("\\\"") || rest.starts_with("\\\\") || rest.starts_with("\"\"");
      if (!isEscape && skip('"')) return true;
      name += rest[isEscape ? 1 : 0];
      rest.remove_prefix(isEscape ? 2 : 1);
    }
    return fail("a quote is not closed");
  }

  bool readPath(Names& path) {
    do {
      if (!readName(path.emplace_back(), true)) return false;
    } while (skip('.'));
    return true;
  }

  /// All the rest, which is not empty, must be the entry and perhaps a comment.
  bool readWhole(Entry& entry) {
    while (rest.size() > 1 && isSeparator(rest.back())) rest.remove_suffix(1);
    // A spreadsheet puts the mark inside the quotes.
    if (rest.size() > 2 && rest[0] == '"' && rest.back() == '"' && kindOfMark(rest[1]) &&
        std::count(rest.begin(), rest.end(), '"') == 2) {
      rest = rest.substr(1, rest.size() - 2);
    }
    if (const auto kind = kindOfMark(rest[0])) {
      entry.kind = *kind;
      rest.remove_prefix(1);
    }
    if (entry.kind == Entry::Kind::State) {
      const std::string_view start = rest;
      if (Names path; !readPath(path)) return false;
      entry.name = start.substr(0, start.size() - rest.size());
    } else if (!readName(entry.name, false)) {
      return false;
    }
    return endsHere(rest) || fail(fmt::format("expected only a time and an event, but '{}' follows",
                                              excerptOf(pastSeparators(rest))));
  }
};

/// A date at the start of a line, perhaps in brackets.
std::optional<LogTime> takeLeadingDate(std::string_view& line) {
  for (const bool commaIsPoint : {true, false}) {
    std::string_view rest = line.substr(line.starts_with('[') ? 1 : 0);
    const std::optional<LogTime> date = takeDate(rest, commaIsPoint);
    if (!date) break;
    if (line.starts_with('[') && rest.starts_with(']')) rest.remove_prefix(1);
    // In `...:01,404` and `...:01,2fa`, the digits after the comma belong to the event.
    if (rest.empty() ? commaIsPoint : !isSeparator(rest[0])) continue;
    line = rest;
    return date;
  }
  return std::nullopt;
}

LogTime takeTime(std::string_view& line, std::size_t number) {
  if (const std::optional<LogTime> date = takeLeadingDate(line)) return *date;
  if (line.starts_with('"')) {
    NameScanner scanner{line};
    std::string text;
    if (!scanner.readName(text, false)) throw BadFile(number, scanner.problem);
    line = scanner.rest;
    return readLogTime(text, number);
  }
  const std::string_view word =
      line.substr(0, spanOf(line, [](char c) { return !isSeparator(c); }));
  if (line.substr(word.size()).starts_with(',')) {
    // Before a semicolon or a tab, a comma in a number is its decimal point.
    const std::size_t end = spanOf(line, [](char c) { return isDecimalDigit(c) || c == ','; });
    if (end > word.size() && end < line.size() && (line[end] == ';' || line[end] == '\t') &&
        line[end - 1] != ',') {
      std::string text(line.substr(0, end));
      if (std::count(text.begin(), text.end(), ',') == 1) text[word.size()] = '.';
      line.remove_prefix(end);
      return readLogTime(text, number);
    }
    if (const std::string_view split = numberWithComma(line); !split.empty()) {
      throw BadFile(number, describeComma(split));
    }
  }
  // A time of day that `takeLeadingDate` has refused is not the start of an event.
  const std::string_view next = line.substr(word.size(), 4);
  if (next.starts_with(' ') && next.find(':') != std::string_view::npos &&
      isDecimalDigit(next[1]) && word.find('-') != std::string_view::npos) {
    return readLogTime(line.substr(0, line.find_first_of(" \t,;", word.size() + 1)), number);
  }
  line.remove_prefix(word.size());
  return readLogTime(word, number);
}

class PlainLogReader final : public LogReader {
 public:
  explicit PlainLogReader(Lines& lines) : lines_(lines) {}

  bool read(Record& record) override {
    while (const std::optional<std::string_view> line = lines_.next()) {
      std::string_view text = pastSeparators(*line);
      if (isEmptyLine(text) || (isAtStart_ && readHeading(text))) continue;
      isAtStart_ = false;
      record.line = lines_.number();
      record.time = takeTime(text, record.line);
      record.unit = unit_;
      record.entries.clear();
      NameScanner scanner{pastSeparators(text)};
      if (scanner.rest.empty()) throw BadFile(record.line, "expected an event after the time");
      if (!scanner.readWhole(record.entries.emplace_back())) {
        const bool hasMoreCells = !scanner.rest.empty() && isSeparator(scanner.rest[0]);
        throw BadFile(record.line, scanner.problem, hasMoreCells ? Names{kTableHint} : Names());
      }
      return true;
    }
    return false;
  }

 private:
  bool readHeading(std::string_view text) {
    if (text.starts_with("sep=")) return true;
    if (!boost::istarts_with(ir::trimmed(text, "\""), "time")) return false;
    // Its last word is the heading of the events.
    const std::size_t end = std::min(text.find_first_of(",;\t"), text.find_last_of(' '));
    unit_ = unitOfHeading(text.substr(0, text.find_first_of(",;\t")));
    if (!unit_) unit_ = unitOfHeading(text.substr(0, end));
    return true;
  }

  Lines& lines_;
  std::optional<TimeUnit> unit_;
  bool isAtStart_ = true;
};

}  // namespace

bool isEmptyLine(std::string_view line) {
  line = pastSeparators(line);
  return line.empty() || line[0] == '#' || (line.size() > 1 && line[0] == '/' && line[1] == '/');
}

bool startsWithTime(std::string_view line) {
  line = ir::trimmed(pastSeparators(line), "\"[");
  const std::size_t end = spanOf(line, [](char c) { return !isSeparator(c) && c != '"'; });
  return end < line.size() && (parseLogTime(line.substr(0, end)) || takeDate(line));
}

std::optional<Entry> readEntry(std::string_view text) {
  Entry entry;
  if (text.empty() || !NameScanner{text}.readWhole(entry)) return std::nullopt;
  return entry;
}

std::vector<Names> readPaths(std::string_view text) {
  std::vector<Names> paths;
  for (NameScanner scanner{text}; !scanner.rest.empty();) {
    scanner.skip('@');
    if (!scanner.readPath(paths.emplace_back())) return {};
    scanner.rest = pastSeparators(scanner.rest);
  }
  return paths;
}

std::string printPath(const Names& path) {
  std::string text;
  for (const std::string& name : path) text += (text.empty() ? "" : ".") + ir::printName(name);
  return text;
}

std::string_view numberWithComma(std::string_view line) {
  const std::size_t comma = line.find(',');
  if (comma == std::string_view::npos || comma + 1 == line.size() ||
      !isDecimalDigit(line[comma + 1])) {
    return {};
  }
  const std::size_t end = line.find_first_not_of("0123456789.,eE+-");
  std::string_view number = line.substr(0, end);
  // Unless a blank ends it, it has run on into the event.
  if (end == std::string_view::npos || !isSeparator(line[end])) {
    number = number.substr(0, number.find_last_of(',') + 1);
  }
  number = ir::trimmed(number, ",");
  const bool isSplit = number.size() > comma && !endsHere(line.substr(number.size()));
  return isSplit ? number : std::string_view();
}

std::string describeComma(std::string_view number) {
  return fmt::format(
      "'{}' is not a time: write it with a decimal point and no comma, as in 2.5, or put the "
      "event in quotes if its name starts with a number",
      excerptOf(number));
}

std::unique_ptr<LogReader> openPlainLog(Lines& lines, Reading& reading) {
  const ColumnNames& names = reading.options.columns;
  for (const auto* name :
       {&names.time, &names.event, &names.outputs, &names.state, &names.values, &names.session}) {
    if (name->has_value() && !(*name)->empty()) {
      throw BadFile(1,
                    fmt::format("the log has no heading with a time, an event and the column '{}'",
                                excerptOf(**name)));
    }
  }
  return std::make_unique<PlainLogReader>(lines);
}

}  // namespace gradus::replay
