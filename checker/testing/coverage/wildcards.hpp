// Which `Box.*` transitions bear on each machine.
#pragma once

#include <vector>

#include "gradus/base/budget.hpp"
#include "hierarchy.hpp"
#include "sorted.hpp"

namespace gradus::testgen {

struct Exposure {
  bool interruptible = false;  ///< In some use, a box around the machine has a `*` transition.
  /// The inputs of those transitions that the machine, or one inside it, also names. The search
  /// asks for the moves on these; all other inputs interrupt it alike, and are searched as one.
  IdSet contested;
};

/// By MachineId. It is incomplete if the budget runs out.
std::vector<Exposure> exposuresOf(const Hierarchy& hierarchy, checker::Budget& budget);

}  // namespace gradus::testgen
