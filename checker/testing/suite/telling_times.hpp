// Choosing the times of a paced walk so that a wrong use of a clock shows.
#pragma once

#include <vector>

#include "behaviour.hpp"
#include "gradus/base/budget.hpp"

namespace gradus::suite {

struct TakenLeg {
  const checker::Move* move = nullptr;
  const Leg* leg = nullptr;
};

/// The times of the initial state and of each move; none if they cannot be solved. Where the legs
/// allow it, an input comes at the upper bound of its guard, and time passes before one that resets
/// a clock or is a self-loop. All else is as early as it can be.
std::vector<checker::Time> tellingTimes(Behaviour& behaviour, const std::vector<TakenLeg>& legs,
                                        checker::Budget& budget);

}  // namespace gradus::suite
