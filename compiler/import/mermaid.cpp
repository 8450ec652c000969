// Mermaid's `stateDiagram` and `stateDiagram-v2`.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "builder.hpp"
#include "gradus/ir/characters.hpp"
#include "readers.hpp"

namespace gradus::importer {
namespace {

/// Replaces `#59;` and `#quot;`, with which Mermaid writes what its grammar would take for itself.
std::string withoutEntities(std::string_view text) {
  std::string plain;
  for (std::size_t hash = text.find('#'); hash != std::string_view::npos; hash = text.find('#')) {
    plain += text.substr(0, hash);
    text.remove_prefix(hash + 1);
    const std::string_view name = text.substr(0, text.substr(0, 9).find(';'));
    std::uint32_t code = 0;
    if (name.size() < text.size() &&
        std::from_chars(name.data(), name.data() + name.size(), code).ptr !=
            name.data() + name.size()) {
      code = 0;
      for (const auto& [known, character] :
           {std::pair("quot", '"'), std::pair("amp", '&'), std::pair("lt", '<'),
            std::pair("gt", '>'), std::pair("colon", ':'), std::pair("nbsp", ' ')}) {
        if (name == known) code = static_cast<unsigned char>(character);
      }
    }
    if (code == 0 || code >= ir::kNotACharacter || (code >= 0xD800 && code < 0xE000)) {
      plain += '#';
      continue;
    }
    if (plain.ends_with('&')) plain.pop_back();
    ir::appendCharacter(plain, code);
    text.remove_prefix(name.size() + 1);
  }
  return plain.append(text);
}

/// Passes over what may stand before the header. It keeps the title of any front matter.
Lines pastPreamble(Lines lines, std::string& title) {
  bool isInFrontMatter = false;
  bool isInDirective = false;
  for (; !lines.empty(); lines = lines.subspan(1)) {
    std::string_view text = stripped(lines[0].text);
    if (isInDirective || text.starts_with("%%{")) {
      isInDirective = text.find("}%%") == std::string_view::npos;
    } else if (text == "---") {
      isInFrontMatter = !isInFrontMatter;
    } else if (isInFrontMatter) {
      if (take(text, "title:") && title.empty()) title = ir::trimmed(text, "\"'");
    } else if (!text.empty() && !text.starts_with("%%")) {
      break;
    }
  }
  return lines;
}

class MermaidReader {
 public:
  explicit MermaidReader(Lines lines) : lines_(lines) {}

  Statechart read() {
    builder_.chart.line = lines_.empty() ? 1 : lines_[0].number;
    lines_ = pastPreamble(lines_, builder_.chart.name);
    if (nextLine() && !takeKeyword(rest_, "stateDiagram-v2")) takeKeyword(rest_, "stateDiagram");
    do {
      while (!rest_.empty()) readStatement();
    } while (nextLine());
    return builder_.finish();
  }

 private:
  bool nextLine() {
    if (lines_.empty()) return false;
    builder_.line = lines_[0].number;
    rest_ = stripped(lines_[0].text);
    lines_ = lines_.subspan(1);
    return true;
  }

  /// The rest of the line, up to a comment. A `;` ends it too, if nothing or an arrow follows. Any
  /// other is taken to part two actions, though Mermaid would draw what follows as states.
  std::string takeText() {
    const std::string_view text = stripped(rest_.substr(0, rest_.find("%%")));
    std::size_t end = text.size();
    for (std::size_t at = 0, start = 0; end == text.size() && at < text.size(); start = ++at) {
      at = std::min(text.find(';', at), text.size());
      const std::size_t hash = text.substr(start, at - start).rfind('#');
      const bool endsEntity = hash != std::string_view::npos &&
                              isWord(text.substr(start + hash + 1, at - start - hash - 1));
      if (at == text.size() || endsEntity) continue;
      const std::string_view next = text.substr(at + 1, text.find(';', at + 1) - at - 1);
      if (at + 1 == text.size() || next.find("-->") != std::string_view::npos) end = at;
    }
    rest_ = text.substr(end);
    return withoutEntities(stripped(text.substr(0, end)));
  }

  /// Reads on until a mark, and gives `use` each line before it.
  template <class Use>
  void readUntil(std::string_view mark, Use use) {
    const std::size_t start = builder_.line;
    while (true) {
      const std::size_t end = rest_.find(mark);
      use(rest_.substr(0, end));
      if (end != std::string_view::npos) {
        rest_ = stripped(rest_.substr(end + mark.size()));
        return;
      }
      if (!nextLine()) refuse(start, fmt::format("what starts here is never closed by `{}`", mark));
    }
  }

  /// A keyword before an arrow is the name of a state.
  bool takeStatementWord(std::string_view keyword) {
    std::string_view rest = rest_;
    if (!takeKeyword(rest, keyword) || rest.empty() || rest.starts_with('-') ||
        rest.starts_with(':') || (rest_[keyword.size()] != ' ' && rest_[keyword.size()] != '\t')) {
      return false;
    }
    rest_ = rest;
    return true;
  }

  bool skipsStyle() {
    if (rest_.starts_with("%%{")) {
      readUntil("}%%", [](std::string_view /*text*/) {});
      return true;
    }
    if (rest_.starts_with("%%") || rest_.starts_with('#') || takeStatementWord("classDef") ||
        takeStatementWord("class") || takeStatementWord("style") || takeStatementWord("click") ||
        takeStatementWord("scale") || takeStatementWord("hide")) {
      rest_ = {};
      return true;
    }
    return takeStatementWord("direction") && !takeWord(rest_).empty();
  }

