#include "syntax/formula_lowering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"

namespace gradus::compiler {
namespace {

using ir::ExprOp;
using syntax::NodeKind;
using syntax::NodePtr;

constexpr std::size_t kMostDigits = 18;

NodePtr newNode(NodeKind kind, const ir::Span& span) {
  auto node = std::make_unique<syntax::Node>();
  node->kind = kind;
  node->span = node->outer = span;
  return node;
}

/// An operand of a chain, whose span has its parentheses, and the operator before it.
struct Link {
  NodePtr node;
  ir::Span span;
  Tok before = Tok::End;
};

}  // namespace

NodePtr FormulaLowering::finish(NodePtr node) {
  node->forEachChild(
      [&](const syntax::Node& child) { node->depth = std::max(node->depth, child.depth + 1); });
  if (node->depth <= kMaxFormulaDepth) return node;
  to_.sink.limitExceeded(
      node->span,
      fmt::format("this formula is nested deeper than the limit of {} levels", kMaxFormulaDepth));
  return newNode(NodeKind::Missing, node->span);
}

NodePtr FormulaLowering::operation(ExprOp op, const ir::Span& span, NodePtr first, NodePtr second) {
  NodePtr node = newNode(NodeKind::Operator, span);
  node->op = op;
  node->operands.push_back(std::move(first));
  if (second) node->operands.push_back(std::move(second));
  return finish(std::move(node));
}

template <typename Chain>
NodePtr FormulaLowering::lowerConnectives(const Chain& chain) {
  if (chain.operands.size() == 1) return lower(chain.operands[0]);
  std::vector<Link> links;
  links.reserve(chain.operands.size());
  for (std::size_t i = 0; i < chain.operands.size(); ++i) {
    links.push_back({lower(chain.operands[i]), spanOf(*chain.operands[i]),
                     i == 0 ? Tok::End : lexeme(chain.operators[i - 1]).type});
  }
  for (const Tok symbol : {Tok::And, Tok::Or, Tok::Iff, Tok::Arrow}) {
    std::size_t kept = 0;
    for (std::size_t first = 0, end = 1; first < links.size(); first = end++) {
      while (end < links.size() && links[end].before == symbol) ++end;
      Link run = std::move(links[first]);
      if (end > first + 1) {
        run.span.end = links[end - 1].span.end;
        NodePtr node = newNode(NodeKind::Operator, run.span);
        node->op = distanceFrom(Tok::And, symbol, ExprOp::And);
        node->operands.reserve(end - first);
        node->operands.push_back(std::move(run.node));
        for (std::size_t i = first + 1; i < end; ++i) {
          node->operands.push_back(std::move(links[i].node));
        }
        run.node = finish(std::move(node));
      }
      links[kept++] = std::move(run);
    }
    links.resize(kept);
  }
  return std::move(links[0].node);
}

NodePtr FormulaLowering::lower(const Grammar::FormulaContext* formula) {
  return formula == nullptr ? nullptr : lowerConnectives(*formula);
}

NodePtr FormulaLowering::lower(const Grammar::GuardContext* guard) {
  return guard == nullptr ? nullptr : lowerConnectives(*guard);
}

NodePtr FormulaLowering::lower(const Grammar::GuardOperandContext* operand) {
  if (operand->operand != nullptr) return lower(operand->operand);
  return operation(distanceFrom(Tok::Less, lexeme(operand->relation).type, ExprOp::Less),
                   spanOf(*operand), wordOf(NodeKind::Reference, operand->clock),
                   lower(operand->bound));
}

NodePtr FormulaLowering::lower(const Grammar::UnaryContext* unary) {
  if (unary->bare != nullptr) return wordOf(NodeKind::Reference, unary->bare);
  if (unary->left != nullptr) {
    NodePtr left = lower(unary->left);
    if (unary->relation == nullptr) return left;
    return operation(distanceFrom(Tok::Less, lexeme(unary->relation).type, ExprOp::Less),
                     spanOf(*unary), std::move(left), lower(unary->right));
  }
  const Tok first = lexeme(unary->start).type;
  if (first == Tok::Not) return operation(ExprOp::Not, spanOf(*unary), lower(unary->operand));
  if (unary->each == nullptr) return lowerTemporal(*unary);
  NodePtr node = newNode(NodeKind::Operator, spanOf(*unary));
  node->op = first == Tok::Forall ? ExprOp::Forall : ExprOp::Exists;
  node->binder = std::make_unique<syntax::Binder>(lower(*unary->each));
  node->operands.push_back(lower(unary->body));
  return finish(std::move(node));
}

NodePtr FormulaLowering::lowerTemporal(const Grammar::UnaryContext& unary) {
  const Tok first = lexeme(unary.start).type;
  const bool exists = first == Tok::E || isBetween(first, Tok::EX, Tok::EG);
  NodePtr node = newNode(exists ? NodeKind::Exists : NodeKind::All, spanOf(unary));
  if (unary.limit != nullptr || unary.operand == nullptr) join(unary.start, 1);
  if (unary.limit != nullptr) {
    join(unary.limit->start);
    node->grade = gradeOf(unary.limit->start);
  }
  if (unary.operand == nullptr) {
    node->temporal = ir::Temporal::Until;
    node->operands.push_back(lower(unary.way));
    node->operands.push_back(lower(unary.goal));
  } else {
    node->temporal = unary.temporal != nullptr
                         ? distanceFrom<ir::Temporal>(Tok::X, lexeme(unary.temporal).type)
                         : distanceFrom<ir::Temporal>(exists ? Tok::EX : Tok::AX, first);
    node->operands.push_back(lower(unary.operand));
    node->within = lower(unary.bound);
  }
  return finish(std::move(node));
}

NodePtr FormulaLowering::lower(const Grammar::SumContext* sum) {
  if (sum == nullptr) return nullptr;
  if (sum->operands.size() == 1) return lower(sum->operands[0]);
  const auto extend = [&](Link& left, Link&& right) {
    if (!left.node) {
      left = std::move(right);
      return;
    }
    const ExprOp op = right.before == Tok::Star ? ExprOp::Multiply
                      : right.before >= Tok::Slash
                          ? distanceFrom(Tok::Slash, right.before, ExprOp::Divide)
                          : distanceFrom(Tok::Plus, right.before, ExprOp::Add);
    left.span.end = right.span.end;
    left.node = operation(op, left.span, std::move(left.node), std::move(right.node));
  };
  Link total;
  Link product;
  for (std::size_t i = 0; i < sum->operands.size(); ++i) {
    const Tok before = i == 0 ? Tok::End : lexeme(sum->operators[i - 1]).type;
    if (before == Tok::Plus || before == Tok::Minus) extend(total, std::exchange(product, {}));
    extend(product, {lower(sum->operands[i]), spanOf(*sum->operands[i]), before});
  }
  extend(total, std::move(product));
  return std::move(total.node);
}

NodePtr FormulaLowering::lower(const Grammar::PrimaryContext* primary) {
  if (primary->named != nullptr) return lower(primary->named);
  if (primary->inner == nullptr) return lowerAtom(*primary);
  NodePtr node = lower(primary->inner);
  node->outer = spanOf(*primary);
  return node;
}

NodePtr FormulaLowering::lowerAtom(const Grammar::PrimaryContext& primary) {
  const Tok first = lexeme(primary.start).type;
  const ir::Span span = spanOf(primary);
  if (primary.stop != primary.start) join(primary.start, 1);
  switch (first) {
    case Tok::Minus:
      return operation(ExprOp::Negate, span, lower(primary.negated));
    case Tok::Len:
      return operation(ExprOp::Length, span, lower(primary.queue));
    case Tok::Min:
    case Tok::Max:
      return operation(first == Tok::Min ? ExprOp::Min : ExprOp::Max, span, lower(primary.left),
                       lower(primary.right));
    case Tok::Integer:
    case Tok::Decimal:
      return numberOf(primary.start);
    case Tok::On:
    case Tok::Emit: {
      NodePtr node = newNode(first == Tok::On ? NodeKind::On : NodeKind::Emit, span);
      addSteps({primary.event}, node->steps);
      return finish(std::move(node));
    }
    case Tok::At: {
      const Grammar::LocationContext& place = *primary.place;
      NodePtr node = newNode(place.vertex != nullptr ? NodeKind::AtVertex : NodeKind::AtPath, span);
      node->steps.push_back({nameOf(place.id), lower(place.at)});
      if (place.vertex != nullptr) node->steps.push_back({nameOf(place.vertex), nullptr});
      addSteps(place.steps, node->steps);
      return finish(std::move(node));
    }
    default: {
      NodePtr node =
          wordOf(first == Tok::Deadlock ? NodeKind::Deadlock : NodeKind::Truth, primary.start);
      node->value.number = first == Tok::True ? 1 : 0;
      return node;
    }
  }
}

NodePtr FormulaLowering::lower(const Grammar::SubscriptContext* subscript) {
  if (subscript == nullptr) return nullptr;
  join(subscript->start);
  return lower(subscript->value);
}

NodePtr FormulaLowering::lower(const Grammar::ReferenceContext* reference) {
  NodePtr node = newNode(NodeKind::Reference, spanOf(*reference));
  node->steps.push_back({nameOf(reference->id), lower(reference->at)});
  addSteps(reference->steps, node->steps);
  return finish(std::move(node));
}

void FormulaLowering::addSteps(const std::vector<Grammar::StepContext*>& steps,
                               std::vector<syntax::Step>& to) {
  for (const auto* step : steps) to.push_back({nameOf(step->id), lower(step->at)});
}

syntax::Domain FormulaLowering::lower(const Grammar::DomainContext& domain) {
  return {domain.id == nullptr ? syntax::Name() : nameOf(domain.id), lower(domain.low),
          lower(domain.high), spanOf(domain)};
}

syntax::Binder FormulaLowering::lower(const Grammar::BinderContext& binder) {
  return {nameOf(binder.id), lower(*binder.type)};
}

NodePtr FormulaLowering::wordOf(NodeKind kind, const antlr4::Token* token) {
  NodePtr node = newNode(kind, spanOf(token));
  node->steps.push_back({nameOf(token), nullptr});
  return node;
}

NodePtr FormulaLowering::numberOf(const antlr4::Token* token) {
  NodePtr node = newNode(NodeKind::Number, spanOf(token));
  std::string digits(lexeme(token).in(to_.text));
  std::size_t scale = 0;
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(digits.find_last_not_of('0') + 1).erase(point, 1);
    scale = digits.size() - point;
    node->isDecimal = true;
  }
  digits.erase(0, digits.find_first_not_of('0'));
  const auto read =
      std::from_chars(digits.data(), digits.data() + digits.size(), node->value.number);
  node->value.scale = static_cast<std::uint8_t>(scale);
  if (node->isDecimal ? std::max(digits.size(), scale) > kMostDigits
                      : read.ec == std::errc::result_out_of_range) {
    to_.sink.error(ir::codes::kInvalidNumber, node->span,
                   node->isDecimal ? fmt::format("a decimal has at most {} digits", kMostDigits)
                                   : "a number is less than 2^63");
    node->kind = NodeKind::Missing;
  }
  return node;
}

NodePtr FormulaLowering::gradeOf(const antlr4::Token* token) {
  if (lexeme(token).type != Tok::Integer) return wordOf(NodeKind::Reference, token);
  NodePtr node = newNode(NodeKind::Number, spanOf(token));
  const std::string_view digits = lexeme(token).in(to_.text);
  const auto read =
      std::from_chars(digits.data(), digits.data() + digits.size(), node->value.number);
  if (read.ec == std::errc::result_out_of_range || node->value.number > kMaxGrade) {
    to_.sink.error(ir::codes::kInvalidNumber, node->span, "a grade is at most 10^18");
    node->kind = NodeKind::Missing;
  }
  return node;
}

}  // namespace gradus::compiler
