#include "gradus/output/json_step.hpp"

#include <algorithm>

#include "gradus/ir/print.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::report {

void JsonStepWriter::appendPlace(std::string& out, const checker::Place& place) {
  const checker::Program& program = system_.program();
  const auto parting =
      std::mismatch(place.begin(), place.end(), place_.begin(), place_.end()).first;
  levels_.resize(static_cast<std::size_t>(parting - place.begin()));
  text_.resize(levels_.empty() ? 0 : levels_.back().end);
  for (auto vertex = parting; vertex != place.end(); ++vertex) {
    const checker::InstanceId owner = levels_.empty() ? system_.root() : levels_.back().inner;
    if (!levels_.empty()) text_ += ',';
    appendJsonString(text_, program.nameOf(owner, *vertex));
    levels_.push_back({program[owner].vertices[*vertex].inner, text_.size()});
  }
  place_ = place;
  out += '[';
  out += text_;
  out += ']';
}

void appendJsonPlace(std::string& out, const checker::System& system, const checker::Place& place) {
  JsonStepWriter(system).appendPlace(out, place);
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
  JsonStepWriter(system).appendKeys(out, step, isInitial);
}

void JsonStepWriter::appendKeys(std::string& out, const checker::Step& step, bool isInitial) {
  const checker::StateView view = system_.view(step.state);
  out += "\"state\":";
  appendPlace(out, view.common);
  out += ",\"event\":";
  if (step.move && step.move->input != ir::kNone) {
    appendJsonString(out, system_.program().nameOf(step.move->input));
  } else {
    out += "null";
  }
  out += ",\"time\":";
  out += step.time ? step.time->str() : "null";
  out += ",\"outputs\":";
  appendJsonEvents(out, system_.program(), checker::outputsOf(system_, step, isInitial));
  if (view.active.size() > 1) {
    for (const checker::Place& place : view.active) {
      out += &place == view.active.data() ? ",\"active\":[" : ",";
      appendPlace(out, place);
    }
    out += ']';
  }
  if (!view.values.empty()) {
    out += ",\"values\":";
    appendJsonValues(out, system_.model(), view.values);
  }
}

}  // namespace gradus::report
