// The formatter writes the same tokens and comments in the same order, and changes only the white
// space between them. That is why it cannot change a model.
#include "gradus/compiler/format.hpp"

#include <algorithm>

#include "format/lines.hpp"
#include "gradus/compiler/limits.hpp"
#include "gradus/ir/characters.hpp"
#include "syntax/reader.hpp"
#include "syntax/text.hpp"

namespace gradus::compiler {
namespace {

constexpr std::size_t kIndent = 2;
constexpr std::size_t kContinuation = 4;
constexpr std::size_t kDeepestIndent = 40;

/// Follows the tokens of a valid text, and knows where each stands in its declaration.
class Position {
 public:
  /// `joined` is as in Destination, and sorted.
  explicit Position(const std::vector<std::uint32_t>& joined) : joined_(&joined) {}

  [[nodiscard]] bool inMachine() const { return inMachine_; }
  [[nodiscard]] bool betweenDeclarations() const { return first_ == Tok::End; }
  [[nodiscard]] bool inMachineHead() const { return !inMachine_ && opensMachine(first_); }
  [[nodiscard]] bool closesMachine(Tok next) const {
    return betweenDeclarations() && next == Tok::CloseBrace;
  }

  /// Within a declaration.
  [[nodiscard]] bool wantsSpaceBefore(const Lexeme& next) const {
    const auto isAnyOf = [](Tok type, std::initializer_list<Tok> types) {
      return std::find(types.begin(), types.end(), type) != types.end();
    };
    if (inEnum() && (next.type == Tok::CloseBrace || previous_ == Tok::OpenBrace)) return true;
    return !isAnyOf(next.type, {Tok::Semicolon, Tok::Comma, Tok::Dot, Tok::Scope, Tok::Range,
                                Tok::CloseParen, Tok::CloseBracket, Tok::CloseBrace}) &&
           !isAnyOf(previous_, {Tok::Dot, Tok::Scope, Tok::Range, Tok::At, Tok::Not, Tok::OpenParen,
                                Tok::OpenBracket, Tok::OpenBrace}) &&
           !std::binary_search(joined_->begin(), joined_->end(), next.begin);
  }

  void advance(Tok type) {
    const bool opens = inMachineHead() && type == Tok::OpenBrace;
    const bool closes = closesMachine(type);
    if (opens || closes) inMachine_ = opens;
    if (betweenDeclarations()) first_ = type;
    if (opens || closes || type == (inEnum() ? Tok::CloseBrace : Tok::Semicolon)) first_ = Tok::End;
    previous_ = type;
  }

 private:
  [[nodiscard]] bool inEnum() const { return !inMachine_ && first_ == Tok::Enum; }

  const std::vector<std::uint32_t>* joined_;
  bool inMachine_ = false;
  Tok first_ = Tok::End;
  Tok previous_ = Tok::End;
};

class Layout {
 public:
  Layout(std::string_view text, const std::vector<std::uint32_t>& joined)
      : text_(text), scanner_(text), position_(joined) {}

  std::vector<Line> arrange() {
    for (Lexeme next = scanner_.next(); next.type != Tok::End; next = scanner_.next()) {
      const std::size_t breaks = lineBreaksBefore(next);
      if (isComment(next.type)) {
        addComment(next, breaks);
      } else if (position_.betweenDeclarations()) {
        startDeclaration(next, breaks);
      } else {
        continueDeclaration(next, breaks);
      }
    }
    return std::move(lines_);
  }

 private:
  [[nodiscard]] std::size_t lineBreaksBefore(const Lexeme& next) const {
    std::size_t breaks = 0;
    for (std::size_t i = last_.end; i < next.begin; ++i) {
      if (text_[i] == '\n' || (text_[i] == '\r' && text_[i + 1] != '\n')) ++breaks;
    }
    return breaks;
  }

  [[nodiscard]] std::size_t indent() const {
    const std::size_t base = position_.inMachine() ? kIndent : 0;
    if (position_.betweenDeclarations()) return base;
    return brackets_.empty() ? base + kContinuation
                             : std::min(brackets_.back() + kIndent, kDeepestIndent);
  }

  void startLine(std::size_t columns, bool afterBlank) {
    if (!lines_.empty() && !afterOpening_ && (afterBlank || afterMachine_)) lines_.emplace_back();
    lines_.push_back({columns, "", {}});
    afterOpening_ = afterMachine_ = lineHasCode_ = false;
  }

