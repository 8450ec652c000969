// The tokens of a text without its comments, read by position. It works on any text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gradus/compiler/tokens.hpp"

namespace gradus::lsp {

inline bool isComment(const compiler::Token& token) {
  return token.kind == compiler::TokenKind::LineComment ||
         token.kind == compiler::TokenKind::BlockComment;
}

/// The name that a word or a quoted token spells.
inline std::string nameSpelledBy(std::string_view token) {
  if (!token.starts_with('"')) return std::string(token);
  std::string name;
  for (std::size_t i = 1; i < token.size() && token[i] != '"'; ++i) {
    if (token[i] == '\\' && i + 1 < token.size()) ++i;
    name += token[i];
  }
  return name;
}

/// The text must outlive it. An index past either end reads as an empty token.
class Words {
 public:
  explicit Words(std::string_view text) : Words(text, compiler::tokenize(text)) {}
  Words(std::string_view text, std::vector<compiler::Token> tokens)
      : text_(text), tokens_(std::move(tokens)) {
    std::erase_if(tokens_, isComment);
  }

  [[nodiscard]] const std::vector<compiler::Token>& tokens() const { return tokens_; }
  [[nodiscard]] std::size_t size() const { return tokens_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t i) const {
    if (i >= size()) return {};
    return text_.substr(tokens_[i].begin, tokens_[i].end - tokens_[i].begin);
  }
  [[nodiscard]] bool isName(std::size_t i) const {
    return i < size() && (tokens_[i].kind == compiler::TokenKind::Word ||
                          tokens_[i].kind == compiler::TokenKind::Quoted);
  }
  [[nodiscard]] bool startsLine(std::size_t i) const {
    if (i == 0) return true;
    const std::uint32_t gap = tokens_[i - 1].end;
    return text_.substr(gap, tokens_[i].begin - gap).find_first_of("\r\n") != text_.npos;
  }
  /// If `machine NAME {` or `parallel NAME {` starts here, with or without parameters: the index of
  /// its brace. Else 0.
  [[nodiscard]] std::size_t braceOfMachine(std::size_t i) const {
    if (((*this)[i] != "machine" && (*this)[i] != "parallel") || !isName(i + 1)) return 0;
    i += 2;
    if ((*this)[i] == "(") {
      for (++i; isName(i) || (*this)[i] == ",";) ++i;
      if ((*this)[i++] != ")") return 0;
    }
    return (*this)[i] == "{" ? i : 0;
  }
  /// Whether a spec or a define may start here.
  [[nodiscard]] bool opensFormula(std::size_t i) const {
    if ((*this)[i] == "timed") return (*this)[i + 1] == "spec" && isName(i + 2);
    return ((*this)[i] == "spec" || (*this)[i] == "define") && isName(i + 1);
  }

 private:
  std::string_view text_;
  std::vector<compiler::Token> tokens_;
};

}  // namespace gradus::lsp
