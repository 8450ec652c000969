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

/// Appends `{"Try.tries":1,"link":["syn"]}`.
void appendJsonValues(std::string& out, const ir::Model& model,
                      const std::vector<checker::Binding>& values);

/// Appends `["ok","log"]`.
void appendJsonEvents(std::string& out, const checker::Program& program,
                      const std::vector<checker::EventId>& events);

/// Appends `"state":["Try1","Send"],"event":"request","time":0,"outputs":[]`, without braces, so
/// that a format can add keys. A missing event or time is null. `active` and `values` follow if the
/// state has them. The step that starts a run has the outputs of its `enter` actions.
void appendJsonStepKeys(std::string& out, const checker::System& system, const checker::Step& step,
                        bool isInitial = false);

}  // namespace gradus::report