  void append(std::string_view text, bool spaced) {
    if (spaced && !lines_.back().text.empty()) lines_.back().text += ' ';
    lines_.back().text += text;
  }

  void addComment(const Lexeme& comment, std::size_t breaks) {
    if (breaks > 0 || lines_.empty()) {
      startLine(indent(), breaks > 1 && position_.betweenDeclarations());
    }
    std::string_view text = comment.in(text_);
    text = text.substr(0, text.find_last_not_of(" \t") + 1);
    if (comment.type == Tok::LineComment && !lines_.back().text.empty()) {
      lines_.back().comment = text;
    } else {
      append(text, true);
    }
    last_ = comment;
  }

  void addToken(const Lexeme& token, bool spaced) {
    append(token.in(text_), spaced);
    position_.advance(token.type);
    lineHasCode_ = true;
    last_ = token;
  }

  void startDeclaration(const Lexeme& token, std::size_t breaks) {
    if (position_.closesMachine(token.type)) {
      startLine(0, false);
      afterMachine_ = true;
    } else if (breaks > 0 || lineHasCode_ || lines_.empty()) {
      startLine(indent(), breaks > 1);
    }
    addToken(token, true);
    if (position_.inMachineHead()) keepOnOneLine();
  }

  void continueDeclaration(const Lexeme& token, std::size_t breaks) {
    const Tok type = token.type;
    const bool inHead = position_.inMachineHead();
    const bool closes =
        type == Tok::CloseParen || type == Tok::CloseBracket || type == Tok::CloseBrace;
    const bool clings = inHead || type == Tok::Semicolon || type == Tok::Comma;
    if (breaks > 0 && (!clings || isComment(last_.type))) {
      startLine(closes ? brackets_.back() : inHead && type == Tok::OpenBrace ? 0 : indent(), false);
    }
    addToken(token, position_.wantsSpaceBefore(token) || (isComment(last_.type) && !clings));
    if (closes) brackets_.pop_back();
    if (type == Tok::OpenBrace && inHead) {
      afterOpening_ = true;
    } else if (type == Tok::OpenParen || type == Tok::OpenBracket || type == Tok::OpenBrace) {
      brackets_.push_back(lines_.back().indent);
    }
  }

  /// After `machine` or `parallel`: adds the rest of a machine that is written on one line, if it
  /// fits.
  void keepOnOneLine() {
    Scanner ahead = scanner_;
    Position position = position_;
    Lexeme token = last_;
    std::string rest;
    do {
      token = ahead.next();
      if (isComment(token.type)) return;
      if (position.betweenDeclarations() || position.wantsSpaceBefore(token)) rest += ' ';
      rest += token.in(text_);
      if (spelling(last_.type).size() + ir::characterCount(rest) > kLineWidth) return;
      position.advance(token.type);
    } while (position.inMachine() || position.inMachineHead());
    if (hasLineBreak(text_.substr(last_.end, token.end - last_.end))) return;
    append(rest, false);
    scanner_ = ahead;
    position_ = position;
    last_ = token;
  }

  std::string_view text_;
  Scanner scanner_;
  Position position_;
  Lexeme last_;
  std::vector<Line> lines_;
  std::vector<std::size_t> brackets_;  ///< The indent of the line on which each open one stands.
  bool lineHasCode_ = false;
  bool afterOpening_ = false;  ///< The current line ends with a machine's `{`.
  bool afterMachine_ = false;  ///< The current line is a machine's `}`.
};

std::vector<ir::Diagnostic> readForErrors(std::string_view text,
                                          std::vector<std::uint32_t>* joined) {
  syntax::File file{0};
  Names names;
  Sink sink;
  readFile({text, file, names, sink, joined});
  std::vector<ir::Diagnostic> errors = sink.take();
  std::erase_if(errors, [](const ir::Diagnostic& d) { return d.severity != ir::Severity::Error; });
  return errors;
}

}  // namespace

std::optional<std::string> formatText(std::string_view text) {
  std::vector<std::uint32_t> joined;
  if (text.size() > kMaxFileBytes || !readForErrors(text, &joined).empty()) return std::nullopt;
  std::sort(joined.begin(), joined.end());
  return joinLines(Layout(text, joined).arrange(), lineEndingOf(text));
}

std::vector<ir::Diagnostic> syntaxErrors(std::string_view text) {
  return readForErrors(text, nullptr);
}

}  // namespace gradus::compiler
