// Logs in JSON Lines. The JSON library would round times, and reads a short line several times too
// slowly, so this finds the members of a line itself and leaves only nested values to the library.
#include <fmt/format.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <nlohmann/json.hpp>
#include <tuple>
#include <utility>

#include "columns.hpp"
#include "gradus/ir/characters.hpp"
#include "log.hpp"

namespace gradus::replay {
namespace {

/// The members of an object on one line. A string is without its quotes and escapes, null is empty,
/// and any other value is as it is written.
class MemberScanner {
 public:
  /// False if the line is not one valid object.
  bool scan(std::string_view line) {
    keys.clear();
    values.clear();
    if (!unescaped_.empty()) unescaped_.clear();
    rest_ = line;
    if (!skip('{')) return false;
    if (!skip('}')) {
      do {
        if (!scanString(keys.emplace_back()) || !skip(':') || !scanValue(values.emplace_back())) {
          return false;
        }
      } while (skip(','));
      if (!skip('}')) return false;
    }
    skipBlanks();
    return rest_.empty();
  }

  std::vector<std::string_view> keys;
  std::vector<std::string_view> values;

 private:
  void skipBlanks() {
    while (!rest_.empty() && (rest_[0] == ' ' || rest_[0] == '\t')) rest_.remove_prefix(1);
  }

  bool isAt(char c) {
    skipBlanks();
    return !rest_.empty() && rest_[0] == c;
  }

  bool skip(char c) {
    if (!isAt(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken(rest_.data(), std::min(length, rest_.size()));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// The offset of the quote that closes the one at `open`; the length of the rest if none does.
  [[nodiscard]] std::size_t closingQuote(std::size_t open, bool& isSimple) const {
    for (std::size_t i = open + 1; i < rest_.size(); ++i) {
      if (rest_[i] == '"') return i;
      if (rest_[i] == '\\' || static_cast<unsigned char>(rest_[i]) < ' ') isSimple = false;
      if (rest_[i] == '\\') ++i;
    }
    return rest_.size();
  }

  bool scanString(std::string_view& text) {
    if (!isAt('"')) return false;
    bool isSimple = true;
    const std::size_t end = closingQuote(0, isSimple);
    if (end == rest_.size()) return false;
    const std::string_view quoted = take(end + 1);
    text = {quoted.data() + 1, end - 1};
    if (isSimple) return true;
    const nlohmann::json parsed = nlohmann::json::parse(quoted, nullptr, false);
    if (parsed.is_string()) text = unescaped_.emplace_back(parsed.get<std::string>());
    return parsed.is_string();
  }

  bool scanValue(std::string_view& text) {
    if (isAt('"')) return scanString(text);
    std::size_t end = 0;
    std::size_t depth = 0;
    bool isSimple = true;
    for (; end < rest_.size(); ++end) {
      const char c = rest_[end];
      if (depth == 0 && (c == ',' || c == '}' || c == ' ' || c == '\t')) break;
      if (c == '"') end = closingQuote(end, isSimple);
      if (c == '[' || c == '{') ++depth;
      if ((c == ']' || c == '}') && depth > 0) --depth;
    }
    text = take(end);
    if (text != "null" && text != "[]") return isPlainNumber(text) || nlohmann::json::accept(text);
    text = {};
    return true;
  }

  static bool isPlainNumber(std::string_view text) {
    std::size_t point = text.size();
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] >= '0' && text[i] <= '9') continue;
      if (text[i] != '.' || std::exchange(point, i) < i) return false;
    }
    return point > 0 && point + 1 != text.size() && (point == 1 || text[0] != '0');
  }

  std::string_view rest_;
  std::deque<std::string> unescaped_;
};

BadFile whyNotAnObject(std::string_view line, std::size_t number) {
  try {
    std::ignore = nlohmann::json::parse(line);
  } catch (const nlohmann::json::parse_error& error) {
    BadFile bad(number, describeBadJson(error.what()));
    bad.finding.column += ir::characterCount(line.substr(0, error.byte > 0 ? error.byte - 1 : 0));
    return bad;
  } catch (const nlohmann::json::exception& error) {
    return {number, describeBadJson(error.what())};
  }
  return {number, "expected a JSON object"};
}

class JsonLinesReader final : public LogReader {
 public:
  JsonLinesReader(Lines& lines, Reading& reading)
      : lines_(lines), reading_(reading), unseen_(reading.options.columns) {}

