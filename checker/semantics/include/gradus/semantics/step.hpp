// A state of a run, with how and when the run came to it.
#pragma once

#include <optional>

#include "gradus/semantics/move.hpp"

namespace gradus::checker {

struct Step {
  State state;
  std::optional<Move> move;  ///< Nothing for a run's first step and for a repeat.
  std::optional<Time> time;  ///< Counted from the initial state, if the run has been timed.
};

}  // namespace gradus::checker
