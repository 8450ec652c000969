#include <fmt/format.h>

#include <algorithm>

#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/testing/replay.hpp"
#include "wording.hpp"

namespace gradus::replay {
namespace {

using checker::countOf;
using report::escapeControls;
using report::jsonString;

void appendFindingText(std::string& out, const std::string& path, const Finding& finding) {
  const bool isInvalid = finding.verdict == Verdict::Invalid;
  std::string where = isInvalid ? "error" : fmt::format("step {}", finding.step);
  if (finding.test) where += " of test " + excerptOf(*finding.test);
  if (finding.session) where += " of session " + excerptOf(*finding.session);
  out += escapeControls(
      fmt::format("{}:{}:{}: {}: {}", path, finding.line, finding.column, where, finding.message));
  out += '\n';
  if (finding.verdict == Verdict::Rejected) {
    if (!finding.states.empty()) {
      // One state may have commas of its own.
      const bool hasCommas = std::any_of(
          finding.states.begin(), finding.states.end(),
          [](const std::string& state) { return state.find(", ") != std::string::npos; });
      out += escapeControls(fmt::format("  It could be in: {}",
                                        fmt::join(finding.states, hasCommas ? "; " : ", "))) +
             '\n';
    }
    out +=
        finding.allowed.empty() ? "  It allows no further event.\n" : "  It would have allowed:\n";
    for (const std::string& line : finding.allowed) out += "    " + escapeControls(line) + '\n';
  }
  for (const std::string& hint : finding.hints) out += "  Hint: " + escapeControls(hint) + '\n';
}

std::string summaryOf(const Result& result) {
  const std::string steps = countOf(result.steps, "step");
  if (!result.tests && !result.sessions)
    return fmt::format("The model allows the log ({}).\n", steps);
  const std::size_t all = result.tests.value_or(result.sessions.value_or(0));
  const std::size_t allowed = result.tests ? result.allowedTests : result.allowedSessions;
  const std::size_t tried = std::min(all, allowed + result.findings.size());
  const std::string rest = tried < all ? fmt::format(" The other {} were not replayed{}.",
                                                     checker::Natural(all - tried).readable(),
                                                     result.tests ? "" : " to their end")
                                       : "";
  return fmt::format("The model allows {} of {} ({}).{}\n", checker::Natural(allowed).readable(),
                     countOf(tried, result.tests ? "test" : "session"), steps, rest);
}

std::string jsonList(const Names& items) {
  std::string out;
  for (const std::string& item : items) out += (out.empty() ? "" : ",") + jsonString(item);
  return '[' + out + ']';
}

/// A member to follow others, unless the list is empty.
std::string jsonListIfAny(std::string_view key, const Names& items) {
  return items.empty() ? "" : fmt::format(R"(,"{}":{})", key, jsonList(items));
}

}  // namespace

std::string renderText(const std::string& path, const Result& result) {
  std::string out;
  for (const Finding& finding : result.findings) appendFindingText(out, path, finding);
  if (result.verdict == Verdict::Invalid) return out;
  if (result.tests || result.sessions || result.findings.empty()) out += summaryOf(result);
  if (result.verdict == Verdict::Allowed && !result.unchecked.empty()) {
    out += "Outputs that are nowhere in the log were not checked: " +
           escapeControls(printNames(result.unchecked, ", ")) + '\n';
  }
  if (result.ignored > 0) {
    const Names& names = result.ignoredNames;
    out += escapeControls(fmt::format("Passed over {} that the model does not name{}{}",
                                      countOf(result.ignored, "event"), names.empty() ? "." : ": ",
                                      fmt::join(names, ", "))) +
           '\n';
  }
  return out;
}

std::string renderJson(const std::string& path, const Result& result) {
  std::string out = fmt::format(
      R"({{"version":1,"file":{},"verdict":"{}","tests":{},"allowedTests":{},"steps":{},"ignored":{},"unchecked":{})",
      jsonString(path), nameOf(result.verdict),
      result.tests ? std::to_string(*result.tests) : "null", result.allowedTests, result.steps,
      result.ignored, jsonList(result.unchecked));
  if (result.sessions) {
    out += fmt::format(R"(,"sessions":{},"allowedSessions":{})", *result.sessions,
                       result.allowedSessions);
  }
  out += jsonListIfAny("ignoredNames", result.ignoredNames) + jsonListIfAny("notes", result.notes);
  out += R"(,"findings":[)";
  for (const Finding& finding : result.findings) {
    out += out.back() == '[' ? "\n " : ",\n ";
    out += fmt::format(
        R"({{"verdict":"{}","line":{},"column":{},"test":{},"step":{},"message":{},"states":{},)"
        R"("allowed":{})",
        nameOf(finding.verdict), finding.line, finding.column,
        finding.test ? jsonString(*finding.test) : "null",
        finding.step > 0 ? std::to_string(finding.step) : "null", jsonString(finding.message),
        jsonList(finding.states), jsonList(finding.allowed));
    if (finding.session) out += R"(,"session":)" + jsonString(*finding.session);
    out += jsonListIfAny("hints", finding.hints) + '}';
  }
  return out + "]}\n";
}

}  // namespace gradus::replay
