#include "terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <limits>

#include "gradus/base/natural.hpp"
#include "gradus/ir/evaluate.hpp"
#include "gradus/output/smv.hpp"

namespace gradus::exports {
namespace {

using Binding = Term::Binding;

void requireSmall(std::int64_t value) {
  constexpr std::int64_t kLargest = std::numeric_limits<std::int32_t>::max();
  if (value < -kLargest || value > kLargest) {
    throw SmvRefusal(fmt::format("a value may be {}, and NuSMV's integers have 32 bits", value));
  }
}

}  // namespace

std::string escapeSmv(std::string_view name) {
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte == '_' || (byte < 0x80 && std::isalnum(byte) != 0)) {
      text += c;
    } else {
      text += fmt::format("#{:02X}", byte);
    }
  }
  return text;
}

std::string smvName(std::string_view kind, std::string_view name) {
  return fmt::format("{}#{}", kind, escapeSmv(name));
}

std::string smvSymbol(const std::string& owner, std::string_view name) {
  const bool startsWell = !owner.empty() && std::isalpha(owner[0]) != 0;
  return fmt::format("{}{}${}", startsWell ? "" : "_", owner, escapeSmv(name));
}

Term truth(bool value) { return {value ? "TRUE" : "FALSE", Binding::Atom, value, value}; }

Term number(std::int64_t value) {
  requireSmall(value);
  return {std::to_string(value), value < 0 ? Binding::Arithmetic : Binding::Atom, value, value};
}

Term equation(std::string_view variable, std::string_view value) {
  return {fmt::format("{} = {}", variable, value), Binding::Comparison};
}

Term Terms::constant(const ir::ValueType& type, std::int64_t value) const {
  if (type.kind == ir::ValueKind::Bool) return truth(value != 0);
  if (type.kind != ir::ValueKind::Enum) return number(value);
  const ir::Enum& owner = model_.enums[type.enumeration];
  return {smvSymbol(escapeSmv(owner.name), owner.members[static_cast<std::size_t>(value)]),
          Binding::Atom, value, value};
}

Term Terms::negation(const Term& a) {
  if (a.isConstant()) return truth(a.isFalse());
  return {"!" + brief(a).within(Binding::Atom)};
}

Term Terms::next(const Term& a) { return a.isConstant() ? a : Term{"next(" + a.text + ")"}; }

Term Terms::join(const std::vector<Term>& terms, Binding binding) {
  const bool isAnd = binding == Binding::And;
  std::vector<const Term*> open;
  for (const Term& term : terms) {
    if (!term.isConstant()) {
      open.push_back(&term);
    } else if (term.isTrue() != isAnd) {
      return truth(!isAnd);
    }
  }
  if (open.empty()) return truth(isAnd);
  if (open.size() == 1) return *open[0];
  const char* separator = isAnd ? " & " : (open.size() > 2 ? "\n    | " : " | ");
  Term joined{"", binding};
  for (const Term* term : open) {
    if (!joined.text.empty()) joined.text += separator;
    joined.text += brief(*term).within(binding);
  }
  return joined;
}

Term Terms::choose(const std::vector<std::pair<Term, Term>>& cases, const Term& otherwise) {
  std::vector<const std::pair<Term, Term>*> open;
  const Term* last = &otherwise;
  for (const auto& entry : cases) {
    if (entry.first.isTrue()) {
      last = &entry.second;
      break;
    }
    if (!entry.first.isFalse()) open.push_back(&entry);
  }
  while (!open.empty() && open.back()->second.text == last->text) open.pop_back();
  if (open.empty()) return *last;
  Term chosen{"case", Binding::Choice, last->low, last->high};
  for (const auto* entry : open) {
    chosen.low = std::min(chosen.low, entry->second.low);
    chosen.high = std::max(chosen.high, entry->second.high);
    const std::string condition = brief(entry->first).within(Binding::Or);
    const std::string value = brief(entry->second).within(Binding::Or);
    if (open.size() == 1) {
      chosen.text = fmt::format("{} ? {} : {}", condition, value, brief(*last).within(Binding::Or));
      return chosen;
    }
    chosen.text += fmt::format("\n      {} : {};", condition, value);
  }
  chosen.text += fmt::format("\n      TRUE : {};\n    esac", brief(*last).within(Binding::Or));
  return chosen;
}

Term Terms::arithmetic(const Term& a, std::string_view symbol, const Term& b, std::int64_t low,
                       std::int64_t high) {
  if (low == high) return number(low);
  requireSmall(low);
  requireSmall(high);
  const std::string left = brief(a).within(Binding::Atom);
  return {fmt::format("{} {} {}", left, symbol, brief(b).within(Binding::Atom)),
          Binding::Arithmetic, low, high};
}

