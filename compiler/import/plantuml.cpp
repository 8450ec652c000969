// PlantUML's state diagrams.
#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <set>
#include <utility>

#include "builder.hpp"
#include "readers.hpp"

namespace gradus::importer {
namespace {

bool takeAnyKeyword(std::string_view& text, std::initializer_list<std::string_view> keywords) {
  return std::any_of(keywords.begin(), keywords.end(),
                     [&text](std::string_view keyword) { return takeKeyword(text, keyword); });
}

/// Takes a text between two marks, and gives what is between them.
std::optional<std::string_view> takeBetween(std::string_view& text, std::string_view open,
                                            std::string_view close) {
  const std::size_t end =
      text.starts_with(open) ? text.find(close, open.size()) : std::string_view::npos;
  if (end == std::string_view::npos) return std::nullopt;
  const std::string_view inside = text.substr(open.size(), end - open.size());
  text = stripped(text.substr(end + close.size()));
  return inside;
}

/// Takes `Idle`, `A.b`, `"a name"`, `[*]`, `[H]`, `Busy[H*]` or `==bar==`. Empty if there is none.
std::string_view takeEnd(std::string_view& text) {
  std::size_t length = 0;
  if (text.starts_with('"')) {
    length = text.find('"', 1) + 1;
  } else {
    const bool isBar = text.starts_with("==");
    while (length < text.size() && !text.substr(length).starts_with("\xC2\xA0") &&
           (isWordByte(text[length]) || text[length] == '.' || (isBar && text[length] == '='))) {
      ++length;
    }
    for (const std::string_view mark : {"[*]", "[H]", "[H*]", "[h]", "[h*]"}) {
      if (text.substr(length).starts_with(mark)) length += mark.size();
    }
  }
  const std::string_view end = text.substr(0, length);
  take(text, end);
  return end;
}

/// Takes the stereotype and the colour that may follow an end of an arrow.
void skipDecoration(std::string_view& text) {
  takeBetween(text, "<<", ">>");
  if (take(text, "#")) takeWord(text);
}

enum class Arrow : std::uint8_t { None, Forward, Reversed, Hidden, Line };

/// Takes an arrow such as `-->`, `<-`, `x-up->o` or `-[#red,dashed]->`, or the line `..` to a note.
Arrow takeArrow(std::string_view& text) {
  std::string_view rest = text;
  if (rest.starts_with("x-") || rest.starts_with("o<")) rest.remove_prefix(1);
  const bool isReversed = take(rest, "<");
  const auto skipShaft = [&rest] {
    const std::size_t length = std::min(rest.find_first_not_of("-."), rest.size());
    rest.remove_prefix(length);
    return length > 0;
  };
  if (!skipShaft()) return Arrow::None;
  bool isHidden = false;
  for (int part = 0; part < 3; ++part) {
    std::string_view after = rest;
    const bool isEnd =
        after.starts_with("[*]") || after.starts_with("[H]") || after.starts_with("[H*]");
    const auto style = isEnd ? std::nullopt : takeBetween(after, "[", "]");
    const bool isDirection = !style && takeAnyKeyword(after, {"left", "right", "up", "down", "le",
                                                              "ri", "do", "l", "r", "u", "d"});
    if (!style && !(isDirection && after.find_first_of("-.>[") == 0)) break;
    isHidden = isHidden || style.value_or("").find("hidden") != std::string_view::npos;
    rest = after;
  }
  skipShaft();
  const bool isForward = rest.starts_with('>');
  if (isForward && isReversed) return Arrow::None;
  if (isForward) rest.remove_prefix(1);
  if (rest.starts_with(isForward ? "o " : "x ") &&
      stripped(rest.substr(2)).find_first_of(":<") != 0)
    rest.remove_prefix(2);
  text = stripped(rest);
  if (isHidden) return Arrow::Hidden;
  return isForward ? Arrow::Forward : isReversed ? Arrow::Reversed : Arrow::Line;
}

class PlantUmlReader {
 public:
  explicit PlantUmlReader(Lines lines) : lines_(lines) {}

