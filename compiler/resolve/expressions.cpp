// Operators, types and bound names.
#include "resolve/expressions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::compiler {
namespace {

using ir::ExprOp;
using syntax::NodeKind;

/// Whether it names a variable of a copy that an index chooses.
bool choosesCopy(const syntax::Node& node) {
  bool found = node.kind == NodeKind::Reference &&
               std::any_of(node.steps.begin(), node.steps.end() - 1,
                           [](const syntax::Step& step) { return step.index != nullptr; });
  node.forEachChild([&](const syntax::Node& child) { found = found || choosesCopy(child); });
  return found;
}

}  // namespace

ir::ExprId Expressions::add(ir::Expr expr) {
  std::size_t size = 1;
  for (const ir::ExprId operand : expr.operands) {
    if (operand == ir::kNone) return ir::kNone;
    expr.readsState |= r_.model.exprs[operand].readsState;
    size += r_.exprSizes[operand];
  }
  if (size > kMaxExpressionSize) {
    r_.sink.limitExceeded(expr.span,
                          fmt::format("with its defines written out, this expression is larger "
                                      "than the limit of {} operators and atoms",
                                      kMaxExpressionSize));
    return ir::kNone;
  }
  r_.exprSizes.push_back(static_cast<std::uint32_t>(size));
  r_.model.exprs.push_back(std::move(expr));
  return static_cast<ir::ExprId>(r_.model.exprs.size() - 1);
}

ir::ExprId Expressions::add(ExprOp op, const ir::ValueType& type, std::vector<ir::ExprId> operands,
                            const ir::Span& span, std::uint32_t ref) {
  return add({.op = op, .type = type, .ref = ref, .operands = std::move(operands), .span = span});
}

ir::ExprId Expressions::addLiteral(const ir::ValueType& type, const ir::Value& value,
                                   const ir::Span& span) {
  return add({.type = type, .value = value, .span = span});
}

ir::ExprId Expressions::connective(ExprOp op, std::vector<ir::ExprId> operands,
                                   const ir::Span& span) {
  if (op != ExprOp::Not && operands.size() == 1) return operands[0];
  return add(op, kBool, std::move(operands), span);
}

bool Expressions::isOpen(ir::ExprId id) const {
  if (id == ir::kNone) return false;
  const ir::Expr& expr = r_.model.exprs[id];
  return expr.op == ExprOp::Parameter && r_.typeOrigins[expr.ref].file == ir::kNone;
}

ir::ExprId Expressions::check(ir::ExprId id, const Wanted& wanted) {
  if (id == ir::kNone || !wanted) return id;
  ir::Expr& expr = r_.model.exprs[id];
  if (isOpen(id)) {
    r_.typeOrigins[expr.ref] = expr.span;
    expr.type = r_.model.parameters[expr.ref].type = *wanted == kTime ? kNumber : *wanted;
  }
  if (expr.type == *wanted || (expr.type == kNumber && *wanted == kTime)) return id;
  if (expr.op != ExprOp::Parameter || r_.disputedParameters.insert(expr.ref).second) {
    reportMismatch(id, *wanted);
  }
  return ir::kNone;
}

ir::ExprId Expressions::resolve(const syntax::Node& node, const Wanted& wanted) {
  return check(node.kind == NodeKind::Operator    ? operation(node, wanted)
               : node.kind == NodeKind::Reference ? reference(node, wanted)
                                                  : atom(node),
               wanted);
}

ir::ExprId Expressions::atom(const syntax::Node& node) {
  if (node.kind == NodeKind::Truth) return addLiteral(kBool, node.value, node.span);
  if (node.kind == NodeKind::Number) {
    return addLiteral(node.isDecimal ? kTime : kNumber, node.value, node.span);
  }
  if (node.kind != NodeKind::Missing) reportMoreThanData(node);
  return ir::kNone;
}

