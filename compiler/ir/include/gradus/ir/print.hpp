// The IR as source text that parses again, with ASCII operators.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::ir {

/// The name of a machine, vertex, event, clock or spec: in quotes only if it needs them.
std::string printName(std::string_view name);
/// The name of a proposition or define, which also needs quotes if it is a formula keyword.
std::string printPropName(std::string_view name);
std::string printDecimal(const Decimal& value);
/// `t > 2 & total <= 10.5`
std::string printGuard(const Model& model, const std::vector<Comparison>& guard);
/// A define stays a name, and parentheses stand only where they are needed.
std::string printFormula(const Model& model, FormulaId formula);

}  // namespace gradus::ir
