// What a front end can see of a state.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gradus/semantics/program.hpp"

namespace gradus::checker {

/// A vertex by its path: the boxes from the root down, then the vertex itself.
using Place = std::vector<VertexId>;

/// A vertex as it is declared.
struct Site {
  ir::MachineId machine = ir::kNone;
  ir::VertexId vertex = ir::kNone;

  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  friend auto operator<=>(const Site&, const Site&) = default;
};

struct StateView {
  std::vector<Place> active;  ///< The active nodes, in order of declaration. Never empty.
  Place common;               ///< What their paths have in common: with one, all of it.
};

}  // namespace gradus::checker
