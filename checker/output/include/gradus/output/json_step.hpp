// A step as every JSON format of the program spells it.
#pragma once

#include <string>

#include "gradus/engine/steps.hpp"

namespace gradus::report {

/// Appends `["Try1","Wait"]`.
void appendJsonState(std::string& out, const checker::Stepper& stepper,
                     const checker::State& state);

/// Appends `"state":["Try1","Send"],"event":"request","time":0`, without braces, so that a format
/// can add keys. A missing event or time is null.
void appendJsonStepKeys(std::string& out, const checker::Stepper& stepper,
                        const checker::Step& step);

}  // namespace gradus::report
