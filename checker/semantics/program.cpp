// The names in a program.
#include "gradus/semantics/program.hpp"

#include <algorithm>
#include <charconv>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"
#include "tables.hpp"

namespace gradus::checker {

std::optional<std::int64_t> indexIn(const ir::Model& model, std::string_view name,
                                    std::string_view base, const ir::ValueType& type) {
  if (name.size() < base.size() + 3 || !name.starts_with(base) || name[base.size()] != '[' ||
      name.back() != ']') {
    return std::nullopt;
  }
  const std::string_view text = name.substr(base.size() + 1, name.size() - base.size() - 2);
  std::int64_t first = 0;
  std::int64_t last = 1;
  if (type.kind == ir::ValueKind::Enum) {
    last = static_cast<std::int64_t>(model.enums[type.enumeration].members.size()) - 1;
  } else if (type.kind != ir::ValueKind::Bool) {
    std::from_chars(text.data(), text.data() + text.size(), first);
    last = first;
  }
  for (std::int64_t value = first;; ++value) {
    if (ir::sameName(ir::nameOfValue(model, type, {value}), text)) return value;
    if (value >= last) return std::nullopt;
  }
}

EventId Program::Tables::find(const ir::Model& model, const std::string& name) {
  if (events.empty()) {
    for (EventId id = 0; id < model.events.size(); ++id) {
      events.emplace(ir::normalized(model.events[id]), id);
    }
  }
  const auto found = events.find(ir::normalized(name));
  return found == events.end() ? ir::kNone : found->second;
}

EventId Program::Tables::intern(const ir::Model& model, std::string name, std::string printed) {
  if (const EventId known = find(model, name); known != ir::kNone) return known;
  const auto id = static_cast<EventId>(model.events.size() + indexedEvents.size());
  events.emplace(ir::normalized(name), id);
  indexedEvents.push_back({std::move(name), std::move(printed)});
  return id;
}

InstanceId Program::rootOf(const ir::Spec& spec) const {
  if (spec.arguments.empty()) return plain_[spec.root];
  const auto root =
      std::find_if(tables_->rootOfSpec.begin(), tables_->rootOfSpec.end(), [&](InstanceId id) {
        return instances_[id].machine == spec.root && instances_[id].arguments == spec.arguments;
      });
  return *root;
}

const DataAtom& Program::atomOf(InstanceId root, ir::ExprId expression) const {
  return tables_->atoms.at({root, expression});
}

std::uint32_t Program::bitObserving(const ir::Formula& atom) const {
  const EventId event = findEvent(atom.path[0]);
  return atom.op == ir::Op::On ? bitOfInput(event) : bitOfOutput(event);
}

std::string Program::printInstance(InstanceId id) const {
  const ir::Machine& machine = definitionOf(id);
  std::string text = ir::printName(machine.name);
  for (std::size_t i = 0; i < machine.parameters.size(); ++i) {
    text += i == 0 ? "(" : ", ";
    text += ir::printValue(*model_, model_->parameters[machine.parameters[i]].type,
                           instances_[id].arguments[i]);
  }
  return machine.parameters.empty() ? text : text + ")";
}

std::string Program::nameOf(InstanceId id, VertexId vertex) const {
  const ir::Vertex& definition = definitionOf(id, vertex);
  if (definition.binder == ir::kNone) return definition.name;
  const ir::ValueType& type = model_->binders[definition.binder].domain.type;
  return definition.name + '[' + ir::nameOfValue(*model_, type, {instances_[id].indexes[vertex]}) +
         ']';
}

std::string Program::print(InstanceId id, VertexId vertex) const {
  const ir::Vertex& definition = definitionOf(id, vertex);
  std::string name = ir::printName(definition.name);
  if (definition.binder == ir::kNone) return name;
  const ir::ValueType& type = model_->binders[definition.binder].domain.type;
  return name + '[' + ir::printValue(*model_, type, {instances_[id].indexes[vertex]}) + ']';
}

VertexId Program::findVertex(InstanceId id, std::string_view name) const {
  constexpr VertexId kSearchedInTurn = 64;
  const auto count = static_cast<VertexId>(instances_[id].vertices.size());
  for (VertexId vertex = 0; vertex < std::min(count, kSearchedInTurn); ++vertex) {
    if (ir::sameName(nameOf(id, vertex), name)) return vertex;
  }
  const std::lock_guard lock(tables_->mutex);
  auto& rest = tables_->vertices[id];
  if (rest.empty() && count > kSearchedInTurn) {
    rest.reserve(count);
    for (VertexId v = kSearchedInTurn; v < count; ++v)
      rest.emplace(ir::normalized(nameOf(id, v)), v);
  }
  const auto found = rest.find(ir::normalized(name));
  return found == rest.end() ? ir::kNone : found->second;
}

const std::string& Program::nameOf(EventId event) const {
  if (event < model_->events.size()) return model_->events[event];
  const std::lock_guard lock(tables_->mutex);
  return tables_->indexedEvents[event - model_->events.size()].name;
}

std::string Program::print(EventId event) const {
  if (event < model_->events.size()) return ir::printName(model_->events[event]);
  const std::lock_guard lock(tables_->mutex);
  return tables_->indexedEvents[event - model_->events.size()].printed;
}

EventId Program::indexed(ir::EventId base, const ir::ValueType& type, std::int64_t index) const {
  const std::string& name = model_->events[base];
  const std::lock_guard lock(tables_->mutex);
  return tables_->intern(*model_, name + '[' + ir::nameOfValue(*model_, type, {index}) + ']',
                         ir::printName(name) + '[' + ir::printValue(*model_, type, {index}) + ']');
}

EventId Program::findEvent(std::string_view name) const {
  {
    const std::lock_guard lock(tables_->mutex);
    if (const EventId id = tables_->find(*model_, std::string(name)); id != ir::kNone) return id;
  }
  for (const auto& [base, type] : tables_->families) {
    const auto index =
        indexIn(*model_, ir::normalized(name), ir::normalized(model_->events[base]), type);
    if (index) return indexed(base, type, *index);
  }
  return ir::kNone;
}

std::string Program::nameOfCell(VariableId id, std::uint32_t cell) const {
  const std::string& name = model_->variables[variables_[id].definition].name;
  return variables_[id].isArray ? name + '[' + std::to_string(cell) + ']' : name;
}

ir::ClockId Program::definitionOfClock(InstanceId id, ClockId clock) const {
  if (clock < fileClocks()) return fileClocks_[clock];
  if (clock == instances_[id].timer) return ir::kNone;
  return definitionOf(id).clocks[clock - instances_[id].firstOwnClock];
}

}  // namespace gradus::checker
