// Compiling expressions for one instance. A constant that is out of range stays a term, since it is
// an error only if a run comes to work it out.
#include <fmt/format.h>

#include "bits.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/semantics/layout.hpp"
#include "instantiator.hpp"

namespace gradus::checker {

TermId Instantiator::add(const Term& term) {
  program_.terms_.push_back(term);
  return static_cast<TermId>(program_.terms_.size() - 1);
}

TermId Instantiator::constant(std::int64_t value, ir::ExprId source) {
  return add({.source = source, .value = value});
}

std::optional<std::int64_t> Instantiator::constantIn(TermId id) const {
  const Term& term = program_.terms_[id];
  return term.kind == Term::Kind::Constant ? std::optional(term.value) : std::nullopt;
}

TermId Instantiator::negation(TermId operand, ir::ExprId source) {
  if (const auto value = constantIn(operand)) return constant(*value ^ 1, source);
  return add({.kind = Term::Kind::Not, .first = operand, .source = source});
}

TermId Instantiator::operation(ir::ExprOp op, TermId left, TermId right, ir::ExprId source) {
  const auto a = constantIn(left);
  const auto b = constantIn(right);
  if (std::int64_t result = 0; a && b && ir::applyOperator(op, *a, *b, result) == ir::Fault::None) {
    return constant(result, source);
  }
  return add(
      {.kind = Term::Kind::Operator, .op = op, .first = left, .second = right, .source = source});
}

TermId Instantiator::junction(Term::Kind kind, const std::vector<TermId>& operands,
                              ir::ExprId source) {
  const std::int64_t decisive = kind == Term::Kind::Or ? 1 : 0;
  std::vector<TermId>& all = program_.operands_;
  const auto first = static_cast<std::uint32_t>(all.size());
  for (const TermId operand : operands) {
    const std::optional<std::int64_t> value = constantIn(operand);
    if (!value || value == decisive) all.push_back(operand);
    if (value == decisive) break;
  }
  const auto end = static_cast<std::uint32_t>(all.size());
  if (end == first) return constant(decisive ^ 1, source);
  if (end == first + 1) return all.back();
  return add({.kind = kind, .first = first, .second = end, .source = source});
}

TermId Instantiator::compileJunction(ir::ExprId id) {
  const ir::Expr& expr = model_.exprs[id];
  std::vector<TermId> operands;
  if (expr.op == ir::ExprOp::Forall || expr.op == ir::ExprOp::Exists) {
    forValues({&expr.ref, 1}, [&] { operands.push_back(compile(expr.operands[0])); });
  } else {
    for (const ir::ExprId operand : expr.operands) operands.push_back(compile(operand));
  }
  if (expr.op == ir::ExprOp::Iff) {
    // Pairwise, so that a long chain does not become a deep term.
    for (std::size_t width = 1; width < operands.size(); width *= 2) {
      for (std::size_t i = 0; i + width < operands.size(); i += 2 * width) {
        operands[i] = operation(ir::ExprOp::Equal, operands[i], operands[i + width], id);
      }
    }
    return operands[0];
  }
  for (std::size_t i = 0; expr.op == ir::ExprOp::Implies && i + 1 < operands.size(); ++i) {
    operands[i] = negation(operands[i], id);
  }
  const bool isAnd = expr.op == ir::ExprOp::And || expr.op == ir::ExprOp::Forall;
  return junction(isAnd ? Term::Kind::And : Term::Kind::Or, operands, id);
}

TermId Instantiator::compileCell(ir::ExprId id, bool isWritten) {
  const ir::Expr& expr = model_.exprs[id];
  Term cell{.kind = Term::Kind::Cell, .variable = variableIds_[expr.ref], .source = id};
  std::uint32_t start = 0;
  std::vector<VertexId> path;
  if (root_ != ir::kNone && model_.variables[expr.ref].owner != ir::kNone) {
    const Layout layout(program_);
    Copy copy = layout.root(root_);
    path = followPath(root_, expr.path);
    for (const VertexId box : path) {
      Bits::fill(reads_.bits, copy.offset, copy.offset + program_[copy.instance].vertexBits);
      copy = layout.inner(copy, box);
    }
    if (!errors_.empty()) return constant(0, id);
    start = copy.offset;
    cell.variable = program_[copy.instance].firstVariable;
    while (program_.variables_[cell.variable].definition != expr.ref) ++cell.variable;
  }
  if (!expr.operands.empty()) cell.first = compile(expr.operands[0]);
  if (!errors_.empty()) return constant(0, id);

  const Variable& variable = program_.variables_[cell.variable];
  const bool isChannel = variable.capacity != 0;
  cell.isRelative = !variable.isOfFile && root_ == ir::kNone;
  cell.field = {start + variable.offset, isChannel ? variable.lengthBits : variable.valueBits};
  cell.value = isChannel ? 0 : variable.low;
  std::uint32_t cells = variable.cells;
  if (const auto index = cell.first == ir::kNone ? std::nullopt : constantIn(cell.first);
      index && *index >= 0 && *index < cells) {
    cell.field.offset += static_cast<std::uint32_t>(*index) * variable.cellBits();
    cell.first = ir::kNone;
    cells = 1;
  }
  if (!cell.isRelative) {
    const std::uint32_t end = cell.field.offset + cells * variable.cellBits();
    Bits::fill(reads_.bits, cell.field.offset, end);
    if (isWritten) Bits::fill(writes_, cell.field.offset, end);
    roomForTerms_ -= std::min<std::size_t>(roomForTerms_, (end - cell.field.offset) / Bits::kLimb);
  }
  if (path.empty()) return add(cell);
  const auto number = static_cast<std::uint32_t>(program_.paths_.size());
  program_.paths_.push_back(std::move(path));
  reads_.paths.push_back(number);
  return add({.kind = Term::Kind::IfActive,
              .first = add(cell),
              .second = number,
              .source = id,
              .value = variable.initial});
}

TermId Instantiator::compile(ir::ExprId id) {
  const ir::Expr& expr = model_.exprs[id];
  if (roomForTerms_ == 0) {
    fail(ir::codes::kLimitExceeded, expr.span,
         fmt::format("written out, the model's expressions grow by more than {} terms", kMaxTerms));
  }
  if (!errors_.empty()) return constant(0, id);
  --roomForTerms_;
  switch (expr.op) {
    case ir::ExprOp::Literal:
    case ir::ExprOp::Constant:
    case ir::ExprOp::Parameter:
    case ir::ExprOp::Bound:
      return constant(evaluate(id).number, id);
    case ir::ExprOp::Variable:
      return compileCell(id, false);
    case ir::ExprOp::Length:
    case ir::ExprOp::Define:
      return compile(expr.operands[0]);
    case ir::ExprOp::Negate: {
      const TermId zero = constant(0, id);
      return operation(ir::ExprOp::Subtract, zero, compile(expr.operands[0]), id);
    }
    case ir::ExprOp::Not:
      return negation(compile(expr.operands[0]), id);
    case ir::ExprOp::And:
    case ir::ExprOp::Or:
    case ir::ExprOp::Implies:
    case ir::ExprOp::Iff:
    case ir::ExprOp::Forall:
    case ir::ExprOp::Exists:
      return compileJunction(id);
    default: {
      const TermId left = compile(expr.operands[0]);
      return operation(expr.op, left, compile(expr.operands[1]), id);
    }
  }
}

}  // namespace gradus::checker