  Statechart read() {
    builder_.chart.line = lines_.empty() ? 1 : lines_[0].number;
    while (nextLine()) {
      if (rest_.empty() || rest_[0] == '\'') continue;
      if (takeKeyword(rest_, "@enduml")) break;
      const std::string_view whole = rest_;
      if (!readArrowOrDescription() && !readState() && !readBlockMark() && !readText() &&
          !skipsStyle() && !skipsPreprocessor()) {
        refuse(
            builder_.line,
            fmt::format(
                "expected a state, an arrow such as `A --> B : event`, or a note, but found `{}`",
                excerpt(whole)));
      }
    }
    return builder_.finish();
  }

 private:
  using Claim = Builder::Claim;

  /// It passes over block comments at the two ends of a line, and joins lines that end in `\`.
  bool nextLine() {
    if (lines_.empty()) return false;
    builder_.line = lines_[0].number;
    rest_ = takeRawLine();
    while (rest_.starts_with("/'")) {
      const std::size_t start = builder_.line;
      for (rest_.remove_prefix(2); rest_.find("'/") == std::string_view::npos;
           rest_ = takeRawLine()) {
        if (lines_.empty()) refuse(start, "this comment is never closed by `'/`");
        builder_.line = lines_[0].number;
      }
      rest_ = stripped(rest_.substr(rest_.find("'/") + 2));
    }
    if (rest_.ends_with("'/")) rest_ = stripped(rest_.substr(0, rest_.rfind("/'")));
    if (!rest_.ends_with('\\') || rest_.starts_with('\'')) return true;
    joined_ = rest_;
    while (joined_.ends_with('\\') && !lines_.empty()) {
      joined_.pop_back();
      joined_ += takeRawLine();
    }
    rest_ = joined_;
    return true;
  }

  std::string_view takeRawLine() {
    const std::string_view text = stripped(lines_[0].text);
    lines_ = lines_.subspan(1);
    return text;
  }

  /// Gives `use` each line before `end WORD`.
  template <class Use>
  void readBlock(std::string_view word, Use use) {
    while (!lines_.empty()) {
      const std::string_view text = takeRawLine();
      std::string_view end = text;
      if ((take(end, "end") || take(end, "End") || take(end, "END")) && takeKeyword(end, word) &&
          end.empty())
        return;
      use(text);
    }
    refuse(builder_.line, fmt::format("what starts here is never closed by `end {}`", word));
  }

  void skipUntil(std::string_view mark) {
    for (std::string_view text = rest_; text.find(mark) == std::string_view::npos;
         text = takeRawLine()) {
      if (lines_.empty())
        refuse(builder_.line, fmt::format("what starts here is never closed by `{}`", mark));
    }
  }

  void skipBraces() {
    std::ptrdiff_t depth = 0;
    for (std::string_view text = rest_;; text = takeRawLine()) {
      depth +=
          std::count(text.begin(), text.end(), '{') - std::count(text.begin(), text.end(), '}');
      if (depth <= 0) return;
      if (lines_.empty()) refuse(builder_.line, "the `{` on this line is never closed");
    }
  }

  /// `A.b` is the state `b` inside `A`, if there is an `A`.
  VertexId stateNamed(std::string_view id, Claim claim) {
    if (const auto quoted = takeBetween(id, "\"", "\"")) return builder_.state(*quoted, claim);
    const std::size_t dot = id.rfind('.');
    if (dot == std::string_view::npos || dot + 1 == id.size() || builder_.find(id) != kNone)
      return builder_.state(id, claim);
    const std::string_view outer = id.substr(0, dot);
    const VertexId parent = builder_.find(outer.substr(outer.rfind('.') + 1));
    const VertexId known = builder_.find(id.substr(dot + 1));
    if (parent == kNone) return builder_.state(id, claim);
    if (known != kNone && builder_.chart.parentOf(known) == parent) return known;
    builder_.open(parent);
    const VertexId state =
        builder_.state(known == kNone ? id.substr(dot + 1) : id, Claim::Declaration);
    builder_.close();
    return state;
  }

