// How the parts of a model look, in pictures and in the simulator.
#pragma once

#include <string>
#include <vector>

#include "gradus/export/diagram.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::exports {

/// Those of `on e`, `when t > 2`, `emit a, b` and `reset t` that the transition has.
std::vector<std::string> clausesOf(const ir::Model& model, const ir::Transition& transition);

/// `{p, q}`
std::string printProps(const ir::Model& model, const std::vector<ir::PropId>& props);

Diagram::Shape shapeOf(const ir::Vertex& vertex);

}  // namespace gradus::exports
