#include "labels.hpp"

#include "gradus/ir/print.hpp"

namespace gradus::exports {

std::string printProps(const ir::Model& model, const std::vector<ir::PropId>& props) {
  std::string names;
  for (const ir::PropId prop : props) {
    names += (names.empty() ? "" : ", ") + ir::printPropName(model.props[prop]);
  }
  return "{" + names + "}";
}

Diagram::Shape shapeOf(const ir::Vertex& vertex) {
  if (vertex.isBox()) return Diagram::Shape::Box;
  if (vertex.isExit) return Diagram::Shape::Exit;
  return vertex.isFinal ? Diagram::Shape::Final : Diagram::Shape::State;
}

}  // namespace gradus::exports
