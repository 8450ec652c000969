#include "labels.hpp"

#include <fmt/format.h>

#include <utility>

#include "gradus/ir/print.hpp"

namespace gradus::exports {

std::string titleOf(const ir::Model& model, const ir::Machine& machine) {
  std::string title = ir::printName(machine.name);
  for (std::size_t i = 0; i < machine.parameters.size(); ++i) {
    title +=
        (i == 0 ? "(" : ", ") + ir::printPropName(model.parameters[machine.parameters[i]].name);
  }
  return machine.parameters.empty() ? title : title + ")";
}

std::vector<std::string> actionsOf(const ir::Model& model, const ir::Machine& machine,
                                   const ir::Vertex& vertex) {
  std::vector<std::string> lines;
  for (const auto& [keyword, action] :
       {std::pair("enter", vertex.enter), std::pair("leave", vertex.leave)}) {
    if (action == ir::kNone) continue;
    lines.push_back(fmt::format("{}: {}", keyword,
                                fmt::join(ir::clausesOf(model, machine.actions[action]), " ")));
  }
  return lines;
}

Diagram::Shape shapeOf(const ir::Vertex& vertex) {
  if (vertex.isBox()) return Diagram::Shape::Box;
  if (vertex.isExit) return Diagram::Shape::Exit;
  return vertex.isFinal ? Diagram::Shape::Final : Diagram::Shape::State;
}

}  // namespace gradus::exports
