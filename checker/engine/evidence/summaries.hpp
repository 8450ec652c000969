// Shortest ways through one unit, with lengths in flat states.
#pragma once

#include <vector>

#include "evidence/visits.hpp"
#include "gradus/base/shortest_paths.hpp"
#include "sets/set_store.hpp"

namespace gradus::checker {

/// From each vertex of a unit, a shortest way to one kind of goal. A vertex's link is the next
/// vertex on its way, or one of the two values below.
using PathTree = ShortestPathTree<Natural>;
using PathSearch = ShortestPaths<Natural>;
inline constexpr Local kArrived = ir::kNone - 1;  ///< The goal is this vertex, or lies within it.
inline constexpr Local kLoops = ir::kNone - 2;    ///< The goal is the loop that starts here.

/// The entry-to-exit summary of a unit: the ways from its vertices to its ports, through `go`
/// states.
struct Summary {
  const Unit* unit;
  SetView go;
  std::vector<const Summary*> children;
  std::vector<PathTree> toPort;
  mutable std::vector<const Visit*> visits;  ///< From the entry to each port, once asked for.

  [[nodiscard]] const Summary& child(Local box) const { return *children[box - unit->firstBox]; }
  /// The states that an edge passes; null if it cannot be taken.
  [[nodiscard]] const Natural* cost(Local from, Local to) const {
    if (unit->isNode(from)) return go.has(from) ? &oneState : nullptr;
    if (!unit->isBox(from)) return &noState;
    const PathTree& through = child(from).toPort[unit->portOf(from, to)];
    return through.has(Unit::kEntry) ? &through.length(Unit::kEntry) : nullptr;
  }

  static inline const Natural noState = 0;
  static inline const Natural oneState = 1;
};

/// Gives a search a goal.
void addGoal(const Summary& summary, PathSearch& search, Local vertex, Local link,
             const Natural& length);
/// The tree of all that can get to the goals of a search, which is then empty again.
PathTree growTree(const Summary& summary, PathSearch& search, Budget& budget);

}  // namespace gradus::checker
