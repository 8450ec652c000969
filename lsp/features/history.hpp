// The actions of a simulation, as the client keeps them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "features/results.hpp"
#include "gradus/checker/simulation.hpp"

namespace gradus::lsp {

inline constexpr std::size_t kMaxHistory = 20'000;

/// `Wait -> Timeout when t > 2`, for each transition of the move, with its region.
std::string labelOf(const checker::System& system, const checker::Move& move);

/// One for each choice. They are made of names, so that edits elsewhere leave them as they are.
std::vector<std::string> choiceIds(const simulation::Simulator& simulator);

struct Applied {
  std::size_t count = 0;
  std::string problem;  ///< Why the next action was not possible; empty if all were.
};

/// Throws a RequestError for an action that is neither a move nor a delay.
Applied applyHistory(simulation::Simulator& simulator, const std::vector<Action>& history);

}  // namespace gradus::lsp
