// The IR as source text that parses again, with ASCII operators.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::ir {

/// The name of a machine, vertex, event, clock or spec: in quotes only if it needs them.
std::string printName(std::string_view name);
/// The name of a proposition, define or value, which also needs quotes if it is a formula keyword.
std::string printPropName(std::string_view name);
/// `2`, `1.5`, `true` or `syn`, without quotes: as it stands in the name `e[syn]`.
std::string nameOfValue(const Model& model, const ValueType& type, const Value& value);
/// The same with quotes where they are needed.
std::string printValue(const Model& model, const ValueType& type, const Value& value);
std::string printDecimal(const Decimal& value);
/// `bool`, `Msg` or `0..N - 1`
std::string printDomain(const Model& model, const Domain& domain);
/// `i in 0..2`
std::string printBinder(const Model& model, BinderId binder);
/// `var fork[N] : bool = false` or `channel link : Msg size 2`
std::string printVariable(const Model& model, VariableId variable);
/// `Retry(N - 1)`: what fills a box.
std::string printFilling(const Model& model, const Vertex& box);
/// Constants, parameters and defines stay names.
std::string printExpr(const Model& model, ExprId expr);
/// `Dinner.seat[i].Ill`, `Try.*` or `Dinner.done`, for a transition of the machine.
std::string printSource(const Model& model, const Machine& machine, const Transition& transition);
std::string printTarget(const Model& model, const Machine& machine, const Transition& transition);
/// `t > 2 & total <= 10.5`, after the condition on data if one is given.
std::string printGuard(const Model& model, const std::vector<Comparison>& guard,
                       ExprId condition = kNone);
/// Those of `emit`, `send`, `do` and `reset` that there are, each with what follows it.
std::vector<std::string> clausesOf(const Model& model, const Effects& effects);
/// Those of `for`, `on`, `receive`, `when`, `after`, `urgent`, the effects and `fair`.
std::vector<std::string> clausesOf(const Model& model, const Transition& transition);
/// The same with spaces between them.
std::string printClauses(const Model& model, const Transition& transition);
/// A define stays a name, and parentheses stand only where they are needed.
std::string printFormula(const Model& model, FormulaId formula);

}  // namespace gradus::ir
