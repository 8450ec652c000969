// Making a test of a walk, or saying why there is none.
#pragma once

#include <string>
#include <vector>

#include "gradus/clocks/timing.hpp"
#include "gradus/testing/suite.hpp"
#include "graph.hpp"

namespace gradus::testgen {

struct Attempt {
  checker::Feasibility feasibility = checker::Feasibility::Unknown;
  std::vector<checker::Step> steps;          ///< Empty unless the walk can be timed.
  std::vector<checker::Conflict> conflicts;  ///< If it is infeasible.
};

/// The walk and `fixed` are as for checker::scheduleWalk.
Attempt attemptWalk(const checker::Stepper& stepper, std::vector<checker::State> walk,
                    const std::vector<checker::TimedStep>& fixed, checker::Budget& budget);

/// The same for a walk of a graph that was searched on this hierarchy.
Attempt attemptWalk(const Hierarchy& hierarchy, const Graph& graph, const Walk& walk,
                    checker::Budget& budget);

/// "needs at least 2,500 steps; the limit is 2,000"
std::string describeExcess(const checker::Natural& length, std::size_t maxLength);

}  // namespace gradus::testgen