ir::ExprId Expressions::operation(const syntax::Node& node, const Wanted& wanted) {
  if (node.is(ExprOp::Negate, ExprOp::Max)) return arithmetic(node, wanted);
  if (node.is(ExprOp::Forall, ExprOp::Exists)) return quantifier(node);
  if (node.is(ExprOp::Length)) {
    return add(ExprOp::Length, kNumber, {variable(*node.operands[0], true)}, node.span);
  }
  if (operationDepth_ == 0) clockMisplaced_ = false;
  const bool isRelation = node.is(ExprOp::Less, ExprOp::NotEqual);
  if (isRelation && comparesClock(node)) {
    reportClock(node);
    return ir::kNone;
  }
  const syntax::Node* outer = std::exchange(relation_, isRelation ? &node : nullptr);
  ++operationDepth_;
  ir::ExprId id = ir::kNone;
  if (node.is(ExprOp::Equal) || node.is(ExprOp::NotEqual)) {
    id = equality(node);
  } else {
    std::vector<ir::ExprId> operands;
    for (const syntax::NodePtr& operand : node.operands) {
      // Where one side of a relation is wrong, the other's type says nothing more.
      const bool spoiled = isRelation && !operands.empty() && operands[0] == ir::kNone;
      operands.push_back(resolve(*operand, spoiled ? Wanted() : isRelation ? kNumber : kBool));
    }
    id = add(node.op, kBool, std::move(operands), node.span);
  }
  relation_ = outer;
  --operationDepth_;
  return id;
}

ir::ExprId Expressions::arithmetic(const syntax::Node& node, const Wanted& wanted) {
  const bool isWhole = wanted == kNumber || node.is(ExprOp::Divide, ExprOp::Remainder);
  ir::ValueType type = kNumber;
  std::vector<ir::ExprId> operands;
  for (const syntax::NodePtr& operand : node.operands) {
    const ir::ExprId id = operands.emplace_back(resolve(*operand, isWhole ? kNumber : kTime));
    if (id != ir::kNone && r_.model.exprs[id].type == kTime) type = kTime;
  }
  return add(node.op, type, std::move(operands), node.span);
}

ir::ExprId Expressions::equality(const syntax::Node& node) {
  const auto typeOf = [&](ir::ExprId id) -> Wanted {
    if (id == ir::kNone || isOpen(id)) return std::nullopt;
    const ir::ValueType& type = r_.model.exprs[id].type;
    return type == kTime ? kNumber : type;
  };
  ir::ExprId left = resolve(*node.operands[0], std::nullopt);
  left = check(left, typeOf(left));
  ir::ExprId right = resolve(*node.operands[1], typeOf(left));
  if (isOpen(left)) {
    right = check(right, typeOf(right));
    left = check(left, typeOf(right));
  }
  return add(node.op, kBool, {left, right}, node.span);
}

ir::ExprId Expressions::quantifier(const syntax::Node& node) {
  const syntax::Node& body = *node.operands[0];
  if (sight_.kind == Sight::Kind::Declaration || !choosesCopy(body)) {
    const ir::BinderId binder = bind(*node.binder, node.span);
    const ir::ExprId id = resolve(body, kBool);
    unbind();
    return binder == ir::kNone ? ir::kNone : add(node.op, kBool, {id}, node.span, binder);
  }
  std::vector<ir::ExprId> operands;
  const auto count =
      writeOut(node, [&] { return operands.emplace_back(resolve(body, kBool)) != ir::kNone; });
  if (!count) return ir::kNone;
  const bool all = node.op == ExprOp::Forall;
  if (*count == 0) return addLiteral(kBool, {all ? 1 : 0}, node.span);
  return connective(all ? ExprOp::And : ExprOp::Or, std::move(operands), node.span);
}

ir::ExprId Expressions::constant(const syntax::Node& node, const Wanted& wanted,
                                 std::string_view what) {
  const std::string_view outer = std::exchange(constantFor_, what);
  const ir::ExprId id = resolve(node, wanted);
  constantFor_ = outer;
  return id;
}

ir::ExprId Expressions::literal(const syntax::Node& node, const Wanted& wanted,
                                std::string_view what) {
  const ir::ExprId id = constant(node, wanted, what);
  const std::optional<ir::Value> value = valueOf(id);
  if (!value) return ir::kNone;
  const ir::Expr& expr = r_.model.exprs[id];
  return expr.op == ExprOp::Literal ? id : addLiteral(expr.type, *value, expr.span);
}

