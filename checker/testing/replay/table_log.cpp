// Logs in CSV (RFC 4180) under a heading, with commas, semicolons, tabs or bars between the cells.
#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <utility>

#include "alphabet.hpp"
#include "columns.hpp"
#include "gradus/ir/characters.hpp"
#include "log.hpp"

namespace gradus::replay {
namespace {

/// How many lines that are not empty may stand above the heading, such as a title.
constexpr std::size_t kMostTitleLines = 20;

/// Splits rows into cells.
class RowScanner {
 public:
  explicit RowScanner(char separator) : separator_(separator) {}

  /// Reads the row that starts with a line. With `more`, a cell in quotes may go on in further
  /// lines. False if a quote is not closed.
  bool scan(std::string_view line, Lines* more) {
    cells.clear();
    if (line.find('"') == std::string_view::npos) {
      split(line);
      return true;
    }
    text_.clear();
    ends_.clear();
    rest_ = line;
    do {
      while (!rest_.empty() && isPadding(rest_[0])) rest_.remove_prefix(1);
      if (!rest_.starts_with('"')) {
        scanBare();
      } else if (!scanQuoted(more)) {
        return false;
      }
      ends_.push_back(text_.size());
    } while (skipSeparator());
    std::size_t start = 0;
    for (const std::size_t end : ends_) {
      cells.push_back(std::string_view(text_).substr(start, end - start));
      start = end;
    }
    return true;
  }

  std::vector<std::string_view> cells;  ///< Without their quotes. They last as long as the line.

 private:
  [[nodiscard]] bool isPadding(char c) const { return (c == ' ' || c == '\t') && c != separator_; }

  [[nodiscard]] bool endsCell(std::string_view rest) const {
    while (!rest.empty() && isPadding(rest[0])) rest.remove_prefix(1);
    return rest.empty() || rest[0] == separator_;
  }

  /// Most rows have no quotes, and their cells need no copy.
  void split(std::string_view line) {
    for (std::size_t start = 0, end = 0; start <= line.size(); start = end + 1) {
      end = std::min(line.find(separator_, start), line.size());
      std::string_view cell(line.data() + start, end - start);
      while (!cell.empty() && isPadding(cell[0])) cell.remove_prefix(1);
      while (!cell.empty() && isPadding(cell.back())) cell.remove_suffix(1);
      cells.push_back(cell);
    }
  }

  bool skipSeparator() {
    const std::size_t found = rest_.find(separator_);
    if (found != std::string_view::npos) rest_.remove_prefix(found + 1);
    return found != std::string_view::npos;
  }

  void scanBare() {
    // After a mark, as in `@"a, b"`, quotes are those of a model's name.
    const bool isMarked =
        rest_.starts_with('@') || rest_.starts_with('?') || rest_.starts_with('!');
    bool isInName = false;
    std::size_t end = 0;
    for (; end < rest_.size() && (isInName || rest_[end] != separator_); ++end) {
      if (isMarked && rest_[end] == '"') isInName = !isInName;
    }
    if (isInName) end = std::min(rest_.find(separator_), rest_.size());
    std::string_view cell = rest_.substr(0, end);
    while (!cell.empty() && isPadding(cell.back())) cell.remove_suffix(1);
    text_ += cell;
    rest_.remove_prefix(end);
  }

  bool scanQuoted(Lines* more) {
    rest_.remove_prefix(1);
    // A cell may write `\"` for a quote. It shows that by one that RFC 4180 does not allow.
    bool hasBackslashEscapes = false;
    while (true) {
      const std::size_t quote = rest_.find('"');
      text_ += rest_.substr(0, quote);
      if (quote == std::string_view::npos) {
        const auto line = more != nullptr ? more->next() : std::nullopt;
        if (!line || text_.size() > kMaxRecordBytes) return false;
        text_ += '\n';
        rest_ = *line;
        continue;
      }
      const bool followsBackslash = quote > 0 && rest_[quote - 1] == '\\';
      rest_.remove_prefix(quote + 1);
      if (followsBackslash &&
          (hasBackslashEscapes || !(endsCell(rest_) || rest_.starts_with('"')))) {
        hasBackslashEscapes = true;
        text_.back() = '"';
      } else if (endsCell(rest_) || ir::trimmed(rest_, " \t").starts_with("# ")) {
        return true;
      } else {
        text_ += '"';
        if (rest_.starts_with('"')) rest_.remove_prefix(1);
      }
    }
  }

  char separator_;
  std::string_view rest_;
  std::string text_;
  std::vector<std::size_t> ends_;
};

class TableReader final : public LogReader {
 public:
  TableReader(Lines& lines, Reading& reading, char separator, Columns columns, Names heading)
      : lines_(lines),
        reading_(reading),
        separator_(separator),
        row_(separator),
        columns_(std::move(columns)),
        heading_(std::move(heading)),
        time_(columns_.time().value_or(0)),
        eventFollowsTime_(columns_.event() == time_ + 1) {}

