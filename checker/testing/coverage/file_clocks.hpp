// Where the value of a file's clock still matters.
#pragma once

#include <vector>

#include "gradus/base/budget.hpp"
#include "hierarchy.hpp"
#include "sorted.hpp"

namespace gradus::testgen {

/// By VertexNumber: the clocks of files that a guard may read before they are reset, on some walk
/// from an arrival at the vertex. It is incomplete if the budget runs out.
std::vector<IdSet> liveFileClocks(const Hierarchy& hierarchy, checker::Budget& budget);

}  // namespace gradus::testgen
