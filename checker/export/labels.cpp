#include "labels.hpp"

#include "gradus/ir/print.hpp"

namespace gradus::exports {
namespace {

template <class Print>
std::string listIds(const std::vector<std::uint32_t>& ids, Print print) {
  std::string text;
  for (const std::uint32_t id : ids) text += (text.empty() ? "" : ", ") + print(id);
  return text;
}

}  // namespace

std::vector<std::string> clausesOf(const ir::Model& model, const ir::Transition& transition) {
  const auto event = [&](ir::EventId id) { return ir::printName(model.events[id]); };
  const auto clock = [&](ir::ClockId id) { return ir::printName(model.clocks[id].name); };
  std::vector<std::string> clauses;
  if (transition.event != ir::kNone) clauses.push_back("on " + event(transition.event));
  if (!transition.guard.empty())
    clauses.push_back("when " + ir::printGuard(model, transition.guard));
  if (!transition.emits.empty()) clauses.push_back("emit " + listIds(transition.emits, event));
  if (!transition.resets.empty()) clauses.push_back("reset " + listIds(transition.resets, clock));
  return clauses;
}

std::string printProps(const ir::Model& model, const std::vector<ir::PropId>& props) {
  const auto prop = [&](ir::PropId id) { return ir::printPropName(model.props[id]); };
  return "{" + listIds(props, prop) + "}";
}

Diagram::Shape shapeOf(const ir::Vertex& vertex) {
  if (vertex.isBox()) return Diagram::Shape::Box;
  if (vertex.isExit) return Diagram::Shape::Exit;
  return vertex.isFinal ? Diagram::Shape::Final : Diagram::Shape::State;
}

}  // namespace gradus::exports
