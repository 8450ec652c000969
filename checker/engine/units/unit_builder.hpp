// Explores one machine under one wiring, and numbers what it finds.
#pragma once

#include <optional>
#include <vector>

#include "units/unit.hpp"
#include "units/wiring.hpp"

namespace gradus::checker {

class UnitBuilder {
 public:
  UnitBuilder(const ir::Model& model, Wiring wiring);

  /// Explores until it meets a box, whose child's wiring it returns, or until it is done.
  std::optional<Wiring> explore(Wirer& wirer, Budget& budget);
  /// Supplies the child that `explore` asked for, with the ports of its wiring that it reaches.
  void addChild(UnitId child, const std::vector<Word>& reachedPorts);

  /// The unit, and the ports of the wiring that it reaches.
  [[nodiscard]] Unit finish(std::vector<Word>& reachedPorts) const;

 private:
  void endRow(Rows& rows, const std::vector<Word>& targets);

  const ir::Machine* machine_;
  Wiring wiring_;
  std::vector<ir::VertexId> found_;  ///< In breadth-first order.
  std::size_t explored_ = 0;
  std::vector<Word> lastRowOf_;  ///< For each target, the last row that has it; 0 if none.
  Word rows_ = 0;
  std::vector<std::vector<Word>> bindings_;  ///< Of the box that waits for its child.
  std::vector<ir::VertexId> nodes_;
  std::vector<ir::VertexId> boxes_;
  std::vector<UnitId> children_;
  std::vector<Word> returnCounts_;
  std::vector<Local> deadlocks_;
  Rows nodeTargets_;
  Rows returnTargets_;
};

}  // namespace gradus::checker
