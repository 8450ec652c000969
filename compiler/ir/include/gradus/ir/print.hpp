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
/// `t > 2 & total <= 10.5`
std::string printGuard(const Model& model, const std::vector<Comparison>& guard);
/// Those of `on e`, `when t > 2`, `emit a, b` and `reset t` that the transition has.
std::vector<std::string> clausesOf(const Model& model, const Transition& transition);
/// The same with spaces between them.
std::string printClauses(const Model& model, const Transition& transition);
/// A define stays a name, and parentheses stand only where they are needed.
std::string printFormula(const Model& model, FormulaId formula);

}  // namespace gradus::ir
