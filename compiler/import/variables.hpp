// Turning the guards and actions of GraphWalker's models into variables, conditions and
// assignments.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "statechart.hpp"

namespace gradus::importer {

/// The code of a model, a vertex or an edge.
struct Script {
  std::size_t model = 0;  ///< Each has variables of its own.
  std::size_t line = 0;
  std::string guard;
  Texts actions;
  VertexId vertex = kNone;
  std::size_t transition = SIZE_MAX;  ///< With neither, it runs before the model starts.
  bool isStart = false;               ///< It is that of the first edge or vertex.
};

/// A variable is kept if it only ever gets whole numbers, or only truth values, from such others.
/// Code that uses any other is listed as not translated.
void translateScripts(Statechart& chart, const std::vector<Script>& scripts);

}  // namespace gradus::importer
