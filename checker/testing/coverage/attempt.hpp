// Making a test of a walk, or saying why there is none.
#pragma once

#include <string>
#include <vector>

#include "gradus/clocks/clock_space.hpp"
#include "gradus/clocks/timing.hpp"
#include "gradus/testing/suite.hpp"
#include "graph.hpp"

namespace gradus::testgen {

/// As checker::scheduleWalk, but it has no steps unless the walk can be timed.
checker::Schedule attemptWalk(const checker::ClockSpace& space,
                              const std::vector<checker::State>& walk,
                              const std::vector<checker::Step>& fixed, checker::Budget& budget);

/// The same for a walk of a graph that was searched on this hierarchy.
checker::Schedule attemptWalk(const checker::ClockSpace& space, const Hierarchy& hierarchy,
                              const Graph& graph, const Walk& walk, checker::Budget& budget);

/// "needs at least 2,500 steps; the limit is 2,000"
std::string describeExcess(const checker::Natural& length, std::size_t maxLength);

}  // namespace gradus::testgen
