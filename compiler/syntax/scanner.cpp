#include "syntax/scanner.hpp"

#include <algorithm>
#include <array>

#include "gradus/compiler/tokens.hpp"
#include "gradus/ir/characters.hpp"

namespace gradus::compiler {
namespace {

// clang-format off
constexpr auto kSpellings = std::to_array<std::string_view>({
    "",
    "import", "prop", "clock", "define", "machine", "spec", "for",
    "entry", "state", "exit", "final", "box", "on", "when", "emit", "reset",
    "receive", "send", "do", "after", "urgent", "fair", "const", "enum", "var", "channel", "size", "in",
    "parallel", "timed", "enter", "leave", "forall", "exists", "within", "min", "max", "len",
    "true", "false", "deadlock", "E", "A", "X", "F", "G", "U", "EX", "EF", "EG", "AX", "AF", "AG",
    "", "", "", "",
    ";", ",", ":", "::", ".", "*", "@", "=",
    "{", "}", "(", ")", "[", "]",
    "!", "&", "|", "->", "<->", "<", "<=", "==", ">=", ">", "!=",
    "+", "-", "/", "%", ".."});
// clang-format on
static_assert(kSpellings.size() == static_cast<std::size_t>(Tok::LineComment));

constexpr std::size_t kKeywordSlots = 512;

constexpr std::size_t keywordSlot(std::string_view word) {
  const auto byte = [&](std::size_t i) { return std::size_t{static_cast<unsigned char>(word[i])}; };
  return (byte(0) * 3 + byte(word.size() - 1) * 5 + byte(word.size() / 2) + word.size()) %
         kKeywordSlots;
}

/// An open hash table of the keywords, in which Tok::End marks a free slot.
constexpr auto kKeywordTable = [] {
  std::array<Tok, kKeywordSlots> table{};
  for (std::size_t type = 1; type < static_cast<std::size_t>(Tok::Word); ++type) {
    std::size_t slot = keywordSlot(kSpellings[type]);
    while (table[slot] != Tok::End) slot = (slot + 1) % kKeywordSlots;
    table[slot] = static_cast<Tok>(type);
  }
  return table;
}();

constexpr bool isAsciiDigit(char byte) { return byte >= '0' && byte <= '9'; }

constexpr bool isAsciiLetter(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
}

constexpr bool isBeyondAscii(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }

TokenKind kindOfToken(Tok type) {
  if (isWord(type)) return TokenKind::Word;
  if (type == Tok::Quoted) return TokenKind::Quoted;
  if (type == Tok::Integer || type == Tok::Decimal) return TokenKind::Number;
  if (type == Tok::LineComment) return TokenKind::LineComment;
  if (type == Tok::BlockComment) return TokenKind::BlockComment;
  return type < Tok::LineComment ? TokenKind::Punctuation : TokenKind::Invalid;
}

}  // namespace

std::string_view spelling(Tok type) {
  return type < Tok::LineComment ? kSpellings[static_cast<std::size_t>(type)] : "";
}

Lexeme Scanner::next() {
  while (true) {
    while (peek() == ' ' || (peek() >= '\t' && peek() <= '\r')) ++at_;
    const std::size_t begin = at_;
    const Tok type = at_ < text_.size() ? scan() : Tok::End;
    if (type != Tok::Space) {
      return {type, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(at_)};
    }
  }
}

Tok Scanner::scan() {
  const char first = text_[at_++];
  if (isAsciiLetter(first)) return scanWord(at_ - 1);
  if (isAsciiDigit(first)) return scanNumber();
  switch (first) {
    case ';':
      return Tok::Semicolon;
    case ',':
      return Tok::Comma;
    case ':':
      return skip(":") ? Tok::Scope : Tok::Colon;
    case '.':
      return skip(".") ? Tok::Range : Tok::Dot;
    case '+':
      return Tok::Plus;
    case '%':
      return Tok::Percent;
    case '*':
      return Tok::Star;
    case '@':
      return Tok::At;
    case '=':
      return skip("=") ? Tok::Equal : Tok::Assign;
    case '{':
      return Tok::OpenBrace;
    case '}':
      return Tok::CloseBrace;
    case '(':
      return Tok::OpenParen;
    case ')':
      return Tok::CloseParen;
    case '[':
      return Tok::OpenBracket;
    case ']':
      return Tok::CloseBracket;
    case '!':
      return skip("=") ? Tok::NotEqual : Tok::Not;
    case '&':
      skip("&");
      return Tok::And;
    case '|':
      skip("|");
      return Tok::Or;
    case '-':
      return skip(">") ? Tok::Arrow : Tok::Minus;
    case '<':
      return skip("->") ? Tok::Iff : skip("=") ? Tok::LessEqual : Tok::Less;
    case '>':
      return skip("=") ? Tok::GreaterEqual : Tok::Greater;
    case '"':
      return scanQuoted();
    case '/':
      return scanComment();
    default:
      return scanBeyondAscii(at_ - 1);
  }
}

Tok Scanner::scanWord(std::size_t begin) {
  while (true) {
    while (isAsciiLetter(peek()) || isAsciiDigit(peek())) ++at_;
    std::size_t after = at_;
    if (!isBeyondAscii(peek()) || !ir::isLetter(ir::nextCharacter(text_, after))) break;
    at_ = after;
  }
  const std::string_view word = text_.substr(begin, at_ - begin);
  for (std::size_t slot = keywordSlot(word); kKeywordTable[slot] != Tok::End;
       slot = (slot + 1) % kKeywordSlots) {
    if (spelling(kKeywordTable[slot]) == word) return kKeywordTable[slot];
  }
  return Tok::Word;
}

Tok Scanner::scanNumber() {
  while (isAsciiDigit(peek())) ++at_;
  if (peek() != '.' || !isAsciiDigit(peek(1))) return Tok::Integer;
  ++at_;
  while (isAsciiDigit(peek())) ++at_;
  return Tok::Decimal;
}

Tok Scanner::scanQuoted() {
  Tok type = Tok::Quoted;
  while (at_ < text_.size() && peek() != '\n' && peek() != '\r') {
    const char byte = text_[at_++];
    if (byte == '"') return type;
    if (byte == '\\' && !skip("\"") && !skip("\\")) type = Tok::BadEscape;
  }
  return Tok::UnclosedQuote;
}

Tok Scanner::scanComment() {
  if (skip("/")) {
    while (at_ < text_.size() && peek() != '\n' && peek() != '\r') ++at_;
    return Tok::LineComment;
  }
  if (!skip("*")) return Tok::Slash;
  at_ = std::min(text_.find("*/", at_), text_.size());
  return skip("*/") ? Tok::BlockComment : Tok::UnclosedComment;
}

Tok Scanner::scanBeyondAscii(std::size_t begin) {
  at_ = begin;
  const char32_t character = ir::nextCharacter(text_, at_);
  switch (character) {
    case U'¬':
      return Tok::Not;
    case U'∧':
      return Tok::And;
    case U'∨':
      return Tok::Or;
    case U'→':
      return Tok::Arrow;
    case U'↔':
      return Tok::Iff;
    case U'≤':
      return Tok::LessEqual;
    case U'≠':
      return Tok::NotEqual;
    case U'≥':
      return Tok::GreaterEqual;
    default:
      if (ir::isLetter(character)) return scanWord(begin);
      return ir::isSpace(character) ? Tok::Space : Tok::Stray;
  }
}

char Scanner::peek(std::size_t ahead) const {
  return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
}

bool Scanner::skip(std::string_view expected) {
  const bool found = text_.substr(at_).starts_with(expected);
  if (found) at_ += expected.size();
  return found;
}

std::vector<Token> tokenize(std::string_view text) {
  std::vector<Token> tokens;
  Scanner scanner(text);
  for (Lexeme lexeme = scanner.next(); lexeme.type != Tok::End; lexeme = scanner.next()) {
    tokens.push_back({kindOfToken(lexeme.type), lexeme.begin, lexeme.end});
  }
  return tokens;
}

}  // namespace gradus::compiler