  bool read(Record& record) override {
    while (const std::optional<std::string_view> line = lines_.next()) {
      if (isEmptyLine(*line)) continue;
      record.line = lines_.number();
      if (!members_.scan(*line)) throw whyNotAnObject(*line, record.line);
      columnsOfLine().read(members_.values, reading_, record);
      return true;
    }
    for (const auto* name : {&unseen_.event, &unseen_.outputs, &unseen_.state, &unseen_.values}) {
      if (name->value_or("").empty()) continue;
      throw BadFile(1, fmt::format("no line has the key \"{}\"", excerptOf(**name)));
    }
    return false;
  }

 private:
  /// Lines differ in their keys, but a log has few sets of them.
  const Columns& columnsOfLine() {
    constexpr std::size_t kMostBytesKept = 1U << 20U;
    if (last_ != nullptr && last_->areNamed(members_.keys)) return *last_;
    joinedKeys_.clear();
    for (const std::string_view key : members_.keys) (joinedKeys_ += key) += '\n';
    if (const auto found = columns_.find(joinedKeys_); found != columns_.end()) {
      last_ = &found->second;
      return *last_;
    }

    const Names names(members_.keys.begin(), members_.keys.end());
    Columns columns(names, reading_);
    if (!columns.time()) {
      throw BadFile(lines_.number(),
                    fmt::format("a line needs a \"{}\"; this one has {}",
                                excerptOf(reading_.options.columns.time.value_or("time")),
                                names.empty() ? "no keys" : printNames(names, ", ")),
                    {"--time-column names the key of the time"});
    }
    columns.announce(reading_);
    for (const auto name :
         {&ColumnNames::event, &ColumnNames::outputs, &ColumnNames::state, &ColumnNames::values}) {
      ColumnNames one;
      one.*name = unseen_.*name;
      if (!columns.missing(one)) (unseen_.*name).reset();
    }
    if ((bytesKept_ += joinedKeys_.size()) > kMostBytesKept) {
      columns_.clear();
      bytesKept_ = 0;
    }
    last_ = &columns_.emplace(joinedKeys_, std::move(columns)).first->second;
    return *last_;
  }

  Lines& lines_;
  Reading& reading_;
  ColumnNames unseen_;  ///< The keys that options name, until a line has them.
  MemberScanner members_;
  std::string joinedKeys_;
  boost::unordered_flat_map<std::string, Columns> columns_;
  const Columns* last_ = nullptr;
  std::size_t bytesKept_ = 0;
};

}  // namespace

std::unique_ptr<LogReader> openLog(Lines& lines, Reading& reading) {
  lines.lookAhead();
  std::optional<std::string_view> first = lines.next();
  while (first && isEmptyLine(*first)) first = lines.next();
  const std::string_view text = ir::trimmed(first.value_or(""), " \t");
  if (text.starts_with('{') || (text.starts_with('[') && !startsWithTime(text))) {
    MemberScanner members;
    if (!members.scan(text)) return nullptr;
    const Names keys(members.keys.begin(), members.keys.end());
    const auto isOfSuite = [](const std::string& key) {
      return key == "version" || key == "tests";
    };
    const Columns columns(keys, reading);
    if (!columns.time() && !columns.hasContent() &&
        std::any_of(keys.begin(), keys.end(), isOfSuite)) {
      return nullptr;
    }
    lines.backToStart();
    return std::make_unique<JsonLinesReader>(lines, reading);
  }
  lines.backToStart();
  lines.lookAhead();
  if (std::unique_ptr<LogReader> table = openTable(lines, reading)) return table;
  lines.backToStart();
  return openPlainLog(lines, reading);
}

}  // namespace gradus::replay
