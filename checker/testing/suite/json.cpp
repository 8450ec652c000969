// The two JSON formats: the project's own, and the Informal Trace Format.
#include <fmt/format.h>

#include "formats.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/json_step.hpp"

namespace gradus::suite {
namespace {

using report::jsonString;

void appendJsonTest(std::string& out, const Subject& subject, const Test& test) {
  out += fmt::format(R"({{"name":{},"description":{},"root":{},"loop":{},"steps":[)",
                     jsonString(test.name), jsonString(test.description),
                     jsonString(subject.program().definitionOf(test.root).name),
                     test.loop ? std::to_string(*test.loop) : "null");
  const std::vector<checker::Time> times = timesOf(test.steps);
  for (std::size_t i = 0; i < test.steps.size(); ++i) {
    const checker::Step& step = test.steps[i];
    out += i == 0 ? "\n   {" : ",\n   {";
    report::appendJsonStepKeys(out, subject.systemOf(test), {step.state, step.move, times[i]});
    out += '}';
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

std::string writeJson(const Subject& subject) {
  const Suite& suite = subject.suite();
  std::string out =
      fmt::format(R"({{"version":1,"model":{},"cover":{},"goals":{},)",
                  jsonString(subject.fileName()), jsonString(suite.cover), suite.goals);
  out += "\n \"tests\":[";
  for (const Test& test : suite.tests) {
    out += out.back() == '[' ? "\n  " : ",\n  ";
    appendJsonTest(out, subject, test);
  }
  out += "],\n \"uncovered\":[";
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
  out += R"itf(
  "varTypes":{"state":"Seq(Str)","event":"Str","time":"Str","outputs":"Seq(Str)"}},
 "vars":["state","event","time","outputs"],
)itf";
  if (test.loop) out += fmt::format(" \"loop\":{},\n", *test.loop);
  out += " \"states\":[";
  const std::vector<checker::Time> times = timesOf(test.steps);
  for (std::size_t i = 0; i < test.steps.size(); ++i) {
    const checker::Move& move = moveOf(test.steps[i]);
    out += i == 0 ? "\n  " : ",\n  ";
    out += fmt::format(R"({{"#meta":{{"index":{}}},"state":)", i);
    report::appendJsonState(out, subject.systemOf(test), test.steps[i].state);
    out +=
        fmt::format(R"(,"event":{},"time":"{}","outputs":)",
                    jsonString(move.input == ir::kNone ? "" : subject.program().nameOf(move.input)),
                    times[i].str());
    report::appendJsonEvents(out, subject.program(), move.outputs);
    out += '}';
  }
  out += "]}\n";
  return out;
}

}  // namespace gradus::suite
