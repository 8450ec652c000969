#include "labels.hpp"

namespace gradus::exports {

Diagram::Shape shapeOf(const ir::Vertex& vertex) {
  if (vertex.isBox()) return Diagram::Shape::Box;
  if (vertex.isExit) return Diagram::Shape::Exit;
  return vertex.isFinal ? Diagram::Shape::Final : Diagram::Shape::State;
}

}  // namespace gradus::exports
