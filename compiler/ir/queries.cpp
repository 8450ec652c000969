#include "gradus/ir/queries.hpp"

#include <algorithm>
#include <tuple>

#include "gradus/ir/characters.hpp"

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

MachineId findMachine(const Model& model, std::string_view name) {
  for (MachineId id = 0; id < model.machines.size(); ++id) {
    if (sameName(model.machines[id].name, name)) return id;
  }
  return kNone;
}

const Formula& pastDefines(const Model& model, FormulaId formula) {
  while (model.formulas[formula].op == Op::Define) formula = model.formulas[formula].operands[0];
  return model.formulas[formula];
}

bool isSilenced(const Model& model, const Diagnostic& diagnostic) {
  if (diagnostic.severity != Severity::Warning) return false;
  const auto& all = model.suppressions;
  const auto after = std::partition_point(all.begin(), all.end(), [&](const Suppression& allow) {
    return std::tuple(std::string_view(allow.code), allow.declaration.file,
                      allow.declaration.begin) <=
           std::tuple(diagnostic.code, diagnostic.span.file, diagnostic.span.begin);
  });
  return after != all.begin() && after[-1].code == diagnostic.code &&
         after[-1].declaration.contains(diagnostic.span);
}

}  // namespace gradus::ir
