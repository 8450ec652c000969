#include "gradus/ir/queries.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_set>

#include "gradus/ir/characters.hpp"

namespace gradus::ir {
namespace {

/// What a formula holds, through defines too.
struct Contents {
  bool hasTemporal = false;
  bool readsClocks = false;  ///< `deadlock` does, in a timed spec.
};

Contents contentsOf(const Model& model, FormulaId top) {
  Contents contents;
  std::vector<FormulaId> pending = {top};
  std::unordered_set<FormulaId> bodies;
  while (!pending.empty()) {
    const Formula& formula = model.formulas[pending.back()];
    pending.pop_back();
    contents.hasTemporal |= formula.isQuantified();
    contents.readsClocks |= formula.op == Op::Clock || formula.op == Op::Deadlock;
    if (formula.op == Op::Define && !bodies.insert(formula.operands[0]).second) continue;
    pending.insert(pending.end(), formula.operands.begin(), formula.operands.end());
  }
  return contents;
}

bool isUngraded(const Formula& formula, Op op, Temporal temporal) {
  return formula.op == op && formula.temporal == temporal && formula.grade == 0;
}

}  // namespace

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

ConstantId findConstant(const Model& model, std::string_view name) {
  for (ConstantId id = 0; id < model.constants.size(); ++id) {
    const Constant& constant = model.constants[id];
    if (constant.type.kind != ValueKind::Enum && sameName(constant.name, name)) return id;
  }
  return kNone;
}

std::vector<PathStep> sourcePath(const Model& model, MachineId machine,
                                 const Transition& transition) {
  std::vector<PathStep> path = {{transition.source, kNone, machine}};
  path.insert(path.end(), transition.through.begin(), transition.through.end());
  if (transition.exit != kNone) {
    const Vertex& box = model.machines[path.back().machine].vertices[path.back().vertex];
    path.push_back({transition.exit, kNone, box.machine});
  }
  return path;
}

std::vector<PathStep> targetPath(MachineId machine, const Transition& transition) {
  std::vector<PathStep> path = {{transition.target, kNone, machine}};
  path.insert(path.end(), transition.into.begin(), transition.into.end());
  return path;
}

std::optional<TimedShape> timedShapeOf(const Model& model, FormulaId formula) {
  const auto isUntimed = [&](FormulaId id) {
    const Contents contents = contentsOf(model, id);
    return !contents.hasTemporal && !contents.readsClocks;
  };
  const auto isDeadline = [&](const Formula& inner) {
    return isUngraded(inner, Op::All, Temporal::Finally) && isUntimed(inner.operands[0]);
  };
  const Formula& top = pastDefines(model, formula);
  if (isDeadline(top)) return TimedShape{TimedForm::Deadline, kNone, top.operands[0], top.within};
  const bool always = isUngraded(top, Op::All, Temporal::Globally);
  if (top.within || !(always || isUngraded(top, Op::Exists, Temporal::Finally)))
    return std::nullopt;
  if (!contentsOf(model, top.operands[0]).hasTemporal) {
    return TimedShape{always ? TimedForm::Invariant : TimedForm::Reachable, kNone, top.operands[0]};
  }
  const Formula& body = pastDefines(model, top.operands[0]);
  if (!always || body.op != Op::Implies || body.operands.size() != 2) return std::nullopt;
  const Formula& response = pastDefines(model, body.operands[1]);
  if (!isDeadline(response) || !isUntimed(body.operands[0])) return std::nullopt;
  return TimedShape{TimedForm::Response, body.operands[0], response.operands[0], response.within};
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
