// Choosing among parallel moves, among the ways for a higher-priority guard to be false, and
// between meeting and missing a deadline.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/clocks/clock_space.hpp"

namespace gradus::checker {

struct OpenStep {
  const State* state = nullptr;  ///< That it leads to.
  /// The preferred one first. None for the initial state and for a repeat.
  std::vector<Move> moves;
  std::vector<Deadline> deadlines;  ///< Of the state before.
  std::optional<Time> time;         ///< If it is given.
};

/// One way to take a step. It points into the `OpenStep`.
struct StepChoice {
  const Move* move = nullptr;
  std::vector<Negation> negations;    ///< One for each guard that the move yields to.
  std::vector<std::uint32_t> missed;  ///< Of the deadlines.
};

struct ChosenPrefix {
  std::vector<StepChoice> choices;        ///< For as many steps as could be timed together.
  bool isLongest = true;                  ///< False if the search left out some possibilities.
  std::vector<std::uint32_t> missedNext;  ///< One possibility for the step after them.
};

/// Follows the zones of all choices along the walk.
ChosenPrefix searchChoices(const ClockSpace& space, const std::vector<OpenStep>& steps,
                           Budget& budget);

}  // namespace gradus::checker
