// Shortest ways through one unit, with lengths in flat states.
#pragma once

#include <map>
#include <vector>

#include "evidence/folds.hpp"
#include "sets/set_store.hpp"

namespace gradus::checker {

/// From each vertex of a unit, a shortest way to one kind of goal.
struct Course {
  /// In `next`: the goal is this vertex or lies within it; the goal is the loop that starts here.
  static constexpr Local kArrived = ir::kNone - 1;
  static constexpr Local kLoops = ir::kNone - 2;

  std::vector<Local> next;  ///< kNone where there is no way. Empty if there is none anywhere.
  std::vector<Natural> length;

  [[nodiscard]] bool has(Local v) const { return !next.empty() && next[v] != ir::kNone; }
  /// Takes this way from `v` if it is shorter than the one known.
  bool offer(Local v, Local step, const Natural& total, const Unit& unit);
  [[nodiscard]] std::size_t bytes() const;
};

/// The ways from the vertices of a unit to its ports, through `go` states.
struct Passages {
  const Unit* unit;
  SetView go;
  std::vector<const Passages*> children;
  std::vector<Course> toPort;
  mutable std::vector<const KnownFold*> folds;  ///< From the entry to each port, once asked for.

  [[nodiscard]] const Passages& child(Local box) const { return *children[box - unit->firstBox]; }
  /// The states that an edge passes; null if it cannot be taken.
  [[nodiscard]] const Natural* cost(Local from, Local to) const {
    if (unit->isNode(from)) return go.has(from) ? &oneState : nullptr;
    if (!unit->isBox(from)) return &noState;
    const Course& through = child(from).toPort[unit->portOf(from, to)];
    return through.has(Unit::kEntry) ? &through.length[Unit::kEntry] : nullptr;
  }

  static inline const Natural noState = 0;
  static inline const Natural oneState = 1;
};

/// Extends a course that holds only its goals to all that can get to them.
void spreadCourse(const Passages& passages, Course& course, Budget& budget);

struct Loop {
  std::vector<Local> vertices;
  Natural length;
};

/// Shortest loops, by the node or box that they start at: one from each vertex that lies on any
/// or, in a large unit, from those nearest the entry and at least one in each component.
std::map<Local, Loop> findLoops(const Passages& passages, Budget& budget);

}  // namespace gradus::checker