std::optional<ir::Value> Expressions::valueOf(ir::ExprId id) {
  if (id == ir::kNone) return std::nullopt;
  const ir::Evaluated result = ir::evaluate(r_.model, id, {sight_.arguments, {}});
  if (result.ok()) return result.value;
  reportFault(result.fault, result.at);
  return std::nullopt;
}

std::optional<ir::Decimal> Expressions::timeBoundOf(ir::ExprId id) {
  const std::optional<ir::Value> value = valueOf(id);
  const std::optional<ir::Decimal> time = value ? ir::toTimeBound(*value) : std::nullopt;
  if (value && !time && !checkingOnly_) {
    r_.sink.error(ir::codes::kInvalidNumber, r_.model.exprs[id].span,
                  fmt::format("a time is 0 or more and has at most 18 digits, but this is {}",
                              ir::printValue(r_.model, kTime, *value)));
  }
  return time;
}

ir::ExprId Expressions::eventIndex(ir::ExprId id) {
  return id != ir::kNone && r_.model.exprs[id].type == kTime ? check(id, kNumber) : id;
}

std::vector<ir::ExprId> Expressions::arguments(const syntax::MachineUse& use,
                                               ir::MachineId machine) {
  static const ir::List<ir::ParameterId> kUnknown;
  const auto& parameters = machine == ir::kNone ? kUnknown : r_.model.machines[machine].parameters;
  const bool fits = parameters.size() == use.arguments.size();
  if (!fits && machine != ir::kNone) r_.reportArgumentCount(use, machine);
  std::vector<ir::ExprId> ids;
  for (std::size_t i = 0; i < use.arguments.size(); ++i) {
    Wanted wanted;
    const bool isChecked = fits && !r_.disputedParameters.contains(parameters[i]);
    if (isChecked && r_.typeOrigins[parameters[i]].file != ir::kNone) {
      wanted = r_.model.parameters[parameters[i]].type;
    }
    const std::size_t before = r_.sink.errorCount();
    const ir::ExprId id = ids.emplace_back(
        constant(*use.arguments[i], wanted == kNumber ? kTime : wanted, "an argument"));
    if (wanted && r_.sink.errorCount() > before &&
        r_.sink.last().code == ir::codes::kTypeMismatch) {
      r_.sink.last().notes.push_back(
          {"the parameter gets its type here", r_.typeOrigins[parameters[i]]});
      r_.disputedParameters.insert(parameters[i]);
    }
    if (!isChecked || id == ir::kNone || isOpen(id)) continue;
    const ir::Expr& argument = r_.model.exprs[id];
    if (!wanted || (wanted == kNumber && argument.type == kTime)) {
      r_.model.parameters[parameters[i]].type = argument.type;
      r_.typeOrigins[parameters[i]] = argument.span;
    }
  }
  if (!fits || std::find(ids.begin(), ids.end(), ir::kNone) != ids.end()) ids.clear();
  return ids;
}

std::optional<ir::Domain> Expressions::domain(const syntax::Domain& tree) {
  const std::optional<ir::ValueType> type = r_.typeOf(tree);
  if (!type) return std::nullopt;
  ir::Domain result{*type, ir::kNone, ir::kNone, tree.span};
  if (!tree.low) return result;
  result.low = constant(*tree.low, kNumber, "a range");
  result.high = constant(*tree.high, kNumber, "a range");
  if (result.low == ir::kNone || result.high == ir::kNone) return std::nullopt;
  return result;
}

ir::BinderId Expressions::bind(const syntax::Binder& tree, const ir::Span& scope) {
  const std::optional<ir::Domain> values = domain(tree.domain);
  const auto id = static_cast<ir::BinderId>(r_.model.binders.size());
  r_.model.binders.push_back(
      {r_.text(tree.name), values.value_or(ir::Domain{kBool}), tree.name.span});
  const auto [first, isNew] = r_.binderSymbols.try_emplace(&tree, id);
  if (isNew) {
    // A define cannot know the machines that will use it.
    const ir::MachineId machine = r_.defineDepth > 0 ? ir::kNone : sight_.machine;
    if (const BoundName* outer = findBound(tree.name)) {
      r_.reportDuplicate(tree.name, "bound name", outer->span);
    } else {
      r_.checkNewValue(tree.name, machine);
    }
    r_.index.declare(SymbolKind::Binder, id, tree.name, scope,
                     sight_.kind == Sight::Kind::Declaration ? machine : ir::kNone);
  }
  bound_.push_back({tree.name.id, values ? id : ir::kNone, first->second, tree.name.span, {}});
  return bound_.back().binder;
}