  void readStatement() {
    if (take(rest_, ";") || skipsStyle()) return;
    if (take(rest_, "}")) return builder_.close();
    if (rest_.starts_with("--") && rest_.find('>') == std::string_view::npos) {
      rest_ = stripped(rest_.substr(std::min(rest_.find_first_not_of('-'), rest_.size())));
      return builder_.divide();
    }
    if (takeKeyword(rest_, "accTitle") || takeKeyword(rest_, "accDescr")) {
      const auto keep = [this](std::string_view text) {
        builder_.comment(kNone, "Description", text);
      };
      if (take(rest_, "{")) return readUntil("}", keep);
      take(rest_, ":");
      return keep(takeText());
    }
    if (takeStatementWord("note")) return readNote();
    if (takeStatementWord("state")) return readState();
    readArrowOrState();
  }

  std::string_view takeId() {
    std::size_t length = rest_.starts_with("[*]") ? 3 : 0;
    for (const bool isStar = length > 0; !isStar && length < rest_.size(); ++length) {
      const std::string_view at = rest_.substr(length);
      if (std::string_view(" \t:;{}<").find(at[0]) != std::string_view::npos ||
          at.starts_with("--") || at.starts_with("->") || at.starts_with("%%") ||
          at.starts_with("[[") || at.starts_with("\xC2\xA0")) {
        break;
      }
    }
    if (length == 0) {
      const bool isArrow = rest_.starts_with('-') || rest_.starts_with('<');
      refuse(builder_.line,
             rest_.empty() ? "expected the name of a state at the end of the line"
                           : fmt::format("expected the name of a state{}, but found `{}`",
                                         isArrow ? " or the arrow `-->`" : "", excerpt(rest_)));
    }
    const std::string_view id = rest_.substr(0, length);
    take(rest_, id);
    if (take(rest_, ":::")) {
      while (!takeWord(rest_).empty() && !rest_.starts_with("--") && take(rest_, "-")) {
      }
    }
    return id;
  }

  /// Mermaid draws a state inside a block that mentions it, whatever the top level says.
  VertexId stateNamed(std::string_view id, Builder::Claim claim) {
    const bool counts = builder_.region() != kTop || claim == Builder::Claim::Start;
    return builder_.state(id, counts ? claim : Builder::Claim::None);
  }

  void readArrowOrState() {
    const std::string_view first = takeId();
    if (!take(rest_, "-->")) {
      if (first == "[*]") return;
      const VertexId state = stateNamed(first, Builder::Claim::Declaration);
      if (take(rest_, ":")) builder_.describe(state, takeText());
      return;
    }
    const std::string_view second = takeId();
    const VertexId source = first == "[*]" ? builder_.pseudostate(Kind::Initial)
                                           : stateNamed(first, Builder::Claim::Mention);
    const VertexId target =
        second == "[*]"
            ? builder_.pseudostate(Kind::Final)
            : stateNamed(second, first == "[*]" ? Builder::Claim::Start : Builder::Claim::Mention);
    builder_.arrow(source, target, take(rest_, ":") ? takeText() : "");
  }

  void readState() {
    std::string title;
    if (take(rest_, "\"")) {
      readUntil("\"", [&title](std::string_view text) {
        title += (title.empty() ? "" : " ") + withoutEntities(text);
      });
      if (!takeKeyword(rest_, "as"))
        refuse(builder_.line, "expected `as` and a name after the description");
    }
    const std::string_view id = takeId();
    const VertexId state = stateNamed(id, Builder::Claim::Declaration);
    if (title != id) builder_.comment(state, "Shown as", title);
    if (take(rest_, "<<") || take(rest_, "[[")) {
      builder_.applyStereotype(state, takeWord(rest_));
      if (!take(rest_, ">>") && !take(rest_, "]]")) refuse(builder_.line, "expected `>>`");
    }
    if (take(rest_, ":")) return builder_.describe(state, takeText());
    if (rest_.empty() && !lines_.empty() && stripped(lines_[0].text).starts_with('{')) nextLine();
    if (take(rest_, "{")) builder_.open(state);
  }

  void readNote() {
    if (rest_.starts_with('"')) {
      builder_.comment(kNone, "Note", rest_.substr(1, rest_.rfind('"') - 1));
      rest_ = {};
      return;
    }
    if (takeWord(rest_).empty() || !takeKeyword(rest_, "of")) {
      refuse(builder_.line, "expected `left of` or `right of` after `note`");
    }
    const VertexId state = builder_.state(takeId(), Builder::Claim::None);
    const auto keep = [&](std::string_view text) { builder_.comment(state, "Note", text); };
    if (take(rest_, ":")) return keep(takeText());
    const std::size_t start = builder_.line;
    while (!takeKeyword(rest_, "end note")) {
      keep(rest_);
      if (!nextLine()) refuse(start, "what starts here is never closed by `end note`");
    }
  }

  Lines lines_;  ///< Those after the present one.
  std::string_view rest_;
  Builder builder_;
};

}  // namespace

std::string_view mermaidType(Lines lines) {
  std::string title;
  lines = pastPreamble(lines, title);
  std::string_view text = lines.empty() ? "" : stripped(lines[0].text);
  return takeWord(text);
}

Statechart readMermaid(Lines lines) { return MermaidReader(lines).read(); }

}  // namespace gradus::importer
