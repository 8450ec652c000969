// The tokens of a text from the current declaration on, scanned as they are needed.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "syntax/scanner.hpp"
#include "syntax/text.hpp"

namespace gradus::compiler {

/// A line comment that starts with `gradus:`, and the tokens around it.
struct Directive {
  Lexeme comment;
  Lexeme before;  ///< Tok::End at the start of the text.
  Lexeme after;
};

/// Replaces `removed` tokens from `index` on.
struct Splice {
  std::size_t index = 0;
  std::size_t removed = 0;
  std::vector<Lexeme> inserted;
};

class TokenWindow {
 public:
  explicit TokenWindow(std::string_view text) : text_(text), scanner_(text) {}

  /// Index 0 is the first token not yet dropped. Past the last, Tok::End.
  Lexeme operator[](std::size_t index) {
    while (first_ + index >= tokens_.size()) scanOne();
    return tokens_[first_ + index];
  }
  /// At least the tokens up to the next `;` or the end, unless they are more than
  /// kMaxDeclarationTokens. Any other call may move them.
  std::span<const Lexeme> declaration();
  void drop(std::size_t count);
  void apply(const Splice& splice);
  /// Drops tokens that should not have been written.
  void discard(std::size_t count);
  /// Counts a `}` that should have been written.
  void assumeClosingBrace() { --splicedBraces_; }

  /// Where the token before the one at `index` ends.
  std::uint32_t endBefore(std::size_t index) {
    return index == 0 ? droppedEnd_ : (*this)[index - 1].end;
  }
  bool startsLine(std::size_t index);
  /// Whether nothing stands between a token and the one before it.
  bool touchesPrevious(std::size_t index) {
    return index > 0 && endBefore(index) == (*this)[index].begin;
  }
  /// Whether the tokens from `index` on look like the start of a declaration outside a machine.
  bool startsItem(std::size_t index);
  /// Likewise inside a machine.
  bool startsMember(std::size_t index);

  /// How many more `{` than `}` the whole text has, as the splices have left it.
  std::ptrdiff_t unclosedBraces();

  [[nodiscard]] const std::vector<Directive>& directives() const { return directives_; }

 private:
  void scanOne();

  std::string_view text_;
  Scanner scanner_;
  std::vector<Lexeme> tokens_;
  std::size_t first_ = 0;
  std::size_t searched_ = 0;  ///< No `;` is in tokens_ between first_ and this.
  std::uint32_t droppedEnd_ = 0;
  Lexeme lastScanned_;
  std::optional<std::ptrdiff_t> writtenBraces_;
  std::ptrdiff_t splicedBraces_ = 0;
  std::vector<Directive> directives_;
};

/// What follows `gradus:` in a line comment, if it starts so.
std::optional<std::string_view> directiveText(std::string_view comment);

}  // namespace gradus::compiler
