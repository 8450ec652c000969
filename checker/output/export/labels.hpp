// How the parts of a model lookin pictures.
#pragma once

#include <string>
#include <vector>

#include "gradus/ir/model.hpp"
#include "gradus/output/diagram.hpp"

namespace gradus::exports {

/// `Retry(limit)`
std::string titleOf(const ir::Model& model, const ir::Machine& machine);

/// The `enter` and `leave` actions of a vertex, a line each.
std::vector<std::string> actionsOf(const ir::Model& model, const ir::Machine& machine,
                                   const ir::Vertex& vertex);

Diagram::Shape shapeOf(const ir::Vertex& vertex);

}  // namespace gradus::exports
