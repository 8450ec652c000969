// The elaborated model: one unit for each machine and wiring that occurs.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "units/unit.hpp"
#include "units/wiring.hpp"

namespace gradus::checker {

/// A state as the units see it: a box for each level, then a node.
using Address = std::vector<Local>;

class Units {
 public:
  Units(const Stepper& stepper, Budget& budget);

  /// Elaborates a machine as the root. Nothing if the budget runs out.
  std::optional<UnitId> root(ir::MachineId machine);

  [[nodiscard]] const Unit& operator[](UnitId id) const { return *units_[id]; }
  [[nodiscard]] std::size_t size() const { return units_.size(); }
  /// Nothing if the state is not reachable.
  [[nodiscard]] std::optional<Address> addressOf(UnitId root, const State& state) const;

 private:
  Word intern(const Wiring& wiring);

  const ir::Model& model_;
  Budget& budget_;
  Wirer wirer_;
  WordTable wirings_;
  std::vector<UnitId> unitOfWiring_;
  std::vector<std::unique_ptr<const Unit>> units_;
  std::vector<std::vector<Word>> reachedPorts_;  ///< For each unit, the ports of its wiring.
};

}  // namespace gradus::checker
