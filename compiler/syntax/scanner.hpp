// The tokens of GradusLexer.g4, read many times faster than by the generated lexer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace gradus::compiler {

/// Numbered as ANTLR numbers the rules of GradusLexer.g4.
enum class Tok : std::uint8_t {
  // clang-format off
  End,
  Import, Prop, Clock, Define, Machine, Spec, For,
  Entry, State, Exit, Final, Box, On, When, Emit, Reset,
  Receive, Send, Do, After, Urgent, Fair, Const, Enum, Var, Channel, Size, In,
  Parallel, Timed, Enter, Leave, Forall, Exists, Within, Min, Max, Len,
  True, False, Deadlock, E, A, X, F, G, U, EX, EF, EG, AX, AF, AG,
  Word, Quoted, Integer, Decimal,
  Semicolon, Comma, Colon, Scope, Dot, Star, At, Assign,
  OpenBrace, CloseBrace, OpenParen, CloseParen, OpenBracket, CloseBracket,
  Not, And, Or, Arrow, Iff, Less, LessEqual, Equal, GreaterEqual, Greater, NotEqual,
  Plus, Minus, Slash, Percent, Range,
  LineComment, BlockComment,
  BadEscape, UnclosedQuote, UnclosedComment, Space, Stray,
  // clang-format on
};

constexpr bool isBetween(Tok type, Tok first, Tok last) { return first <= type && type <= last; }
constexpr bool isWord(Tok type) { return isBetween(type, Tok::Import, Tok::Word); }
constexpr bool isName(Tok type) { return isBetween(type, Tok::Import, Tok::Quoted); }
constexpr bool isFormulaKeyword(Tok type) { return isBetween(type, Tok::True, Tok::AG); }
constexpr bool isComment(Tok type) { return isBetween(type, Tok::LineComment, Tok::BlockComment); }
constexpr bool opensMachine(Tok type) { return type == Tok::Machine || type == Tok::Parallel; }
constexpr bool isRelation(Tok type) { return isBetween(type, Tok::Less, Tok::NotEqual); }
/// Whether the token is what `half-open` or `a/b` has between its words.
constexpr bool isOddCharacter(Tok type) {
  return type == Tok::Stray || isBetween(type, Tok::Plus, Tok::Percent);
}
constexpr int braceStep(Tok type) {
  return type == Tok::OpenBrace ? 1 : type == Tok::CloseBrace ? -1 : 0;
}

/// The text of a keyword, or the ASCII text of a symbol. Empty for any other token.
std::string_view spelling(Tok type);

struct Lexeme {
  Tok type = Tok::End;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] std::string_view in(std::string_view text) const {
    return text.substr(begin, end - begin);
  }
};

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  /// The next token or comment; after the last, Tok::End for ever.
  Lexeme next();

 private:
  Tok scan();
  Tok scanWord(std::size_t begin);
  Tok scanNumber();
  Tok scanQuoted();
  Tok scanComment();
  Tok scanBeyondAscii(std::size_t begin);
  [[nodiscard]] char peek(std::size_t ahead = 0) const;
  bool skip(std::string_view expected);

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace gradus::compiler
