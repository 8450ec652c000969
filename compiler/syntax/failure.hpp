// A declaration that did not parse, and how to tell the user.
#pragma once

#include "syntax/piece_parser.hpp"
#include "syntax/token_window.hpp"

namespace gradus::compiler {

/// The declaration starts at tokens[0].
struct Failure {
  TokenWindow& tokens;
  const Destination& to;
  Scope scope;
  Attempt attempt;

  [[nodiscard]] Tok type(std::size_t index) const { return tokens[index].type; }
  /// Tok::End before the first token.
  [[nodiscard]] Tok typeBefore(std::size_t index) const {
    return index == 0 ? Tok::End : type(index - 1);
  }
  [[nodiscard]] ir::Span span(std::size_t index, std::size_t count = 1) const {
    return {to.file.id, tokens[index].begin, tokens[index + count - 1].end};
  }
  [[nodiscard]] std::string_view text(std::size_t index, std::size_t count = 1) const {
    return to.text.substr(tokens[index].begin, tokens[index + count - 1].end - tokens[index].begin);
  }
  /// The empty place just after the token before `index`.
  [[nodiscard]] ir::Span gapBefore(std::size_t index) const {
    return {to.file.id, tokens.endBefore(index), tokens.endBefore(index)};
  }
  [[nodiscard]] bool expects(Tok type) const;
  /// Whether the declaration is a spec or a define.
  [[nodiscard]] bool hasFormula() const {
    return scope == Scope::File &&
           (type(0) == Tok::Spec || type(0) == Tok::Timed || type(0) == Tok::Define);
  }
  [[nodiscard]] bool isHead() const { return scope == Scope::File && opensMachine(type(0)); }
  /// The keyword of the clause in which the parse stopped, as far as the tokens tell; or Tok::End.
  [[nodiscard]] Tok clause() const;
};

/// The error for the token at which the parse stopped.
ir::Diagnostic explainUnexpected(const Failure& failure);
/// The error for a declaration that ends too early, before the token at which the parse stopped.
ir::Diagnostic explainIncomplete(const Failure& failure);

}  // namespace gradus::compiler
