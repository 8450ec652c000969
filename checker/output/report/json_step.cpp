#include "gradus/output/json_step.hpp"

#include "gradus/output/escape.hpp"

namespace gradus::report {

void appendJsonPlace(std::string& out, const checker::System& system, const checker::Place& place) {
  const checker::Program& program = system.program();
  checker::InstanceId instance = system.root();
  out += '[';
  for (const checker::VertexId& vertex : place) {
    if (&vertex != place.data()) out += ',';
    appendJsonString(out, program.nameOf(instance, vertex));
    instance = program[instance].vertices[vertex].inner;
  }
  out += ']';
}

void appendJsonState(std::string& out, const checker::System& system, const checker::State& state) {
  appendJsonPlace(out, system, system.view(state).common);
}

void appendJsonEvents(std::string& out, const checker::Program& program,
                      const std::vector<checker::EventId>& events) {
  out += '[';
  for (const checker::EventId& event : events) {
    if (&event != events.data()) out += ',';
    appendJsonString(out, program.nameOf(event));
  }
  out += ']';
}

void appendJsonStepKeys(std::string& out, const checker::System& system,
                        const checker::Step& step) {
  out += "\"state\":";
  appendJsonState(out, system, step.state);
  out += ",\"event\":";
  if (step.move && step.move->input != ir::kNone) {
    appendJsonString(out, system.program().nameOf(step.move->input));
  } else {
    out += "null";
  }
  out += ",\"time\":";
  out += step.time ? step.time->str() : "null";
  out += ",\"outputs\":";
  if (step.move) {
    appendJsonEvents(out, system.program(), step.move->outputs);
  } else {
    out += "[]";
  }
}

}  // namespace gradus::report