  VertexId vertexAt(std::string_view end, Kind star) {
    if (end == "[*]") return builder_.pseudostate(star);
    if (end.starts_with("==")) {
      const std::size_t start = std::min(end.find_first_not_of('='), end.size());
      const VertexId bar =
          builder_.state(end.substr(start, end.find('=', start) - start), Claim::Mention);
      builder_.chart.vertices[bar].kind = Kind::Fork;
      return bar;
    }
    if (!end.ends_with(']')) return stateNamed(end, Claim::Mention);
    if (end.ends_with("[*]"))
      refuse(builder_.line, fmt::format("`{}` is not a state", excerpt(end)));
    const Kind kind = end.ends_with("*]") ? Kind::DeepHistory : Kind::History;
    if (end[0] == '[') return builder_.pseudostate(kind);
    builder_.open(stateNamed(end.substr(0, end.find('[')), Claim::Mention));
    const VertexId history = builder_.pseudostate(kind);
    builder_.close();
    return history;
  }

  bool readArrowOrDescription() {
    std::string_view rest = rest_;
    const std::string_view first = takeEnd(rest);
    if (first.empty()) return false;
    if (!first.ends_with(']') && first != "title" && take(rest, ":")) {
      builder_.describe(stateNamed(first, Claim::Mention), rest);
      return true;
    }
    skipDecoration(rest);
    const Arrow arrow = takeArrow(rest);
    const std::string_view second = arrow == Arrow::None ? "" : takeEnd(rest);
    skipDecoration(rest);
    if (second.empty() || !(rest.empty() || take(rest, ":"))) return false;
    if (notes_.contains(first) || notes_.contains(second)) return true;
    if (arrow == Arrow::Line) return false;
    const bool isReversed = arrow == Arrow::Reversed;
    const VertexId left = vertexAt(first, isReversed ? Kind::Final : Kind::Initial);
    const VertexId right = vertexAt(second, isReversed ? Kind::Initial : Kind::Final);
    if (arrow != Arrow::Hidden)
      builder_.arrow(isReversed ? right : left, isReversed ? left : right, rest);
    return true;
  }

  bool readState() {
    if (!takeKeyword(rest_, "state")) return false;
    std::string_view id = takeEnd(rest_);
    std::string_view title;
    if (takeKeyword(rest_, "as")) {
      title = takeEnd(rest_);
      if (!title.starts_with('"')) std::swap(id, title);
    }
    const VertexId state = stateNamed(id, Claim::Declaration);
    builder_.comment(state, "Shown as", takeBetween(title, "\"", "\"").value_or(title));
    while (!rest_.empty() && rest_[0] != '\'') {
      if (const auto stereotype = takeBetween(rest_, "<<", ">>")) {
        builder_.applyStereotype(state, stripped(*stereotype));
      } else if (rest_[0] == '#' || rest_[0] == '$') {
        rest_ = stripped(rest_.substr(std::min(rest_.find_first_of(" \t{"), rest_.size())));
      } else if (take(rest_, ":")) {
        builder_.describe(state, std::exchange(rest_, {}));
      } else if (take(rest_, "{") || takeKeyword(rest_, "begin")) {
        builder_.open(state);
        if (take(rest_, "}")) builder_.close();
      } else if (!takeBetween(rest_, "[[", "]]")) {
        refuse(builder_.line,
               fmt::format("expected `{{`, `:` or a stereotype after the state, but found `{}`",
                           excerpt(rest_)));
      }
    }
    if (!lines_.empty() && stripped(lines_[0].text) == "{") {
      takeRawLine();
      builder_.open(state);
    }
    return true;
  }

  bool readBlockMark() {
    std::string_view rest = rest_;
    if (rest == "}" || rest == "end state" || rest == "endstate") {
      builder_.close();
    } else if (rest.size() > 1 &&
               rest.find_first_not_of(rest[0] == '|' ? '|' : '-') == std::string_view::npos) {
      builder_.divide();
    } else if (takeAnyKeyword(rest, {"frame", "package", "together"}) && rest.ends_with('{')) {
      builder_.open(kNone);
    } else {
      return false;
    }
    return true;
  }

  /// Notes, titles and the like, which become comments.
  bool readText() {
    if (takeKeyword(rest_, "@startuml")) {
      builder_.chart.name = rest_;
      return true;
    }
    if (takeKeyword(rest_, "note")) {
      readNote();
      return true;
    }
    std::string_view rest = rest_;
    takeAnyKeyword(rest, {"left", "right", "center"});
    for (const std::string_view word :
         {"title", "caption", "header", "footer", "legend", "mainframe"}) {
      if (!takeKeyword(rest, word)) continue;
      const auto keep = [this](std::string_view text) { builder_.comment(kNone, "Caption", text); };
      while (word == "legend" &&
             takeAnyKeyword(rest, {"top", "bottom", "left", "right", "center"})) {
      }
      take(rest, ":");
      if (rest.empty()) readBlock(word, keep);
      keep(rest);
      return true;
    }
    return false;
  }

