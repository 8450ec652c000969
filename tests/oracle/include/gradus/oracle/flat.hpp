// The flat Kripke structure of a model. For a few hundred states.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "gradus/oracle/system.hpp"

namespace gradus::oracle {

/// One bit for each state of a Flat.
using StateSet = std::vector<bool>;

/// What one fair transition or fair region asks of a path.
struct Duty {
  bool isOfRegion = false;
  std::set<std::pair<std::size_t, std::size_t>> steps;  ///< Those that it can make.
};

/// The reachable states, numbered from 0, which is the initial one.
struct Flat {
  std::shared_ptr<const System> system;
  std::vector<State> states;
  std::map<State, std::size_t> numbers;
  std::vector<std::vector<Move>> moves;
  std::vector<std::vector<std::size_t>> successors;  ///< Never empty, and without duplicates.
  std::vector<bool> deadlocks;
  std::vector<Duty> duties;

  [[nodiscard]] const ir::Model& model() const { return system->model(); }
  [[nodiscard]] std::size_t size() const { return states.size(); }
  [[nodiscard]] bool hasStep(std::size_t from, std::size_t to) const;
};

/// Nothing if more than `limit` states are reachable. The model must outlive the result.
/// Throws OutOfRange.
std::optional<Flat> flatten(const ir::Model& model, ir::MachineId root, std::size_t limit = 1000);
/// The structure that one spec is about, whose states know the truth of its event atoms.
std::optional<Flat> flatten(const ir::Model& model, const ir::Spec& spec, std::size_t limit = 1000);

}  // namespace gradus::oracle
