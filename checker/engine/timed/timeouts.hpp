// Finding the transition that was meant as a timeout, but that nothing forces.
#pragma once

#include <optional>

#include "gradus/engine/result.hpp"

namespace gradus::checker {

/// The likeliest one among those that a timed counterexample waits beside.
std::optional<IdleTimeout> findIdleTimeout(const Trace& trace);

}  // namespace gradus::checker
