#include "hierarchy.hpp"

#include <algorithm>
#include <utility>

#include "gradus/ir/print.hpp"

namespace gradus::testgen {
namespace {

/// The machines that `root` uses, itself included, each before those that it uses.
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

bool isPlainMachine(const ir::Machine& machine) {
  const auto isRich = [](const ir::Transition& t) {
    return !t.through.empty() || !t.into.empty() || !t.binders.empty() || t.isUrgent ||
           t.eventIndex != ir::kNone || t.condition != ir::kNone || t.earliest != ir::kNone;
  };
  const auto resets = [](const ir::Action& action) { return !action.resets.empty(); };
  return !machine.isParallel && machine.parameters.empty() &&
         !machine.vertices[machine.entry].isBox() &&
         std::none_of(machine.transitions.begin(), machine.transitions.end(), isRich) &&
         std::none_of(machine.actions.begin(), machine.actions.end(), resets);
}

}  // namespace

UnfoldedSize unfoldedSize(const checker::System& system) {
  const checker::Program& program = system.program();
  std::vector<UnfoldedSize> sizes(std::size_t{system.root()} + 1);
  for (checker::InstanceId id = 0; id < sizes.size(); ++id) {
    UnfoldedSize& size = sizes[id];
    size = {program[id].vertices.size(), program.definitionOf(id).transitions.size()};
    for (const checker::Vertex& vertex : program[id].vertices) {
      if (!vertex.isBox()) continue;
      size.vertices += sizes[vertex.inner].vertices;
      size.transitions += sizes[vertex.inner].transitions;
    }
  }
  return sizes.back();
}

Hierarchy::Hierarchy(checker::System system, bool perInstance)
    : system_(std::move(system)),
      perInstance_(perInstance),
      machines_(machinesUnder(model(), program()[system_.root()].machine)) {
  isPlain_ = !program().hasVariables() &&
             std::all_of(machines_.begin(), machines_.end(),
                         [this](ir::MachineId id) { return isPlainMachine(model().machines[id]); });
  perInstance ? addCopies() : addMachines();
}

void Hierarchy::addCopies() {
  addPart(machines_.front(), system_.root(), ir::kNone);
  for (PartId part = 0; part < parts_.size(); ++part) {
    const Use use = uses_.emplace_back(Use{part, parts_[part].instance});
    const std::vector<checker::Vertex>& vertices = program()[use.instance].vertices;
    for (checker::VertexId box = 0; box < vertices.size(); ++box) {
      if (!vertices[box].isBox()) continue;
      inner_[numberOf(use, box)] = static_cast<PartId>(parts_.size());
      addPart(program()[vertices[box].inner].machine, vertices[box].inner, numberOf(use, box));
    }
  }
}

void Hierarchy::addMachines() {
  partOfMachine_.resize(model().machines.size());
  for (const ir::MachineId machine : machines_) {
    partOfMachine_[machine] = static_cast<PartId>(parts_.size());
    addPart(machine, ir::kNone, ir::kNone);
  }
  for (VertexNumber number = 0; number < inner_.size(); ++number) {
    if (vertex(number).isBox()) inner_[number] = partOfMachine_[vertex(number).machine];
  }
  std::vector<bool> isUsed(std::size_t{system_.root()} + 1);
  isUsed.back() = true;
  for (checker::InstanceId id = system_.root() + 1; id-- > 0;) {
    if (!isUsed[id]) continue;
    uses_.push_back({partOfMachine_[program()[id].machine], id});
    for (const checker::Vertex& box : program()[id].vertices) {
      if (box.isBox()) isUsed[box.inner] = true;
    }
  }
  std::stable_sort(uses_.begin(), uses_.end(),
                   [](const Use& a, const Use& b) { return a.part < b.part; });
}

void Hierarchy::addPart(ir::MachineId machine, checker::InstanceId instance, VertexNumber box) {
  const auto part = static_cast<PartId>(parts_.size());
  parts_.push_back({machine, instance, box, static_cast<VertexNumber>(vertexCount()),
                    static_cast<TransitionNumber>(transitionCount())});
  const std::size_t vertices =
      perInstance_ ? program()[instance].vertices.size() : machineOf(part).vertices.size();
  inner_.resize(inner_.size() + vertices, ir::kNone);
  vertexParts_.resize(inner_.size(), part);
  transitionParts_.resize(transitionCount() + machineOf(part).transitions.size(), part);
}

Hierarchy::Use Hierarchy::useOf(const checker::State& state, const checker::Copy& copy) const {
  if (!perInstance_) return {partOfMachine_[program()[copy.instance].machine], copy.instance};
  Use use = uses_.front();
  for (const checker::VertexId box : system_.placeOf(state, copy)) use = inner(use, box);
  return use;
}

std::vector<VertexNumber> Hierarchy::activeWithin(const checker::State& state,
                                                  const checker::Copy& copy) const {
  std::vector<VertexNumber> active;
  std::vector<Use> path = {useOf(state, copy)};
  const auto visit = [&](const checker::Copy& owner, checker::VertexId id) {
    path.resize(owner.depth - copy.depth + 1);
    active.push_back(numberOf(path.back(), id));
    path.push_back(inner(path.back(), id));
    return true;
  };
  checker::Layout(program()).forActive(state, copy, visit);
  return active;
}

const ir::Vertex& Hierarchy::vertex(VertexNumber number) const {
  const Part& part = parts_[vertexParts_[number]];
  return perInstance_ ? program().definitionOf(part.instance, number - part.firstVertex)
                      : model().machines[part.machine].vertices[number - part.firstVertex];
}

const ir::Transition& Hierarchy::transition(TransitionNumber number) const {
  const PartId part = transitionParts_[number];
  return machineOf(part).transitions[number - parts_[part].firstTransition];
}

std::string Hierarchy::printPath(VertexNumber number) const {
  constexpr std::size_t kMostNames = 40;
  const auto print = [this](VertexNumber own) {
    const Part& part = parts_[vertexParts_[own]];
    return program().print(part.instance, own - part.firstVertex);
  };
  std::string path = print(number);
  for (std::size_t names = 1; (number = parts_[vertexParts_[number]].box) != ir::kNone; ++names) {
    if (names == kMostNames) return "(...)." + path;
    path.insert(0, print(number) + ".");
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
  text +=
      ": " + ir::printSource(model(), machine, t) + " -> " + ir::printTarget(model(), machine, t);
  // The clauses that say when it is taken come first.
  std::vector<std::string> clauses = ir::clausesOf(model(), t);
  clauses.resize(clauses.size() - (t.isFair ? 1 : 0) -
                 ir::clausesOf(model(), static_cast<const ir::Effects&>(t)).size());
  for (const std::string& clause : clauses) text += " " + clause;
  return text;
}

}  // namespace gradus::testgen
