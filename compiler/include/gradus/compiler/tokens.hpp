// The tokens of a text, for tools that work below the syntax: completion, folding, highlighting.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace gradus::compiler {

enum class TokenKind : std::uint8_t {
  Word,  ///< A name or a keyword; only its position tells which.
  Quoted,
  Number,
  Punctuation,
  LineComment,
  BlockComment,
  Invalid,
};

struct Token {
  TokenKind kind = TokenKind::Invalid;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// All of a UTF-8 text but its white space. Any thread may call it at any time.
std::vector<Token> tokenize(std::string_view text);

}  // namespace gradus::compiler
