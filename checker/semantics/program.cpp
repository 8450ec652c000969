#include "gradus/semantics/program.hpp"

#include <algorithm>

#include "gradus/ir/print.hpp"
#include "tables.hpp"

namespace gradus::checker {

InstanceId Program::rootOf(const ir::Spec& spec) const { return plain_[spec.root]; }

std::string Program::nameOf(InstanceId id, VertexId vertex) const {
  return definitionOf(id, vertex).name;
}

std::string Program::print(InstanceId id, VertexId vertex) const {
  return ir::printName(definitionOf(id, vertex).name);
}

VertexId Program::findVertex(InstanceId id, std::string_view name) const {
  constexpr VertexId kSearchedInTurn = 64;
  const auto count = static_cast<VertexId>(instances_[id].vertices.size());
  for (VertexId vertex = 0; vertex < std::min(count, kSearchedInTurn); ++vertex) {
    if (nameOf(id, vertex) == name) return vertex;
  }
  const std::lock_guard lock(tables_->mutex);
  auto& rest = tables_->vertices[id];
  if (rest.empty() && count > kSearchedInTurn) {
    rest.reserve(count);
    for (VertexId v = kSearchedInTurn; v < count; ++v) rest.emplace(nameOf(id, v), v);
  }
  const auto found = rest.find(std::string(name));
  return found == rest.end() ? ir::kNone : found->second;
}

const std::string& Program::nameOf(EventId event) const { return model_->events[event]; }

std::string Program::print(EventId event) const { return ir::printName(nameOf(event)); }

EventId Program::findEvent(std::string_view name) const {
  const std::lock_guard lock(tables_->mutex);
  auto& events = tables_->events;
  if (events.empty()) {
    for (EventId id = 0; id < model_->events.size(); ++id) events.emplace(model_->events[id], id);
  }
  const auto found = events.find(name);
  return found == events.end() ? ir::kNone : found->second;
}

ir::ClockId Program::definitionOfClock(InstanceId id, ClockId clock) const {
  if (clock < fileClocks()) return fileClocks_[clock];
  return definitionOf(id).clocks[clock - instances_[id].firstOwnClock];
}

}  // namespace gradus::checker
