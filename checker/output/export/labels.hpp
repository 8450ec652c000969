// How the parts of a model look, in pictures and in the simulator.
#pragma once

#include <string>
#include <vector>

#include "gradus/output/diagram.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::exports {

/// `{p, q}`
std::string printProps(const ir::Model& model, const std::vector<ir::PropId>& props);

Diagram::Shape shapeOf(const ir::Vertex& vertex);

}  // namespace gradus::exports
