// Deciding a timed spec. Each function has a budget of its own.
#pragma once

#include <memory>
#include <vector>

#include "gradus/engine/checker.hpp"

namespace gradus::checker {

SpecResult checkTimed(const System& system, const ir::Spec& spec, const CheckOptions& options);

/// Gives a plain `AG p` or `EF p` its `timedVerdict`, if that is quick.
void addTimedVerdict(const System& system, const ir::Spec& spec, const Limits& limits,
                     SpecResult& result);

/// Adds the `time-stops` warnings that a limited search from each root finds, in source order.
void addTimeStopWarnings(const std::shared_ptr<const Program>& program, const Limits& limits,
                         std::vector<ir::Diagnostic>& warnings);

}  // namespace gradus::checker
