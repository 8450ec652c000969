#include "gradus/ir/queries.hpp"

#include <algorithm>

namespace gradus::ir {

std::vector<MachineId> topMachines(const Model& model) {
  std::vector<bool> used(model.machines.size());
  for (const Machine& machine : model.machines) {
    for (const Vertex& vertex : machine.vertices) {
      if (vertex.isBox()) used[vertex.machine] = true;
    }
  }
  std::vector<MachineId> tops;
  for (MachineId id = 0; id < model.machines.size(); ++id) {
    if (!used[id] && model.machines[id].span.file == 0) tops.push_back(id);
  }
  return tops;
}

const Formula& pastDefines(const Model& model, FormulaId formula) {
  while (model.formulas[formula].op == Op::Define) formula = model.formulas[formula].operands[0];
  return model.formulas[formula];
}

bool isSilenced(const Model& model, const Diagnostic& diagnostic) {
  return diagnostic.severity == Severity::Warning &&
         std::any_of(model.suppressions.begin(), model.suppressions.end(), [&](const auto& allow) {
           return allow.declaration.contains(diagnostic.span) && allow.code == diagnostic.code;
         });
}

}  // namespace gradus::ir
