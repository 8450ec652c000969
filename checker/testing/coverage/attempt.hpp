// Making a test of a walk, or saying why there is none.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <string>
#include <tuple>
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

/// Turns the walks of a hierarchy's graphs into steps. Tests share long beginnings, so it remembers
/// the moves that it has worked out.
class Walker {
 public:
  /// Both must outlive it.
  Walker(const checker::ClockSpace& space, const Hierarchy& hierarchy)
      : space_(space), hierarchy_(hierarchy) {}

  /// As attemptWalk.
  checker::Schedule attempt(const Graph& graph, const Walk& walk, checker::Budget& budget);

 private:
  /// A state, and the `transition` and the `move` of an edge.
  using Key = std::tuple<checker::State, TransitionNumber, std::uint32_t>;

  const checker::Move& moveFor(const checker::State& state, const Graph::Edge& edge,
                               checker::Budget& budget);

  const checker::ClockSpace& space_;
  const Hierarchy& hierarchy_;
  boost::unordered_flat_map<Key, checker::Move> moves_;
};

/// "needs at least 2,500 steps; the limit is 2,000"
std::string describeExcess(const checker::Natural& length, std::size_t maxLength);

}  // namespace gradus::testgen
