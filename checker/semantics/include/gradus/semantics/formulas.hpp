// What every reader of formulas needs: their parts, and the meaning of the connectives.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::checker {

/// A formula and all within it, each once, operands first.
std::vector<ir::FormulaId> subformulas(const ir::Model& model, ir::FormulaId formula);

/// For a define or a connective, given `holds(operand)`, which it asks only as far as it must.
/// False for any other operator.
template <class Operand, class Holds>
bool valueOfConnective(ir::Op op, std::span<const Operand> operands, const Holds& holds) {
  switch (op) {
    case ir::Op::Define:
      return holds(operands[0]);
    case ir::Op::Not:
      return !holds(operands[0]);
    case ir::Op::And:
      return std::all_of(operands.begin(), operands.end(), holds);
    case ir::Op::Or:
      return std::any_of(operands.begin(), operands.end(), holds);
    case ir::Op::Implies:
      return !std::all_of(operands.begin(), operands.end() - 1, holds) || holds(operands.back());
    case ir::Op::Iff:
      return (operands.size() - std::count_if(operands.begin(), operands.end(), holds)) % 2 == 0;
    default:
      return false;
  }
}

}  // namespace gradus::checker
