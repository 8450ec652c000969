// Loops that stop time for ever.
//
// An `after` that is taken again and again in no time must end at 0, since its timer restarts in
// each lap. So such a loop has only instant transitions: `urgent` ones, and `after 0`.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <optional>
#include <vector>

#include "timed/zone_graph.hpp"

namespace gradus::checker {

/// Whether the instant transitions of some machine within the root form a cycle. Without one, time
/// cannot stop.
bool mayStopTime(const System& system);

/// The `time-stops` warning, for a lasso whose loop stops time.
ir::Diagnostic warningOfTimeStop(const Trace& lasso);

/// A depth-first search along instant moves. Calls share what they have ruled out.
template <class Value>
class TimeStopSearch {
 public:
  TimeStopSearch(ZoneGraph<Value>& graph, Budget& budget) : graph_(graph), budget_(budget) {}

  /// A run from a node into such a loop. Its first step only stands for the node.
  std::optional<TimedRun> from(Locus locus, const BasicZone<Value>& zone);

 private:
  struct Frame {
    Locus locus;
    BasicZone<Value> zone;
    RunStep step;
    std::size_t depth = 0;
  };
  struct Seen {
    std::vector<BasicZone<Value>> cleared;  ///< No loop can be reached from these.
    std::vector<std::size_t> onPath;        ///< Depths.
  };

  ZoneGraph<Value>& graph_;
  Budget& budget_;
  boost::unordered_flat_map<std::size_t, Seen> seen_;  ///< By locus.
};

extern template class TimeStopSearch<Time>;
extern template class TimeStopSearch<Ticks>;

}  // namespace gradus::checker
