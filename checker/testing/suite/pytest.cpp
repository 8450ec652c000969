// One Python file: a small runner, and a function of calls for each test.
#include <fmt/format.h>

#include "formats.hpp"
#include "gradus/ir/print.hpp"
#include "literals.hpp"
#include "runners.hpp"

namespace gradus::suite {
namespace {

std::string pythonValue(const ir::Model& model, const checker::Binding& binding) {
  std::vector<std::string> items;
  for (const std::int64_t value : binding.contents) {
    if (binding.type.kind == ir::ValueKind::Bool) {
      items.emplace_back(value != 0 ? "True" : "False");
    } else {
      const std::string name = ir::nameOfValue(model, binding.type, {value});
      items.push_back(binding.type.kind == ir::ValueKind::Enum ? codeString(name) : name);
    }
  }
  return binding.isChannel ? fmt::format("[{}]", fmt::join(items, ", ")) : items.front();
}

std::pair<std::string, std::string> pythonState(const ir::Model& model,
                                                const OutcomeWriter::Parts& parts) {
  std::vector<std::string> active;
  active.reserve(parts.active.size());
  for (const auto& path : parts.active)
    active.push_back(fmt::format("[{}]", fmt::join(path, ", ")));
  std::vector<std::string> values;
  values.reserve(parts.values.size());
  for (const checker::Binding& binding : parts.values) {
    values.push_back(codeString(binding.name) + ": " + pythonValue(model, binding));
  }
  std::vector<std::string> more;
  if (!active.empty()) more.push_back(fmt::format(R"("active": [{}])", fmt::join(active, ", ")));
  if (!values.empty()) more.push_back(fmt::format(R"("values": {{{}}})", fmt::join(values, ", ")));
  return {fmt::format("[{}{}]", parts.box < 0 ? "" : fmt::format("*within({}), ", parts.box),
                      fmt::join(parts.state, ", ")),
          more.empty() ? "" : fmt::format(", {{{}}}", fmt::join(more, ", "))};
}

void appendPythonCall(std::string& out, OutcomeWriter& outcomes, const checker::System& system,
                      const Call& call) {
  const checker::Program& program = system.program();
  out += "    call(";
  if (call.kind == Call::Kind::Reset) {
    out += "\"reset\", " + codeString(program.definitionOf(system.root()).name);
  } else if (call.kind == Call::Kind::Send) {
    out += "\"send\", " + codeString(program.nameOf(call.event));
  } else {
    out += "\"advance to\", " + codeString(call.time.str());
  }
  out += ", " + outcomes.write(system, call.expected);
  if (!call.others.empty()) out += ", others=" + outcomes.write(system, call.others);
  if (!call.isComplete) out += ", complete=False";
  if (call.branches()) out += fmt::format(", jumps=[{}]", fmt::join(call.jumps, ", "));
  if (!call.ifUnsure.empty()) out += ", if_unsure=" + outcomes.write(system, call.ifUnsure);
  if (call.isComplete && !call.isCompleteIfUnsure) out += ", if_unsure=None";
  if (const std::string goals = goalLiterals(call); !goals.empty())
    out += ", goals=[" + goals + "]";
  out += ")\n";
}

std::string pythonConstants(const Subject& subject, const OutcomeWriter& outcomes) {
  std::string out = fmt::format("\n\nGOALS = {}\nFAIL_ON_SKIP = {}\n",
                                subject.suite().goals - subject.suite().equivalentGoals(),
                                subject.options().failsOnSkip ? "True" : "False");
  out += fmt::format(
      "# The goals that only these methods show.\n"
      "NEEDS = {{\"state\": \"{}\", \"active\": \"{}\", \"values\": \"{}\"}}\n",
      rangesOf(subject.goalsNeeding(Observer::State)),
      rangesOf(subject.goalsNeeding(Observer::Active)),
      rangesOf(subject.goalsNeeding(Observer::Values)));
  std::vector<std::string> names;
  for (const std::string& name : outcomes.valueNames()) names.push_back(codeString(name));
  out += fmt::format("VALUES: Set[str] = set([{}])\nBOXES: List[Any] = [", fmt::join(names, ", "));
  for (const OutcomeWriter::Box& box : outcomes.boxes()) {
    out += fmt::format("\n    ({}, {}),", box.outer, box.name);
  }
  return out + "]\n";
}

}  // namespace

std::string writePytest(Subject& subject) {
  OutcomeWriter outcomes({'[', ']', codeString, pythonState});
  std::string tests;
  for (const Test& test : subject.suite().tests) {
    const std::optional<std::vector<Call>> script = subject.scriptFor(test);
    if (!script) continue;
    std::string text =
        fmt::format("\n\ndef test_{}(adapter: Any) -> None:\n    {}\n    call = Walk(adapter)\n",
                    subject.identifierOf(test),
                    codeString(test.description.empty() ? test.name : test.description));
    const checker::System system = subject.systemOf(test);
    for (const Call& call : *script) appendPythonCall(text, outcomes, system, call);
    if (subject.accept(test, text.size())) tests += text;
  }
  return std::string(kPytestRunner) + pythonConstants(subject, outcomes) + tests;
}

}  // namespace gradus::suite