Term Terms::apply(ir::ExprOp op, const Term& a, const Term& b) {
  spend();
  switch (op) {
    case ir::ExprOp::Add:
      return arithmetic(a, "+", b, a.low + b.low, a.high + b.high);
    case ir::ExprOp::Subtract:
      return arithmetic(a, "-", b, a.low - b.high, a.high - b.low);
    case ir::ExprOp::Multiply: {
      const std::array corners{a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
      const auto [least, most] = std::minmax_element(corners.begin(), corners.end());
      return arithmetic(a, "*", b, *least, *most);
    }
    case ir::ExprOp::Divide:
    case ir::ExprOp::Remainder:
      return divide(op, brief(a), brief(b));
    case ir::ExprOp::Min:
    case ir::ExprOp::Max: {
      const bool isMin = op == ir::ExprOp::Min;
      Term extreme =
          choose({{compare(isMin ? ir::ExprOp::Less : ir::ExprOp::Greater, a, b), a}}, b);
      extreme.low = isMin ? std::min(a.low, b.low) : std::max(a.low, b.low);
      extreme.high = isMin ? std::min(a.high, b.high) : std::max(a.high, b.high);
      return extreme.isConstant() ? number(extreme.low) : extreme;
    }
    default:
      return compare(op, a, b);
  }
}

// NuSMV stops at a divisor that reads 0 in any branch of a `case`, even in one that cannot be
// taken. So each value of the divisor gets a case of its own.
Term Terms::divide(ir::ExprOp op, const Term& a, const Term& b) {
  spend(static_cast<std::uint64_t>(b.high - b.low));
  std::vector<std::pair<Term, Term>> cases;
  for (std::int64_t divisor = b.low; divisor <= b.high; ++divisor) {
    cases.emplace_back(compare(ir::ExprOp::Equal, b, number(divisor)),
                       divideBy(op, a, divisor == 0 ? 1 : divisor));
  }
  return choose(cases, cases.back().second);
}

// NuSMV rounds towards zero, and Gradus down.
Term Terms::divideBy(ir::ExprOp op, const Term& a, std::int64_t divisor) {
  if (std::int64_t value = 0; a.isConstant()) {
    ir::applyOperator(op, a.low, divisor, value);
    return number(value);
  }
  const Term b = number(divisor);
  const bool isQuotient = op == ir::ExprOp::Divide;
  if (a.low >= 0 && divisor > 0) {
    return arithmetic(a, isQuotient ? "/" : "mod", b, 0,
                      isQuotient ? a.high / divisor : std::min(a.high, divisor - 1));
  }
  const std::int64_t size = std::abs(divisor);
  const Term shifted = apply(ir::ExprOp::Add, arithmetic(a, "mod", b, -size, size), b);
  Term rest = arithmetic(shifted, "mod", b, std::min<std::int64_t>(divisor + 1, 0),
                         std::max<std::int64_t>(divisor - 1, 0));
  if (!isQuotient) return rest;
  const std::int64_t largest = std::max(std::abs(a.low), std::abs(a.high));
  return arithmetic(apply(ir::ExprOp::Subtract, a, rest), "/", b, -largest, largest);
}

Term Terms::compare(ir::ExprOp op, const Term& a, const Term& b) {
  const auto holdsFor = [op](std::int64_t difference) {
    std::int64_t result = 0;
    ir::applyOperator(op, difference, 0, result);
    return result != 0;
  };
  const std::int64_t least = a.low - b.high;
  const std::int64_t most = a.high - b.low;
  const bool value = holdsFor(least);
  if (holdsFor(most) == value && holdsFor(std::clamp<std::int64_t>(0, least, most)) == value) {
    return truth(value);
  }
  constexpr std::array kSymbols{"<", "<=", "=", ">=", ">", "!="};
  const auto symbol = static_cast<std::size_t>(op) - static_cast<std::size_t>(ir::ExprOp::Less);
  const std::string left = brief(a).within(Binding::Arithmetic);
  return {fmt::format("{} {} {}", left, kSymbols.at(symbol), brief(b).within(Binding::Arithmetic)),
          Binding::Comparison};
}

Term Terms::outside(const Term& a, std::int64_t low, std::int64_t high) {
  if (a.low >= low && a.high <= high) return truth(false);
  return any(
      {apply(ir::ExprOp::Less, a, number(low)), apply(ir::ExprOp::Greater, a, number(high))});
}

std::string Terms::unique(const std::string& name) {
  const std::size_t use = ++uses_[name];
  return use == 1 ? name : fmt::format("{}$${}", name, use);
}

Term Terms::define(const std::string& name, const Term& body) {
  defines_ += fmt::format("  {} := {};\n", name, body.text);
  return body.isConstant() ? body : Term{name, Binding::Atom, body.low, body.high};
}

Term Terms::brief(const Term& term) {
  constexpr std::size_t kLongestUnnamed = 160;
  if (term.text.size() <= kLongestUnnamed && !term.text.starts_with("case\n")) return term;
  const auto [entry, isNew] =
      names_.try_emplace(term.text, fmt::format("term#{}", names_.size() + 1));
  if (isNew) define(entry->second, term);
  return {entry->second, Binding::Atom, term.low, term.high};
}

void Terms::spend(std::uint64_t work) {
  work_ += std::min(work, kMaxSmvTerms + 1);
  if (work_ <= kMaxSmvTerms) return;
  throw SmvRefusal(fmt::format("written out, its data and regions have over {} terms",
                               checker::Natural(kMaxSmvTerms).readable()));
}

}  // namespace gradus::exports
