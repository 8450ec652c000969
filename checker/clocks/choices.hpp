// Choosing among parallel transitions, and among the ways for a rival's guard to be false.
#pragma once

#include <optional>
#include <vector>

#include "demands.hpp"

namespace gradus::checker {

/// One transition that could make a step. It has no `via` in the initial state and in a repeat.
struct StepOption {
  std::optional<TransitionRef> via;
  std::vector<Alternatives> demands;
};

struct OpenStep {
  std::vector<StepOption> options;  ///< Never empty; the preferred one first.
  std::optional<Time> time;         ///< If it is given.
};

/// One option, and one of the alternatives for each of its demands.
struct StepChoice {
  std::optional<TransitionRef> via;
  std::vector<const Demand*> demands;
};

struct ChosenPrefix {
  std::vector<StepChoice> choices;  ///< For as many steps as could be timed together.
  bool isLongest = true;            ///< False if the search left out some possibilities.
};

/// Follows the clock zones of all choices along the walk. The result points into `steps`.
ChosenPrefix searchChoices(const Stepper& stepper, const std::vector<OpenStep>& steps,
                           Budget& budget);

}  // namespace gradus::checker
