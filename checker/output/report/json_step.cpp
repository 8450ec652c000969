#include "gradus/output/json_step.hpp"

#include "gradus/output/escape.hpp"

namespace gradus::report {

void appendJsonState(std::string& out, const checker::Stepper& stepper,
                     const checker::State& state) {
  ir::MachineId machine = stepper.root();
  out += '[';
  for (const ir::VertexId id : state) {
    const ir::Vertex& vertex = stepper.model().machines[machine].vertices[id];
    appendJsonString(out, vertex.name);
    if (vertex.isBox()) out += ',';
    machine = vertex.machine;
  }
  out += ']';
}

void appendJsonStepKeys(std::string& out, const checker::Stepper& stepper,
                        const checker::Step& step) {
  out += "\"state\":";
  appendJsonState(out, stepper, step.state);
  out += ",\"event\":";
  const ir::EventId event = step.via ? stepper.transition(*step.via).event : ir::kNone;
  if (event == ir::kNone) {
    out += "null";
  } else {
    appendJsonString(out, stepper.model().events[event]);
  }
  out += ",\"time\":";
  out += step.time.empty() ? "null" : step.time.c_str();
}

}  // namespace gradus::report
