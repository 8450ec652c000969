// One C++17 file: a small runner, and a table of calls for each test.
#include <fmt/format.h>

#include "formats.hpp"
#include "literals.hpp"
#include "runners.hpp"

namespace gradus::suite {
namespace {

constexpr int kNanosecondPlaces = 9;

/// An initialiser for a std::string_view.
std::string cppString(std::string_view text) {
  if (text.find('\0') == std::string_view::npos) return codeString(text);
  return fmt::format("std::string_view({}, {})", codeString(text), text.size());
}

std::pair<std::string, std::string> cppState(const ir::Model& model,
                                             const OutcomeWriter::Parts& parts) {
  std::vector<std::string> active;
  active.reserve(parts.active.size());
  for (const auto& path : parts.active)
    active.push_back(fmt::format("{{{}}}", fmt::join(path, ", ")));
  std::vector<std::string> values;
  values.reserve(parts.values.size());
  for (const checker::Binding& binding : parts.values) {
    values.push_back(
        fmt::format("{{{}, {}}}", cppString(binding.name), cppString(textOf(model, binding))));
  }
  const bool isPlain = parts.box < 0 && active.empty() && values.empty();
  return {fmt::format("{{{}}}", fmt::join(parts.state, ", ")),
          isPlain ? ""
                  : fmt::format(", {}, {{{}}}, {{{}}}", parts.box, fmt::join(active, ", "),
                                fmt::join(values, ", "))};
}

void appendCppCall(std::string& out, OutcomeWriter& outcomes, const checker::System& system,
                   const Call& call) {
  const checker::Program& program = system.program();
  out += "    {__LINE__, ";
  if (call.kind == Call::Kind::Reset) {
    out += "kReset, " + cppString(program.definitionOf(system.root()).name) + ", 0, ";
  } else if (call.kind == Call::Kind::Send) {
    out += "kSend, " + cppString(program.nameOf(call.event)) + ", 0, ";
  } else {
    out += fmt::format("kAdvance, \"{}\", {}, ", call.time.str(),
                       call.time.scaled(kNanosecondPlaces).value_or(-1));
  }
  for (const auto* list : {&call.expected, &call.others, &call.ifUnsure}) {
    out += outcomes.write(system, *list) + ", ";
  }
  const char* listed = call.isCompleteIfUnsure ? "kAll, {" : "kAllIfSure, {";
  out += call.isComplete ? listed : "kSome, {";
  if (call.branches()) out += fmt::format("{}", fmt::join(call.jumps, ", "));
  out += "}, {" + goalLiterals(call) + "}},\n";
}

std::string cppConstants(const Subject& subject, const OutcomeWriter& outcomes) {
  std::string out = fmt::format(
      "\nconstexpr std::size_t kGoals = {};\nconstexpr bool kFailOnSkip = {};\n"
      "// The goals that only these methods show.\n"
      "constexpr const char* kNeedState = \"{}\";\nconstexpr const char* kNeedActive = \"{}\";\n"
      "constexpr const char* kNeedValues = \"{}\";\nconstexpr Box kBoxes[] = {{\n",
      subject.suite().goals - subject.suite().equivalentGoals(), subject.options().failsOnSkip,
      rangesOf(subject.goalsNeeding(Observer::State)),
      rangesOf(subject.goalsNeeding(Observer::Active)),
      rangesOf(subject.goalsNeeding(Observer::Values)));
  for (const OutcomeWriter::Box& box : outcomes.boxes()) {
    out += fmt::format("    {{{}, {}}},\n", box.outer, box.name);
  }
  return out + "    {-1, \"\"}};\n";
}

}  // namespace

std::string writeGtest(Subject& subject) {
  OutcomeWriter outcomes({'{', '}', cppString, cppState});
  std::string tests;
  std::size_t number = 0;
  for (const Test& test : subject.suite().tests) {
    const std::optional<std::vector<Call>> script = subject.scriptFor(test);
    if (!script) continue;
    std::string text = fmt::format("\nconst Call kCalls{}[] = {{\n", ++number);
    const checker::System system = subject.systemOf(test);
    for (const Call& call : *script) appendCppCall(text, outcomes, system, call);
    text += fmt::format(
        "}};\nconst bool kAdded{0} = add(\"{1}\", \"{2}\",\n    {3},\n"
        "    std::begin(kCalls{0}), std::end(kCalls{0}));\n",
        number, subject.stem(), subject.identifierOf(test),
        cppString(test.description.empty() ? test.name : test.description));
    if (subject.accept(test, text.size())) tests += text;
  }
  return fmt::format("{}{}{}{}\n}}  // namespace gradus_suite\n}}  // namespace\n", kGtestPrelude,
                     cppConstants(subject, outcomes), kGtestRunner, tests);
}

}  // namespace gradus::suite