  void readNote() {
    const std::optional<std::string_view> quoted = takeBetween(rest_, "\"", "\"");
    VertexId state = kNone;
    takeAnyKeyword(rest_, {"left", "right", "top", "bottom"});
    const bool isNamed = takeKeyword(rest_, "as");
    if (isNamed) notes_.emplace(takeWord(rest_));
    if (takeKeyword(rest_, "of")) state = builder_.find(takeEnd(rest_));
    const bool isOnLink = takeKeyword(rest_, "on") && !builder_.chart.transitions.empty();
    if (state == kNone) state = builder_.chart.regions[builder_.region()].owner;
    const auto keep = [&](std::string_view text) {
      if (!isOnLink) return builder_.comment(state, "Note", text);
      builder_.chart.transitions.back().comments.push_back(oneLine(fmt::format("Note: {}", text)));
    };
    if (quoted) return keep(*quoted);
    // A colour, as in `#line:red`, may have a colon of its own.
    const std::size_t colour =
        rest_.find('#') < rest_.find(':') ? rest_.find('#') : std::string_view::npos;
    const std::size_t colon =
        rest_.find(':', colour == std::string_view::npos ? 0 : rest_.find(' ', colour));
    if (colon != std::string_view::npos) return keep(rest_.substr(colon + 1));
    if (rest_.ends_with('{')) return skipBraces();
    readBlock("note", keep);
  }

  bool skipsStyle() {
    if (rest_.starts_with("<style>")) {
      skipUntil("</style>");
    } else if (takeAnyKeyword(rest_, {"skinparam", "skinparamlocked", "sprite"})) {
      if (!lines_.empty() && stripped(lines_[0].text) == "{") rest_ = takeRawLine();
      skipBraces();
    } else if (takeAnyKeyword(rest_, {"json", "map"})) {
      builder_.chart.untranslated(builder_.chart.comments, builder_.line,
                                  fmt::format("the data `{}` is left out", excerpt(rest_)));
      skipBraces();
    } else {
      return takeAnyKeyword(rest_, {"hide", "show", "remove", "restore", "scale", "skin", "set",
                                    "page", "rotate", "allowmixing", "allow_mixing",
                                    "left to right direction", "top to bottom direction"});
    }
    return true;
  }

  bool skipsPreprocessor() {
    const std::string whole = excerpt(rest_);
    if (!take(rest_, "!")) return false;
    if (takeAnyKeyword(rest_, {"theme", "pragma", "endif"})) return true;
    builder_.chart.untranslated(
        builder_.chart.comments, builder_.line,
        fmt::format("the preprocessor is not run, so `{}` does nothing", whole));
    takeKeyword(rest_, "unquoted");
    if (rest_.find("!return") == std::string_view::npos &&
        takeAnyKeyword(rest_, {"procedure", "function", "definelong"})) {
      const std::size_t start = builder_.line;
      for (std::string_view text; !(take(text, "!end") && !text.starts_with("if") &&
                                    !text.starts_with("for") && !text.starts_with("while"));
           text = takeRawLine()) {
        if (lines_.empty()) refuse(start, "this definition is never closed");
      }
    }
    return true;
  }

  Lines lines_;  ///< Those after the present one.
  std::string_view rest_;
  std::string joined_;
  std::set<std::string, std::less<>> notes_;  ///< Their names, which lines may join to states.
  Builder builder_;
};

}  // namespace

bool isPlantUmlStateDiagram(Lines lines) {
  return std::any_of(lines.begin(), lines.end(), [](const Line& line) {
    std::string_view text = stripped(line.text);
    return text.find("[*]") != std::string_view::npos || takeKeyword(text, "state");
  });
}

Statechart readPlantUml(Lines lines) { return PlantUmlReader(lines).read(); }

}  // namespace gradus::importer
