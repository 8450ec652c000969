// How the parts of a model lookin pictures.
#pragma once

#include "gradus/ir/model.hpp"
#include "gradus/output/diagram.hpp"

namespace gradus::exports {

Diagram::Shape shapeOf(const ir::Vertex& vertex);

}  // namespace gradus::exports
