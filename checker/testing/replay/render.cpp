#include <fmt/format.h>

#include "gradus/output/phrases.hpp"
#include "gradus/testing/replay.hpp"
#include "gradus/output/escape.hpp"
#include "situations.hpp"

namespace gradus::replay {
namespace {

using checker::countOf;
using report::escapeControls;
using report::jsonString;

void appendFindingText(std::string& out, const ir::SourceFile& file, const Finding& finding) {
  const ir::LineColumn place = file.locate(finding.offset);
  const bool isInvalid = finding.verdict == Verdict::Invalid;
  std::string where = isInvalid ? "error" : fmt::format("step {}", finding.step);
  if (finding.test) where += " of test " + excerptOf(*finding.test);
  out += escapeControls(fmt::format("{}:{}:{}: {}: {}", file.path(), place.line, place.column,
                                    where, finding.message));
  out += '\n';
  if (finding.verdict != Verdict::Rejected) return;
  if (!finding.states.empty()) {
    out +=
        escapeControls(fmt::format("  It could be in: {}", fmt::join(finding.states, ", "))) + '\n';
  }
  out += finding.allowed.empty() ? "  It allows no further event.\n" : "  It would have allowed:\n";
  for (const std::string& line : finding.allowed) out += "    " + escapeControls(line) + '\n';
}

std::string summaryOf(const Result& result) {
  const std::string steps = countOf(result.steps, "step");
  if (!result.tests) return fmt::format("The model allows the log ({}).\n", steps);
  const std::size_t tried = result.allowedTests + result.findings.size();
  const std::string rest = tried < *result.tests
                               ? fmt::format(" The other {} were not replayed.",
                                             checker::Natural(*result.tests - tried).readable())
                               : "";
  return fmt::format("The model allows {} of {} ({}).{}\n",
                     checker::Natural(result.allowedTests).readable(), countOf(tried, "test"),
                     steps, rest);
}

std::string jsonList(const Names& items) {
  std::string out;
  for (const std::string& item : items) out += (out.empty() ? "" : ",") + jsonString(item);
  return '[' + out + ']';
}

}  // namespace

std::string renderText(const ir::SourceFile& file, const Result& result) {
  std::string out;
  for (const Finding& finding : result.findings) appendFindingText(out, file, finding);
  if (result.verdict == Verdict::Invalid) return out;
  if (result.tests || result.findings.empty()) out += summaryOf(result);
  if (result.verdict == Verdict::Allowed && !result.unchecked.empty()) {
    out += "Outputs that are nowhere in the log were not checked: " +
           escapeControls(printNames(result.unchecked, ", ")) + '\n';
  }
  if (result.ignored > 0) {
    out += fmt::format("Passed over {} that the model does not name.\n",
                       countOf(result.ignored, "event"));
  }
  return out;
}

std::string renderJson(const ir::SourceFile& file, const Result& result) {
  std::string out = fmt::format(
      R"({{"version":1,"file":{},"verdict":"{}","tests":{},"allowedTests":{},"steps":{},"ignored":{},"unchecked":{},)"
      R"("findings":[)",
      jsonString(file.path()), nameOf(result.verdict),
      result.tests ? std::to_string(*result.tests) : "null", result.allowedTests, result.steps,
      result.ignored, jsonList(result.unchecked));
  for (const Finding& finding : result.findings) {
    const ir::LineColumn place = file.locate(finding.offset);
    out += out.back() == '[' ? "\n " : ",\n ";
    out += fmt::format(
        R"({{"verdict":"{}","line":{},"column":{},"test":{},"step":{},"message":{},"states":{},)"
        R"("allowed":{}}})",
        nameOf(finding.verdict), place.line, place.column,
        finding.test ? jsonString(*finding.test) : "null",
        finding.step > 0 ? std::to_string(finding.step) : "null", jsonString(finding.message),
        jsonList(finding.states), jsonList(finding.allowed));
  }
  return out + "]}\n";
}

}  // namespace gradus::replay
