// From the generated parser's contexts to the nodes of formulas and expressions.
#pragma once

#include <GradusParser.h>

#include <span>

#include "syntax/piece_parser.hpp"

namespace gradus::compiler {

using Grammar = grammar::GradusParser;

template <typename Enum>
Enum distanceFrom(Tok first, Tok type, Enum start = {}) {
  return static_cast<Enum>(static_cast<int>(start) + static_cast<int>(type) -
                           static_cast<int>(first));
}

/// A context's tokens know only their index in `tokens`.
class FormulaLowering {
 public:
  FormulaLowering(std::span<const Lexeme> tokens, const Destination& to)
      : tokens_(tokens), to_(to) {}

 protected:
  [[nodiscard]] const Lexeme& lexeme(const antlr4::Token* token) const {
    return tokens_[token->getTokenIndex()];
  }
  [[nodiscard]] ir::Span spanOf(const antlr4::Token* token) const {
    return {to_.file.id, lexeme(token).begin, lexeme(token).end};
  }
  [[nodiscard]] ir::Span spanOf(const antlr4::ParserRuleContext& context) const {
    return {to_.file.id, lexeme(context.start).begin, lexeme(context.stop).end};
  }
  [[nodiscard]] syntax::Name nameOf(const antlr4::Token* token) const {
    const std::string_view text = lexeme(token).in(to_.text);
    return {text.empty() ? ir::kNone : to_.names.intern(text), spanOf(token)};
  }
  [[nodiscard]] syntax::Name nameOf(const antlr4::ParserRuleContext* name) const {
    return nameOf(name->start);
  }

  /// Notes that the token, or one further on, is joined to the one before it.
  void join(const antlr4::Token* token, std::size_t further = 0) const {
    if (to_.joined != nullptr)
      to_.joined->push_back(tokens_[token->getTokenIndex() + further].begin);
  }

  /// Each gives null for null.
  syntax::NodePtr lower(const Grammar::FormulaContext* formula);
  syntax::NodePtr lower(const Grammar::GuardContext* guard);
  syntax::NodePtr lower(const Grammar::SumContext* sum);
  syntax::NodePtr lower(const Grammar::SubscriptContext* subscript);
  syntax::NodePtr lower(const Grammar::ReferenceContext* reference);

  syntax::Domain lower(const Grammar::DomainContext& domain);
  syntax::Binder lower(const Grammar::BinderContext& binder);
  void addSteps(const std::vector<Grammar::StepContext*>& steps, std::vector<syntax::Step>& to);

  std::span<const Lexeme> tokens_;
  const Destination& to_;

 private:
  syntax::NodePtr lower(const Grammar::GuardOperandContext* operand);
  syntax::NodePtr lower(const Grammar::UnaryContext* unary);
  syntax::NodePtr lower(const Grammar::PrimaryContext* primary);
  template <typename Chain>
  syntax::NodePtr lowerConnectives(const Chain& chain);
  syntax::NodePtr lowerTemporal(const Grammar::UnaryContext& unary);
  syntax::NodePtr lowerAtom(const Grammar::PrimaryContext& primary);
  syntax::NodePtr numberOf(const antlr4::Token* token);
  syntax::NodePtr gradeOf(const antlr4::Token* token);
  syntax::NodePtr wordOf(syntax::NodeKind kind, const antlr4::Token* token);
  syntax::NodePtr operation(ir::ExprOp op, const ir::Span& span, syntax::NodePtr first,
                            syntax::NodePtr second = nullptr);
  /// Sets its depth, or refuses it for that.
  syntax::NodePtr finish(syntax::NodePtr node);
};

}  // namespace gradus::compiler
