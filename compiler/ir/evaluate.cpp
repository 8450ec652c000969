#include "gradus/ir/evaluate.hpp"

#include <fmt/format.h>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::ir {
namespace {

constexpr unsigned kLargestScale = 18;

/// An operator on numbers that may have decimals, exactly.
Fault applyExactly(ExprOp op, Value a, Value b, Value& result) {
  unsigned scale = a.scale + b.scale;
  if (op != ExprOp::Multiply) {
    scale = std::max(a.scale, b.scale);
    for (Value* operand : {&a, &b}) {
      for (; operand->scale < scale; ++operand->scale) {
        if (__builtin_mul_overflow(operand->number, 10, &operand->number)) return Fault::Overflow;
      }
    }
  }
  std::int64_t number = 0;
  const Fault fault = applyOperator(op, a.number, b.number, number);
  for (; scale > 0 && number % 10 == 0; --scale) number /= 10;
  result = {number, static_cast<std::uint8_t>(scale)};
  return scale > kLargestScale ? Fault::Overflow : fault;
}

class ConstantEvaluator {
 public:
  ConstantEvaluator(const Model& model, const Bindings& bindings)
      : model_(model), bindings_(bindings) {}

  /// After a fault, every value is 0.
  Value valueOf(ExprId id) {
    if (fault != Fault::None) return {};
    if (id == kNone) return fail(Fault::NotConstant, id);
    if (++steps_ > kMaxEvaluationSteps) return fail(Fault::TooLong, id);
    const Expr& expr = model_.exprs[id];
    switch (expr.op) {
      case ExprOp::Literal:
      case ExprOp::Constant:
        return expr.value;
      case ExprOp::Parameter:
      case ExprOp::Bound:
        return lookUp(id);
      case ExprOp::Variable:
      case ExprOp::Length:
        return fail(Fault::NotConstant, id);
      case ExprOp::Define:
        return valueOf(expr.operands[0]);
      case ExprOp::Not:
        return {1 - valueOf(expr.operands[0]).number};
      case ExprOp::And:
      case ExprOp::Or:
      case ExprOp::Implies:
      case ExprOp::Iff:
        return {connect(expr) ? 1 : 0};
      case ExprOp::Forall:
      case ExprOp::Exists:
        return {quantify(expr) ? 1 : 0};
      default:
        return calculate(id);
    }
  }

  EvaluatedDomain valuesOf(const Domain& domain) {
    if (domain.type.kind == ValueKind::Bool) return {0, 1};
    if (domain.type.kind == ValueKind::Enum) {
      return {0, std::ssize(model_.enums[domain.type.enumeration].members) - 1};
    }
    const std::int64_t low = valueOf(domain.low).number;
    const std::int64_t high = valueOf(domain.high).number;
    return {low, high, fault, at};
  }

  Fault fault = Fault::None;
  ExprId at = kNone;

 private:
  Value fail(Fault found, ExprId id) {
    if (fault == Fault::None) {
      fault = found;
      at = id;
    }
    return {};
  }

  Value lookUp(ExprId id) {
    const Expr& expr = model_.exprs[id];
    if (expr.op == ExprOp::Parameter) {
      const std::uint32_t position = model_.parameters[expr.ref].position;
      if (position < bindings_.arguments.size()) return bindings_.arguments[position];
      return fail(Fault::NotConstant, id);
    }
    for (const auto* bound : {&std::as_const(inner_), &bindings_.bound}) {
      for (auto entry = bound->rbegin(); entry != bound->rend(); ++entry) {
        if (entry->first == expr.ref) return {entry->second};
      }
    }
    return fail(Fault::NotConstant, id);
  }

  Value calculate(ExprId id) {
    const Expr& expr = model_.exprs[id];
    const bool negates = expr.op == ExprOp::Negate;
    const Value left = negates ? Value() : valueOf(expr.operands.front());
    const Value right = valueOf(expr.operands.back());
    Value result;
    const Fault found = applyExactly(negates ? ExprOp::Subtract : expr.op, left, right, result);
    return found == Fault::None ? result : fail(found, id);
  }

  bool connect(const Expr& expr) {
    bool value = valueOf(expr.operands[0]).number != 0;
    for (std::size_t i = 1; i < expr.operands.size(); ++i) {
      if (expr.op != ExprOp::Iff && value == (expr.op == ExprOp::Or)) return expr.op != ExprOp::And;
      const bool next = valueOf(expr.operands[i]).number != 0;
      value = expr.op == ExprOp::Iff ? value == next : next;
    }
    return value;
  }

  bool quantify(const Expr& expr) {
    const bool deciding = expr.op == ExprOp::Exists;
    const EvaluatedDomain domain = valuesOf(model_.binders[expr.ref].domain);
    for (std::int64_t value = domain.low; value <= domain.high && fault == Fault::None; ++value) {
      inner_.emplace_back(expr.ref, value);
      const bool holds = valueOf(expr.operands[0]).number != 0;
      inner_.pop_back();
      if (holds == deciding) return deciding;
      if (value == domain.high) break;
    }
    return !deciding;
  }

  const Model& model_;
  const Bindings& bindings_;
  std::vector<std::pair<BinderId, std::int64_t>> inner_;
  std::uint64_t steps_ = 0;
};

}  // namespace

Evaluated evaluate(const Model& model, ExprId expr, const Bindings& bindings) {
  ConstantEvaluator evaluator(model, bindings);
  const Value value = evaluator.valueOf(expr);
  return {value, evaluator.fault, evaluator.fault == Fault::TooLong ? expr : evaluator.at};
}

EvaluatedDomain evaluateDomain(const Model& model, const Domain& domain, const Bindings& bindings) {
  return ConstantEvaluator(model, bindings).valuesOf(domain);
}

std::string describeFault(const Model& model, Fault fault, ExprId at) {
  const std::string shown = '`' + cutShort(printExpr(model, at), 80) + '`';
  switch (fault) {
    case Fault::Overflow:
      return shown + " does not fit in 64 bits";
    case Fault::DivisionByZero:
      return shown + " divides by 0";
    case Fault::TooLong:
      return fmt::format("{} takes more than the limit of {} steps to work out", shown,
                         kMaxEvaluationSteps);
    default:
      return shown + " is not constant";
  }
}

std::optional<Decimal> toTimeBound(const Value& value) {
  if (value.number < 0 || value.number > 999'999'999'999'999'999) return std::nullopt;
  return Decimal{static_cast<std::uint64_t>(value.number), value.scale};
}

}  // namespace gradus::ir