std::optional<std::size_t> Expressions::writeOut(const syntax::Node& quantifier,
                                                 const std::function<bool()>& each) {
  const ir::BinderId binder = bind(*quantifier.binder, quantifier.span);
  ir::EvaluatedDomain values{0, 0, ir::Fault::NotConstant};
  if (binder != ir::kNone) {
    values = ir::evaluateDomain(r_.model, r_.model.binders[binder].domain, {sight_.arguments, {}});
    if (!values.ok()) reportFault(values.fault, values.at);
  }
  std::optional<std::size_t> count = 0;
  if (!values.ok() || values.high < values.low) {
    const bool outer = std::exchange(checkingOnly_, true);
    bound_.back().value = values.ok() ? values.low : 0;
    each();
    checkingOnly_ = outer;
    if (!values.ok()) count.reset();
  } else {
    const auto made = [&] { return r_.model.exprs.size() + r_.model.formulas.size(); };
    const std::size_t earlier = r_.writtenOut;
    const std::size_t start = made();
    const std::uint64_t last =
        static_cast<std::uint64_t>(values.high) - static_cast<std::uint64_t>(values.low);
    for (std::uint64_t i = 0; count && i <= last; ++i) {
      if (last >= kMaxWrittenOut || r_.writtenOut > kMaxWrittenOut) {
        r_.sink.limitExceeded(quantifier.span,
                              fmt::format("written out for each value, this passes the limit of "
                                          "{} operators and atoms",
                                          kMaxWrittenOut));
      }
      bound_.back().value = values.low + static_cast<std::int64_t>(i);
      const std::size_t errors = r_.sink.errorCount();
      const bool ok = !r_.sink.closed() && each() && r_.sink.errorCount() == errors;
      count = ok ? std::optional(i + 1) : std::nullopt;
      r_.writtenOut = earlier + made() - start;
    }
  }
  unbind();
  return count;
}

Sort Expressions::sortOf(const syntax::Node& node) {
  const syntax::Node* inner = &node;
  ir::MachineId machine = sight_.machine;
  if (node.isBareName()) {
    const syntax::Name& name = node.steps[0].name;
    if (r_.props.find(name) != ir::kNone) return Sort::MoreThanData;
    const ir::DefineId define = r_.defines.find(name);
    if (define == ir::kNone) return Sort::Data;
    const DefineFacts& facts = r_.defineFacts[define];
    if (facts.isBroken) return Sort::MoreThanData;
    inner = facts.tree->body.get();
    if (!facts.dependsOnSight) machine = ir::kNone;
  } else if (node.kind == NodeKind::Truth) {
    return Sort::Nothing;
  } else if (!node.is(ExprOp::Not, ExprOp::Exists)) {
    const bool isData = node.kind == NodeKind::Number || node.kind == NodeKind::Reference ||
                        (node.kind == NodeKind::Operator && !comparesClock(node));
    return isData ? Sort::Data : Sort::MoreThanData;
  }
  // A connective is remembered by its operands, so that a define's body has a key of its own.
  const std::pair key(inner == &node ? static_cast<const void*>(&node.operands) : inner, machine);
  if (const auto known = r_.sorts.find(key); known != r_.sorts.end()) {
    return known->second;
  }
  Sort sort = inner == &node ? Sort::Nothing : sortOf(*inner);
  for (std::size_t i = 0; i < node.operands.size() && sort != Sort::MoreThanData; ++i) {
    sort = std::max(sort, sortOf(*node.operands[i]));
  }
  r_.sorts.emplace(key, sort);
  return sort;
}

}  // namespace gradus::compiler
