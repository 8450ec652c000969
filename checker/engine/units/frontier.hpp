// What is left of an exploration that ended early.
#pragma once

#include <optional>
#include <vector>

#include "gradus/engine/result.hpp"
#include "gradus/semantics/state_table.hpp"

namespace gradus::checker {

/// The states nearest to the initial one, in breadth-first order.
struct Frontier {
  System system;
  StateTable states;
  /// For each state whose successors are known, how many states had been found after those. A state
  /// found later has no known path.
  std::vector<StateTable::Id> foundAfter;
  std::vector<StateTable::Id> deadlocks;
  std::optional<StateTable::Id> fault;  ///< If that is why it ended.
  Exhaustion exhaustion = Exhaustion::None;
  Reached reached;

  /// How many states have a known path.
  [[nodiscard]] StateTable::Id size() const { return foundAfter.empty() ? 1 : foundAfter.back(); }
  /// A shortest one.
  [[nodiscard]] Path pathTo(StateTable::Id id) const;
};

/// For Reached::distinctValues.
std::vector<std::pair<std::string, std::size_t>> findContributors(const System& system,
                                                                  const StateTable& states);

}  // namespace gradus::checker
