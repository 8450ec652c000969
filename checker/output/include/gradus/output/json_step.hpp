// A step as every JSON format of the program spells it.
#pragma once

#include <string>
#include <vector>

#include "gradus/semantics/step.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::report {

/// Appends `["Try1","Wait"]`.
void appendJsonPlace(std::string& out, const checker::System& system, const checker::Place& place);

/// Appends what the state's active places have in common, as a place.
void appendJsonState(std::string& out, const checker::System& system, const checker::State& state);

/// Appends `["ok","log"]`.
void appendJsonEvents(std::string& out, const checker::Program& program,
                      const std::vector<checker::EventId>& events);

/// Appends `"state":["Try1","Send"],"event":"request","time":0,"outputs":[]`, without braces, so
/// that a format can add keys. A missing event or time is null.
void appendJsonStepKeys(std::string& out, const checker::System& system, const checker::Step& step);

}  // namespace gradus::report
