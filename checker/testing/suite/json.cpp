// The two JSON formats: the project's own, and the Informal Trace Format.
#include <fmt/format.h>

#include "formats.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/json_step.hpp"
#include "literals.hpp"

namespace gradus::suite {
namespace {

using report::jsonString;

void appendJsonTest(std::string& out, Subject& subject, const Test& test) {
  out += fmt::format(R"({{"name":{},"description":{},"root":{},"loop":{},"steps":[)",
                     jsonString(test.name), jsonString(test.description),
                     jsonString(subject.program().definitionOf(test.root).name),
                     test.loop ? std::to_string(*test.loop) : "null");
  const std::vector<checker::Time> times = timesOf(test.steps);
  for (std::size_t i = 0; i < test.steps.size() && subject.spend(64); ++i) {
    const checker::Step& step = test.steps[i];
    out += i == 0 ? "\n   {" : ",\n   {";
    report::appendJsonStepKeys(out, subject.systemOf(test), {step.state, step.move, times[i]});
    out += '}';
  }
  out += ']';
  for (const Probe& probe : test.probes) {
    out += &probe == test.probes.data() ? ",\"probes\":[" : ",";
    out += fmt::format(
        "\n   {{\"after\":{},\"event\":{},\"time\":{}}}", probe.after,
        probe.input == ir::kNone ? "null" : jsonString(subject.program().nameOf(probe.input)),
        probe.time.str());
    if (&probe == &test.probes.back()) out += ']';
  }
  out += test.isPreempted ? ",\"runnable\":false}" : "}";
}

/// The variables that only a model with regions or with data has.
void appendItfExtras(std::string& out, const checker::System& system, const checker::State& state) {
  const checker::StateView view = system.view(state);
  if (system.program().hasRegions()) {
    for (const checker::Place& place : view.active) {
      out += &place == view.active.data() ? ",\"active\":[" : ",";
      report::appendJsonPlace(out, system, place);
    }
    out += ']';
  }
  if (!system.program().hasVariables()) return;
  out += R"(,"values":{"#map":[)";
  for (const checker::Binding& binding : view.values) {
    out += fmt::format("{}[{},{}]", &binding == view.values.data() ? "" : ",",
                       jsonString(binding.name), jsonString(textOf(system.model(), binding)));
  }
  out += "]}";
}

void appendJsonUncovered(std::string& out, const ir::Model& model, const Uncovered& goal) {
  out += fmt::format(R"({{"goal":{},"reason":"{}","detail":{})", jsonString(goal.goal),
                     nameOf(goal.reason), jsonString(goal.detail));
  if (goal.span.file != ir::kNone) {
    const ir::SourceFile& file = *model.files[goal.span.file];
    const ir::LineColumn place = file.locate(goal.span.begin);
    out += fmt::format(R"(,"file":{},"line":{},"column":{})", jsonString(file.path()), place.line,
                       place.column);
  }
  out += '}';
}

}  // namespace

std::string writeJson(Subject& subject) {
  const Suite& suite = subject.suite();
  std::string out =
      fmt::format(R"({{"version":1,"model":{},"cover":{},"goals":{},)",
                  jsonString(subject.fileName()), jsonString(suite.cover), suite.goals);
  out += "\n \"tests\":[";
  for (const Test& test : suite.tests) {
    std::string text = out.back() == '[' ? "\n  " : ",\n  ";
    appendJsonTest(text, subject, test);
    if (!subject.accept(test, text.size())) break;
    out += text;
  }
  out += "],\n";
  if (const std::size_t missing = suite.tests.size() - subject.outcome().tests; missing > 0) {
    out += fmt::format(" \"testsLeftOut\":{},\n", missing);
  }
  if (!suite.remark.empty()) out += fmt::format(" \"remark\":{},\n", jsonString(suite.remark));
  out += " \"uncovered\":[";
  for (const Uncovered& goal : suite.uncovered) {
    out += out.back() == '[' ? "\n  " : ",\n  ";
    appendJsonUncovered(out, subject.model(), goal);
  }
  out += "]}\n";
  return out;
}

// The format has no fractions and no null, so a time is a string and a missing event is "".
std::string writeItf(const Subject& subject, const Test& test) {
  std::string out = fmt::format(
      R"({{"#meta":{{"format":"ITF","version":"1","source":{},"name":{},"description":{},)",
      jsonString(subject.fileName()), jsonString(test.name), jsonString(test.description));
  const checker::System system = subject.systemOf(test);
  const bool hasRegions = subject.program().hasRegions();
  const bool hasValues = subject.program().hasVariables();
  out += fmt::format(R"itf(
  "varTypes":{{"state":"Seq(Str)","event":"Str","time":"Str","outputs":"Seq(Str)"{}{}}}}},
 "vars":["state","event","time","outputs"{}{}],
)itf",
                     hasRegions ? R"itf(,"active":"Seq(Seq(Str))")itf" : "",
                     hasValues ? R"(,"values":"Str -> Str")" : "", hasRegions ? R"(,"active")" : "",
                     hasValues ? R"(,"values")" : "");
  if (test.loop) out += fmt::format(" \"loop\":{},\n", *test.loop);
  out += " \"states\":[";
  const std::vector<checker::Time> times = timesOf(test.steps);
  std::size_t index = 0;
  const auto append = [&](const checker::State& state, checker::EventId input,
                          const checker::Time& time, const std::vector<checker::EventId>& outputs) {
    out += index == 0 ? "\n  " : ",\n  ";
    out += fmt::format(R"({{"#meta":{{"index":{}}},"state":)", index++);
    report::appendJsonState(out, system, state);
    out += fmt::format(R"(,"event":{},"time":"{}","outputs":)",
                       jsonString(input == ir::kNone ? "" : subject.program().nameOf(input)),
                       time.str());
    report::appendJsonEvents(out, subject.program(), outputs);
    if (hasRegions || hasValues) appendItfExtras(out, system, state);
    out += '}';
  };
  auto probe = test.probes.begin();
  for (std::size_t i = 0; i < test.steps.size(); ++i) {
    const checker::Step& step = test.steps[i];
    append(step.state, moveOf(step).input, times[i], outputsAt(system, test.steps, i));
    for (; probe != test.probes.end() && probe->after == i; ++probe) {
      append(step.state, probe->input, probe->time, {});
    }
  }
  out += "]}\n";
  return out;
}

}  // namespace gradus::suite
