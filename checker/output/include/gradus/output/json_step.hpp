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

/// The same for many steps of one system, which must outlive it. Successive states of a deep
/// model share most of their boxes, so it keeps the text of the last.
class JsonStepWriter {
 public:
  explicit JsonStepWriter(const checker::System& system) : system_(system) {}
  void appendKeys(std::string& out, const checker::Step& step, bool isInitial);
  void appendPlace(std::string& out, const checker::Place& place);

 private:
  struct Level {
    checker::InstanceId inner = ir::kNone;
    std::size_t end = 0;  ///< Of its name in `text_`.
  };

  const checker::System& system_;
  checker::Place place_;
  std::vector<Level> levels_;
  std::string text_;
};

}  // namespace gradus::report