  bool read(Record& record) override {
    while (const std::optional<std::string_view> line = lines_.next()) {
      // A row such as `#REF!,ack` is a fault and no comment.
      if (isEmptyLine(*line) && !isHashedCell(*line)) continue;
      record.line = lines_.number();
      if (!row_.scan(*line, &lines_)) throw BadFile(record.line, "a quote is not closed");
      std::vector<std::string_view>& cells = row_.cells;
      // Logs that were joined repeat their heading.
      if (std::equal(cells.begin(), cells.end(), heading_.begin(), heading_.end()) ||
          std::all_of(cells.begin(), cells.end(), [](auto cell) { return cell.empty(); })) {
        continue;
      }
      if (cells.size() == 1 && time_ == 0 && eventFollowsTime_) splitAfterNumber(cells);
      if (time_ < cells.size()) mendTime(cells, record.line);
      columns_.read(cells, reading_, record);
      return true;
    }
    return false;
  }

 private:
  static bool isHashedCell(std::string_view line) {
    line = ir::trimmed(line, " \t,;");
    return line.starts_with('#') && line.size() > 1 && line[1] != ' ';
  }

  /// Under `time,event`, a row may part the two by another separator, as in `2.5 ack`.
  static void splitAfterNumber(std::vector<std::string_view>& cells) {
    const std::string_view row = cells[0];
    const std::size_t end = row.find_first_of(" \t,;");
    if (end == std::string_view::npos || !checker::Time::parse(row.substr(0, end))) return;
    cells = {row.substr(0, end), ir::trimmed(row.substr(end), " \t,;")};
  }

  /// Where commas do not part the cells, one in a time is its decimal point. Where they do, it
  /// refuses a time that one has split.
  void mendTime(std::vector<std::string_view>& cells, std::size_t line) {
    std::string_view& time = cells[time_];
    if (separator_ != ',') {
      const std::size_t comma = time.find(',');
      if (comma == std::string_view::npos || time.find_first_of(".:") != std::string_view::npos) {
        return;
      }
      mended_ = time;
      if (comma == time.rfind(',')) mended_[comma] = '.';
      time = mended_;
      return;
    }
    if (time_ + 1 == cells.size()) return;
    const std::string_view next = cells[time_ + 1];
    if (next.empty() || next[0] < '0' || next[0] > '9') return;
    const bool hasExtraCell = cells.size() > columns_.size() && !cells[columns_.size()].empty();
    if (!hasExtraCell && (!eventFollowsTime_ || reading_.alphabet.hasEvent(next))) return;
    const std::string joined = fmt::format("{},{}{}", time, next, hasExtraCell ? " _" : "");
    if (const std::string_view number = numberWithComma(joined); !number.empty()) {
      throw BadFile(line, describeComma(number));
    }
    if (hasExtraCell && time.find(':') != std::string_view::npos) {
      throw BadFile(line, fmt::format("a comma splits the time '{},{}': put it in quotes",
                                      excerptOf(time), excerptOf(next)));
    }
  }

  Lines& lines_;
  Reading& reading_;
  char separator_;
  RowScanner row_;
  Columns columns_;
  Names heading_;
  std::size_t time_;
  bool eventFollowsTime_;
  std::string mended_;
};

/// Null unless the line is a heading. If it only comes near, `problem` says what it lacks.
std::unique_ptr<LogReader> openAtHeading(std::string_view line, Lines& lines, Reading& reading,
                                         std::optional<BadFile>& problem) {
  for (const char separator : {',', ';', '\t', '|'}) {
    RowScanner row(separator);
    if (!row.scan(line, nullptr) || row.cells.size() < 2) continue;
    Names names(row.cells.begin(), row.cells.end());
    Columns columns(names, reading);
    const std::optional<std::string> missing = columns.missing(reading.options.columns);
    if (columns.time() && columns.hasContent() && !missing) {
      columns.announce(reading);
      return std::make_unique<TableReader>(lines, reading, separator, std::move(columns),
                                           std::move(names));
    }
    // After a time, a column of any name is the event, as in a log without a heading.
    std::erase(names, "");
    const bool isPlain =
        !missing && (columns.time() == 0U || (names.size() == 2 && !columns.time() &&
                                              boost::istarts_with(names[0], "time")));
    if (problem || isPlain || !(columns.time() || columns.hasContent() || missing)) continue;
    const std::string lacking = columns.time() ? "event" : "time";
    problem.emplace(lines.number(),
                    fmt::format("the heading has no column named '{}'; it has {}",
                                excerptOf(missing.value_or(lacking)), printNames(names, ", ")));
    if (!missing) problem->finding.hints = {fmt::format("name it with --{}-column", lacking)};
  }
  return nullptr;
}

}  // namespace

std::unique_ptr<LogReader> openTable(Lines& lines, Reading& reading) {
  std::optional<BadFile> problem;
  std::size_t titles = 0;
  std::size_t firstTitle = 0;
  while (const std::optional<std::string_view> line = lines.next()) {
    if (isEmptyLine(*line) || line->starts_with("sep=")) continue;
    if (startsWithTime(*line) || titles == kMostTitleLines) break;
    if (std::unique_ptr<LogReader> reader = openAtHeading(*line, lines, reading, problem)) {
      if (titles > 0) {
        reading.notes.push_back(
            fmt::format("line {} is the heading, and the text from line {} up to "
                        "it was not read",
                        lines.number(), firstTitle));
      }
      const std::size_t heading = lines.number();
      lines.backToStart();
      while (lines.number() < heading) lines.next();
      return reader;
    }
    if (titles++ == 0) firstTitle = lines.number();
  }
  if (problem) throw BadFile(*problem);
  return nullptr;
}

}  // namespace gradus::replay
