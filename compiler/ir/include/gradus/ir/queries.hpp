// Small questions about a model that several layers ask.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "gradus/ir/diagnostic.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::ir {

/// The machines of the main file that no box uses, in source order.
std::vector<MachineId> topMachines(const Model& model);

/// The first machine of this name, or kNone.
MachineId findMachine(const Model& model, std::string_view name);

/// The `const` of this name, or kNone.
ConstantId findConstant(const Model& model, std::string_view name);

/// Every vertex that the source names, an exit too.
std::vector<PathStep> sourcePath(const Model& model, MachineId machine,
                                 const Transition& transition);
std::vector<PathStep> targetPath(MachineId machine, const Transition& transition);

/// Which of the four timed forms a formula has, if a missing `within` is overlooked.
std::optional<TimedShape> timedShapeOf(const Model& model, FormulaId formula);

/// The formula that `formula` stands for: itself, unless it is the use of a define.
const Formula& pastDefines(const Model& model, FormulaId formula);

/// Whether an `allow` comment covers this warning.
bool isSilenced(const Model& model, const Diagnostic& diagnostic);

}  // namespace gradus::ir
