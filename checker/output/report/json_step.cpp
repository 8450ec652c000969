#include "gradus/output/json_step.hpp"

#include "gradus/ir/print.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"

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

void appendJsonValues(std::string& out, const ir::Model& model,
                      const std::vector<checker::Binding>& values) {
  out += '{';
  for (const checker::Binding& binding : values) {
    if (&binding != values.data()) out += ',';
    appendJsonString(out, binding.name);
    out += binding.isChannel ? ":[" : ":";
    for (const std::int64_t& value : binding.contents) {
      if (&value != binding.contents.data()) out += ',';
      const std::string text = ir::nameOfValue(model, binding.type, {value});
      out += binding.type.kind == ir::ValueKind::Enum ? jsonString(text) : text;
    }
    if (binding.isChannel) out += ']';
  }
  out += '}';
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

void appendJsonStepKeys(std::string& out, const checker::System& system, const checker::Step& step,
                        bool isInitial) {
  const checker::StateView view = system.view(step.state);
  out += "\"state\":";
  appendJsonPlace(out, system, view.common);
  out += ",\"event\":";
  if (step.move && step.move->input != ir::kNone) {
    appendJsonString(out, system.program().nameOf(step.move->input));
  } else {
    out += "null";
  }
  out += ",\"time\":";
  out += step.time ? step.time->str() : "null";
  out += ",\"outputs\":";
  appendJsonEvents(out, system.program(), checker::outputsOf(system, step, isInitial));
  if (view.active.size() > 1) {
    for (const checker::Place& place : view.active) {
      out += &place == view.active.data() ? ",\"active\":[" : ",";
      appendJsonPlace(out, system, place);
    }
    out += ']';
  }
  if (!view.values.empty()) {
    out += ",\"values\":";
    appendJsonValues(out, system.model(), view.values);
  }
}

}  // namespace gradus::report
