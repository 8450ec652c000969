// A machine from one entry and under one wiring, as a plain graph.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gradus/base/rows.hpp"
#include "gradus/semantics/program.hpp"
#include "gradus/semantics/state_table.hpp"

namespace gradus::checker {

using UnitId = std::uint32_t;
/// A vertex of a unit.
using Local = std::uint32_t;

/// A node is a state of the machine taken alone, inlined boxes and values included. Only what the
/// entry reaches is kept. The vertices come in four runs:
///
/// - Nodes, the entry first. Each has a successor: one that nothing leaves has itself.
/// - Boxes. A box stands for its child's entry, and its successors are its returns.
/// - Returns, one for each port of each box's child. Their successors are what the port is bound
/// to.
/// - Ports, which stand for states outside.
///
/// Following returns and ports from a node gives each of its successor states exactly once.
struct Unit {
  static constexpr Local kEntry = 0;

  /// A node offers a duty, and its edge to `target` does it.
  struct Mark {
    std::uint32_t duty = 0;
    Local target = 0;
  };

  InstanceId instance = ir::kNone;
  Local firstBox = 0;
  Local firstReturn = 0;
  Local firstPort = 0;
  Local size = 0;
  StateTable states;
  /// Between nodes and boxes and the numbers of their states. Empty where the two are the same.
  std::vector<StateTable::Id> stateOf;
  std::vector<Local> localOf;
  std::vector<Copy> fillings;    ///< For each box, the copy that its child stands for.
  std::vector<UnitId> children;  ///< For each box. They are smaller than this unit's id.
  std::vector<Local> deadlocks;
  /// The nodes from which a step is out of range. Such a step is no edge.
  std::vector<Local> faults;
  std::vector<bool> waits;  ///< For each node, as Batch::Node::waits.
  /// What fairness asks of its paths: that a transition is taken or, for null, that a region moves.
  std::vector<const Transition*> duties;
  std::vector<Mark> marks;
  std::vector<std::uint32_t> firstMark;  ///< For each node, and one more. Empty without duties.
  bool isShallow = true;                 ///< No copy but its root belongs to it.
  Rows next;
  Rows previous;

  [[nodiscard]] bool isNode(Local v) const { return v < firstBox; }
  [[nodiscard]] bool isBox(Local v) const { return v >= firstBox && v < firstReturn; }
  [[nodiscard]] bool isPort(Local v) const { return v >= firstPort; }
  [[nodiscard]] std::uint32_t nodes() const { return firstBox; }
  [[nodiscard]] std::uint32_t boxes() const { return firstReturn - firstBox; }
  [[nodiscard]] std::uint32_t ports() const { return size - firstPort; }
  /// The child's port that a return of the box stands for.
  [[nodiscard]] std::uint32_t portOf(Local box, Local ret) const { return ret - next[box][0]; }
  /// For a node its state, and for a box the state on entering it, of the machine taken alone.
  [[nodiscard]] State state(Local v) const { return State(limbs(v)); }
  [[nodiscard]] StateTable::Limbs limbs(Local v) const {
    return states[stateOf.empty() ? v : stateOf[v]];
  }
  [[nodiscard]] Local vertexOf(StateTable::Id id) const {
    return localOf.empty() ? id : localOf[id];
  }
  [[nodiscard]] std::span<const Mark> marksOf(Local v) const {
    if (v + 1 >= firstMark.size()) return {};
    return std::span(marks).subspan(firstMark[v], firstMark[v + 1] - firstMark[v]);
  }
  /// The depth of the copies that belong to the child of a box, and not to this unit.
  [[nodiscard]] std::uint32_t childDepth(Local v) const {
    return isBox(v) ? fillings[v - firstBox].depth : ir::kNone;
  }
  [[nodiscard]] std::size_t bytes() const {
    constexpr std::size_t kBytesWhenEmpty = 640;
    return kBytesWhenEmpty + states.bytes() + next.bytes() + previous.bytes() +
           (2 * stateOf.size() + 5 * children.size() + deadlocks.size() + 2 * marks.size() +
            firstMark.size()) *
               sizeof(Local);
  }
  /// The work of one pass over it.
  [[nodiscard]] std::size_t weight() const { return size + next.cells.size(); }
};

}  // namespace gradus::checker
