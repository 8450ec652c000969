// The machines below a root, sorted into levels.
#pragma once

#include <cstdint>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::exports {

/// A machine's level is the greatest depth at which it occurs. A box therefore leads to a later
/// level, and a state has at most one vertex in each.
struct Levels {
  Levels(const ir::Model& model, ir::MachineId root);

  std::vector<std::vector<ir::MachineId>> machines;  ///< By level; the root is alone in the first.
  std::vector<std::uint32_t> of;                     ///< By machine; kNone if it does not occur.
};

}  // namespace gradus::exports
