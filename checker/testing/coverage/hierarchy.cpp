#include "hierarchy.hpp"

#include <algorithm>
#include <utility>

#include "gradus/ir/print.hpp"

namespace gradus::testgen {

std::vector<ir::MachineId> machinesUnder(const ir::Model& model, ir::MachineId root) {
  std::vector<ir::MachineId> order;
  std::vector<bool> seen(model.machines.size());
  // Boxes are taken last to first, so that the reversed order follows the source.
  std::vector<std::pair<ir::MachineId, std::size_t>> stack = {
      {root, model.machines[root].vertices.size()}};
  while (!stack.empty()) {
    auto& [machine, left] = stack.back();
    if (left == 0) {
      order.push_back(machine);
      stack.pop_back();
      continue;
    }
    const ir::Vertex& vertex = model.machines[machine].vertices[--left];
    if (!vertex.isBox() || seen[vertex.machine]) continue;
    seen[vertex.machine] = true;
    stack.emplace_back(vertex.machine, model.machines[vertex.machine].vertices.size());
  }
  std::reverse(order.begin(), order.end());
  return order;
}

UnfoldedSize unfoldedSize(const ir::Model& model, ir::MachineId root) {
  std::vector<ir::MachineId> machines = machinesUnder(model, root);
  std::reverse(machines.begin(), machines.end());
  std::vector<UnfoldedSize> sizes(model.machines.size());
  for (const ir::MachineId id : machines) {
    const ir::Machine& machine = model.machines[id];
    UnfoldedSize& size = sizes[id];
    size = {machine.vertices.size(), machine.transitions.size()};
    for (const ir::Vertex& vertex : machine.vertices) {
      if (!vertex.isBox()) continue;
      size.vertices += sizes[vertex.machine].vertices;
      size.transitions += sizes[vertex.machine].transitions;
    }
  }
  return sizes[root];
}

Hierarchy::Hierarchy(checker::System system, bool perInstance)
    : system_(std::move(system)),
      perInstance_(perInstance),
      machines_(machinesUnder(model(), system_.program()[system_.root()].machine)) {
  std::vector<PartId> partOfMachine(model().machines.size());
  if (perInstance) {
    addPart(machines_.front(), ir::kNone);
  } else {
    for (const ir::MachineId machine : machines_) {
      partOfMachine[machine] = static_cast<PartId>(parts_.size());
      addPart(machine, ir::kNone);
    }
  }
  for (VertexNumber number = 0; number < inner_.size(); ++number) {
    const ir::Vertex& box = vertex(number);
    if (!box.isBox()) continue;
    inner_[number] = perInstance ? static_cast<PartId>(parts_.size()) : partOfMachine[box.machine];
    if (perInstance) addPart(box.machine, number);
  }
}

void Hierarchy::addPart(ir::MachineId machine, VertexNumber box) {
  const auto part = static_cast<PartId>(parts_.size());
  parts_.push_back({machine, box, static_cast<VertexNumber>(vertexCount()),
                    static_cast<TransitionNumber>(transitionCount())});
  inner_.resize(inner_.size() + machineOf(part).vertices.size(), ir::kNone);
  vertexParts_.resize(inner_.size(), part);
  transitionParts_.resize(transitionCount() + machineOf(part).transitions.size(), part);
}

const ir::Vertex& Hierarchy::vertex(VertexNumber number) const {
  const PartId part = vertexParts_[number];
  return machineOf(part).vertices[number - parts_[part].firstVertex];
}

const ir::Transition& Hierarchy::transition(TransitionNumber number) const {
  const PartId part = transitionParts_[number];
  return machineOf(part).transitions[number - parts_[part].firstTransition];
}

VertexNumber Hierarchy::targetOf(TransitionNumber number) const {
  return parts_[transitionParts_[number]].firstVertex + transition(number).target;
}

std::string Hierarchy::printPath(VertexNumber number) const {
  constexpr std::size_t kMostNames = 40;
  std::string path = ir::printName(vertex(number).name);
  for (std::size_t names = 1; (number = parts_[vertexParts_[number]].box) != ir::kNone; ++names) {
    if (names == kMostNames) return "(...)." + path;
    path.insert(0, ir::printName(vertex(number).name) + ".");
  }
  return path;
}

std::string Hierarchy::printVertex(VertexNumber number) const {
  if (perInstance_) return printPath(number);
  return ir::printName(machineOf(vertexParts_[number]).name) +
         "::" + ir::printName(vertex(number).name);
}

std::string Hierarchy::printTransition(TransitionNumber number) const {
  const PartId part = transitionParts_[number];
  const ir::Machine& machine = machineOf(part);
  const ir::Transition& t = transition(number);
  std::string text = ir::printName(machineOf(perInstance_ ? 0 : part).name);
  if (parts_[part].box != ir::kNone) text += "." + printPath(parts_[part].box);
  const ir::Vertex& source = machine.vertices[t.source];
  text += ": " + ir::printName(source.name);
  if (t.kind == ir::SourceKind::Anywhere) text += ".*";
  if (t.kind == ir::SourceKind::Exit) {
    text += "." + ir::printName(model().machines[source.machine].vertices[t.exit].name);
  }
  text += " -> " + ir::printName(machine.vertices[t.target].name);
  if (t.event != ir::kNone) text += " on " + ir::printName(model().events[t.event]);
  if (!t.guard.empty()) text += " when " + ir::printGuard(model(), t.guard);
  return text;
}

}  // namespace gradus::testgen
