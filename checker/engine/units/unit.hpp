// A machine under one wiring, as a plain graph.
#pragma once

#include <cstdint>
#include <vector>

#include "gradus/base/rows.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::checker {

using UnitId = std::uint32_t;
/// A vertex of a unit.
using Local = std::uint32_t;

/// Only what the entry reaches is kept. The vertices come in four runs:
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

  ir::MachineId machine = ir::kNone;
  Local firstBox = 0;
  Local firstReturn = 0;
  Local firstPort = 0;
  Local size = 0;
  std::vector<ir::VertexId> vertex;  ///< For each node and box.
  std::vector<Local> local;          ///< For each vertex of the machine; kNone if unreachable.
  std::vector<UnitId> children;      ///< For each box. They are smaller than this unit's id.
  std::vector<Local> deadlocks;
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
  /// The work of one pass over it.
  [[nodiscard]] std::size_t weight() const { return size + next.cells.size(); }
};

}  // namespace gradus::checker
