#include "scope.hpp"

#include <algorithm>
#include <utility>

namespace gradus::oracle {
namespace {

using ir::ExprOp;
using Wide = Ticks;

ir::Value narrowed(Wide number, int scale) {
  for (; scale > 0 && number % 10 == 0; --scale) number /= 10;
  if (number < INT64_MIN || number > INT64_MAX) throw OutOfRange("64 bits overflow");
  return {static_cast<std::int64_t>(number), static_cast<std::uint8_t>(scale)};
}

ir::Value truthValue(bool value) { return {value ? 1 : 0}; }

Wide roundedDown(Wide a, Wide b) {
  if (b == 0) throw OutOfRange("a division by 0");
  return a / b * b != a && a * b < 0 ? a / b - 1 : a / b;
}

ir::Value calculate(ExprOp op, const ir::Value& left, const ir::Value& right) {
  const int scale = std::max(left.scale, right.scale);
  Wide a = left.number;
  Wide b = right.number;
  if (op == ExprOp::Multiply) return narrowed(a * b, left.scale + right.scale);
  for (int i = left.scale; i < scale; ++i) a *= 10;
  for (int i = right.scale; i < scale; ++i) b *= 10;
  switch (op) {
    case ExprOp::Add:
      return narrowed(a + b, scale);
    case ExprOp::Subtract:
      return narrowed(a - b, scale);
    case ExprOp::Divide:
      return narrowed(roundedDown(a, b), 0);
    case ExprOp::Remainder:
      return narrowed(a - roundedDown(a, b) * b, 0);
    case ExprOp::Min:
      return a < b ? left : right;
    case ExprOp::Max:
      return a > b ? left : right;
    case ExprOp::Less:
      return truthValue(a < b);
    case ExprOp::LessEqual:
      return truthValue(a <= b);
    case ExprOp::Equal:
      return truthValue(a == b);
    case ExprOp::GreaterEqual:
      return truthValue(a >= b);
    case ExprOp::Greater:
      return truthValue(a > b);
    default:
      return truthValue(a != b);
  }
}

/// The least and the greatest value.
std::pair<std::int64_t, std::int64_t> endsOf(const ir::Domain& domain, const Scope& scope) {
  if (domain.type.kind == ir::ValueKind::Bool) return {0, 1};
  if (domain.type.kind != ir::ValueKind::Enum) {
    return {scope.number(domain.low), scope.number(domain.high)};
  }
  return {0, std::ssize(scope.system.model().enums[domain.type.enumeration].members) - 1};
}

std::string keyOf(const ir::Variable& variable, Place owner) {
  return owner->depth == 0 ? variable.name : owner->path + "." + variable.name;
}

}  // namespace

ir::Value Scope::value(ir::ExprId id) const {
  const ir::Expr& expr = system.model().exprs[id];
  const std::vector<ir::ExprId>& operands = expr.operands;
  const auto isTrue = [&](ir::ExprId operand) { return number(operand) != 0; };
  const auto isTrueIn = [&](const Scope& scope) { return scope.number(operands[0]) != 0; };
  switch (expr.op) {
    case ExprOp::Literal:
    case ExprOp::Constant:
      return expr.value;
    case ExprOp::Parameter:
      return copy->arguments.at(system.model().parameters[expr.ref].position);
    case ExprOp::Bound:
      return {bound.at(expr.ref)};
    case ExprOp::Variable:
      return {read(cell(id)).at(0)};
    case ExprOp::Length:
      return {std::ssize(read(cell(operands[0])))};
    case ExprOp::Define:
      return value(operands[0]);
    case ExprOp::Negate:
      return calculate(ExprOp::Subtract, {}, value(operands[0]));
    case ExprOp::Not:
      return truthValue(!isTrue(operands[0]));
    case ExprOp::And:
      return truthValue(std::all_of(operands.begin(), operands.end(), isTrue));
    case ExprOp::Or:
      return truthValue(std::any_of(operands.begin(), operands.end(), isTrue));
    case ExprOp::Implies:
      return truthValue(!std::all_of(operands.begin(), operands.end() - 1, isTrue) ||
                        isTrue(operands.back()));
    case ExprOp::Iff:
      return truthValue(
          (std::ssize(operands) - std::count_if(operands.begin(), operands.end(), isTrue)) % 2 ==
          0);
    case ExprOp::Forall:
    case ExprOp::Exists: {
      const std::vector<Scope> all = each(expr.ref);
      return truthValue(expr.op == ExprOp::Forall ? std::all_of(all.begin(), all.end(), isTrueIn)
                                                  : std::any_of(all.begin(), all.end(), isTrueIn));
    }
    default:
      return calculate(expr.op, value(operands[0]), value(operands[1]));
  }
}

std::string Scope::spell(const ir::ValueType& type, std::int64_t value) const {
  if (type.kind == ir::ValueKind::Bool) return value != 0 ? "true" : "false";
  if (type.kind != ir::ValueKind::Enum) return std::to_string(value);
  return system.model().enums[type.enumeration].members.at(value);
}

std::string Scope::label(const std::string& name, ir::ExprId index) const {
  if (index == ir::kNone) return name;
  return name + "[" + spell(system.model().exprs[index].type, number(index)) + "]";
}

std::vector<Scope> Scope::each(ir::BinderId binder) const {
  std::vector<Scope> scopes;
  const auto [low, high] = endsOf(system.model().binders[binder].domain, *this);
  for (std::int64_t n = low; n <= high; ++n) scopes.emplace_back(*this).bound[binder] = n;
  return scopes;
}

Cell Scope::cell(ir::ExprId variable) const {
  const ir::Expr& expr = system.model().exprs[variable];
  const ir::Variable& declared = system.model().variables[expr.ref];
  const Place owner = declared.owner == ir::kNone ? system.root() : system.along(copy, expr.path);
  if (declared.length == ir::kNone) return {keyOf(declared, owner), &declared, owner};
  const std::string key = label(keyOf(declared, owner), expr.operands[0]);
  const std::int64_t index = number(expr.operands[0]);
  if (index < 0 || index >= Scope{system, owner}.number(declared.length)) throw OutOfRange(key);
  return {key, &declared, owner};
}

std::vector<std::int64_t> Scope::read(const Cell& cell) const {
  if (const auto found = values->find(cell.key); found != values->end()) return found->second.items;
  return {Scope{system, cell.owner}.number(cell.variable->initial)};
}

void Scope::write(const Cell& cell, std::vector<std::int64_t> items, Values& into) const {
  const ir::Variable& variable = *cell.variable;
  const Scope owner{system, cell.owner};
  const auto [low, high] = endsOf(variable.domain, owner);
  std::string text;
  for (const std::int64_t item : items) {
    if (item < low || item > high) throw OutOfRange(cell.key);
    text.append(text.empty() ? "" : ",").append(spell(variable.domain.type, item));
  }
  if (variable.isChannel()) {
    if (std::ssize(items) > owner.number(variable.capacity)) throw OutOfRange(cell.key);
    text = "[" + text + "]";
  }
  into[cell.key] = {std::move(items), std::move(text)};
}

void Scope::declare(const ir::Variable& variable, Values& into) const {
  std::vector<std::int64_t> items;
  if (!variable.isChannel()) items.push_back(number(variable.initial));
  const std::string key = keyOf(variable, copy);
  if (variable.length == ir::kNone) return write({key, &variable, copy}, items, into);
  for (std::int64_t i = 0; i < number(variable.length); ++i) {
    write({key + "[" + std::to_string(i) + "]", &variable, copy}, items, into);
  }
}

}  // namespace gradus::oracle
