#include "interpreter.hpp"

namespace gradus::checker {

std::uint32_t Interpreter::element(const Term& term) {
  const Variable& array = program_.variables()[term.variable];
  const std::int64_t index = value(term.first);
  if (index >= 0 && index < array.cells)
    return static_cast<std::uint32_t>(index) * array.cellBits();
  fail({Fault::Kind::Index, term.source, term.variable, index});
  return 0;
}

std::int64_t Interpreter::compound(const Term& term) {
  if (term.kind == Term::Kind::Not) return value(term.first) ^ 1;
  if (term.kind == Term::Kind::Operator) {
    const std::int64_t left = value(term.first);
    std::int64_t result = 0;
    const ir::Fault fault = ir::applyOperator(term.op, left, value(term.second), result);
    if (fault == ir::Fault::None) return result;
    fail({fault == ir::Fault::Overflow ? Fault::Kind::Overflow : Fault::Kind::DivisionByZero,
          term.source});
    return 0;
  }
  if (term.kind == Term::Kind::IfActive) {
    const Term& cell = terms_[term.first];
    if (Layout(program_).isActive(state_, copy_, program_.paths()[term.second])) {
      return value(term.first);
    }
    if (cell.first != ir::kNone) element(cell);
    return term.value;
  }
  const std::int64_t decisive = term.kind == Term::Kind::Or ? 1 : 0;
  for (std::uint32_t i = term.first; i < term.second; ++i) {
    if (value(program_.operands()[i]) == decisive) return decisive;
  }
  return decisive ^ 1;
}

}  // namespace gradus::checker
