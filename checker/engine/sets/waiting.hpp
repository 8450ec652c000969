// The states that only an input can end.
#pragma once

#include "sets/set_store.hpp"

namespace gradus::checker {

/// Those with a move, where every move has an input and none is fair. A transition out of a shared
/// box counts as a way out even while its data forbids it.
SetId waitingStates(const System& system, UnitId root, const Units& units, SetStore& sets,
                    Budget& budget);

}  // namespace gradus::checker
