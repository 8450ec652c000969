// The arithmetic of the language, and the values of constant expressions.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::ir {

enum class Fault : std::uint8_t {
  None,
  Overflow,
  DivisionByZero,
  NotConstant,  ///< It reads a variable, or a name that the bindings lack.
  TooLong,      ///< It takes more than kMaxEvaluationSteps.
};

inline constexpr std::uint64_t kMaxEvaluationSteps = 1'000'000;

/// An operator from Add to NotEqual on whole numbers. `/` and `%` round down. Negate is `0 - x`.
inline Fault applyOperator(ExprOp op, std::int64_t a, std::int64_t b, std::int64_t& result) {
  const auto gives = [&](std::int64_t value) {
    result = value;
    return Fault::None;
  };
  switch (op) {
    case ExprOp::Add:
      return __builtin_add_overflow(a, b, &result) ? Fault::Overflow : Fault::None;
    case ExprOp::Subtract:
      return __builtin_sub_overflow(a, b, &result) ? Fault::Overflow : Fault::None;
    case ExprOp::Multiply:
      return __builtin_mul_overflow(a, b, &result) ? Fault::Overflow : Fault::None;
    case ExprOp::Divide:
      if (b == 0) return Fault::DivisionByZero;
      if (b == -1 && a == std::numeric_limits<std::int64_t>::min()) return Fault::Overflow;
      return gives(a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0));
    case ExprOp::Remainder:
      if (b == 0) return Fault::DivisionByZero;
      return gives(b == -1 ? 0 : a % b + (a % b != 0 && (a < 0) != (b < 0) ? b : 0));
    case ExprOp::Min:
      return gives(std::min(a, b));
    case ExprOp::Max:
      return gives(std::max(a, b));
    case ExprOp::Less:
      return gives(a < b);
    case ExprOp::LessEqual:
      return gives(a <= b);
    case ExprOp::Equal:
      return gives(a == b);
    case ExprOp::GreaterEqual:
      return gives(a >= b);
    case ExprOp::Greater:
      return gives(a > b);
    default:
      return gives(a != b);
  }
}

/// The values of the names that are constant within one copy of a machine.
struct Bindings {
  std::span<const Value> arguments;  ///< By Parameter::position.
  std::vector<std::pair<BinderId, std::int64_t>> bound;
};

struct Evaluated {
  Value value;
  Fault fault = Fault::None;
  ExprId at = kNone;  ///< Where the fault arose.

  [[nodiscard]] bool ok() const { return fault == Fault::None; }
};

Evaluated evaluate(const Model& model, ExprId expr, const Bindings& bindings = {});

/// The values of a domain, from `low` to `high`. It is empty if `high` is less.
struct EvaluatedDomain {
  std::int64_t low = 0;
  std::int64_t high = 0;
  Fault fault = Fault::None;
  ExprId at = kNone;

  [[nodiscard]] bool ok() const { return fault == Fault::None; }
};

EvaluatedDomain evaluateDomain(const Model& model, const Domain& domain,
                               const Bindings& bindings = {});

/// As in "`1 / n` divides by 0".
std::string describeFault(const Model& model, Fault fault, ExprId at);

/// Nothing if the value is negative or has more than 18 digits, and so is no time bound.
std::optional<Decimal> toTimeBound(const Value& value);

}  // namespace gradus::ir
