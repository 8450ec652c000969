// The SARIF 2.1.0 report: a result for each diagnostic and each spec that does not hold, with the
// traces as code flows.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "formats.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::report {
namespace {

constexpr std::string_view kSpecFails = "spec-fails";
constexpr std::string_view kSpecUnknown = "spec-unknown";

/// GitHub refuses a file in which one result has more.
constexpr std::size_t kMostFlowLocations = 10'000;

/// A code host finds a file in the repository by a relative path that passes no symbolic link.
std::string uriOf(const std::filesystem::path& path) {
  std::error_code problem;
  std::filesystem::path real = path.is_absolute() ? std::filesystem::canonical(path, problem)
                                                  : std::filesystem::proximate(path, problem);
  if (problem) real = path.lexically_normal();
  if (!real.is_absolute()) return escapeUriPath(real.generic_string());
  const std::string drive = real.root_name().generic_string();
  return "file://" + (drive.empty() ? "" : "/" + drive) + "/" +
         escapeUriPath(real.relative_path().generic_string());
}

/// In a SARIF message, `{0}` is a placeholder and `[text](target)` a link.
std::string sarifMessage(std::string_view text) {
  const bool looksLinked = text.find("](") != std::string_view::npos;
  std::string literal;
  for (const char c : text) {
    if (c == '{' || c == '}') literal += c;
    if (looksLinked && (c == '[' || c == ']' || c == '\\')) literal += '\\';
    literal += c;
  }
  return fmt::format(R"("message":{{"text":{}}})", jsonString(literal));
}

std::string ruleOf(std::string_view id) {
  std::string title(id);
  std::string help =
      fmt::format("Gradus's docs/diagnostics.md explains `{}`, with an example.", id);
  for (const ir::codes::Entry& entry : ir::codes::kCatalogue) {
    if (entry.code != id) continue;
    title = entry.summary;
    if (entry.silenceable) {
      help +=
          fmt::format(" If it is intended, put `// gradus: allow({})` above the declaration.", id);
    }
  }
  if (id == kSpecFails) {
    title = "A spec fails";
    help =
        "Follow the steps of a counterexample to the one marked \"breaks here\", then mend the "
        "model or the spec. `gradus check --spec NAME FILE` shows the same traces.";
  }
  if (id == kSpecUnknown) {
    title = "A spec could not be decided within the budget";
    help = "Raise `--timeout` or `--memory`, or make the model smaller.";
  }
  return fmt::format(
      R"({{"id":"{}","shortDescription":{{"text":{}}},"fullDescription":{{"text":{}}},)"
      R"("help":{{"text":{}}}}})",
      id, jsonString(title), jsonString(title + "."), jsonString(help));
}

class SarifReport final : public Report {
 public:
  SarifReport(Options options, Sink sink) : options_(std::move(options)), sink_(std::move(sink)) {}

  void addDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic,
                     const checker::Story* way) override {
    const std::optional<ir::Span> place = placeOf(model, diagnostic);
    if (!place || (diagnostic.code == ir::codes::kUnreadableFile && model.files[0]->text().empty()))
      couldRun_ = false;
    if (!place) {
      notifications_.push_back(
          fmt::format(R"({{"level":"error",{}}})", sarifMessage(diagnostic.message)));
      return;
    }
    std::string message = diagnostic.message;
    std::vector<std::string> related;
    for (const ir::Note& note : diagnostic.notes) {
      if (note.span.file == ir::kNone) {
        message += "\n" + note.message;
      } else {
        related.push_back(fmt::format(R"({{"id":{},{},{}}})", related.size(),
                                      physicalLocation(model, note.span),
                                      sarifMessage(note.message)));
      }
    }
    std::string more = fmt::format(R"("relatedLocations":[{}])", fmt::join(related, ","));
    if (way != nullptr && *options_.maxSteps > 0) {
      const checker::Narrator narrator(model);
      more += fmt::format(R"(,"codeFlows":[{}])", codeFlow(model, narrator.tell(*way, {}),
                                                           narrator.lines(*way, stepsPerFlow())));
    }
    writeResult(model, diagnostic.code,
                options_.denyWarnings ? "error" : nameOf(diagnostic.severity), message, *place,
                more);
  }

  void addSpec(const checker::System& system, const ir::Spec& spec,
               const checker::SpecResult& result) override {
    const ir::Model& model = system.model();
    if (result.verdict == checker::Verdict::Holds) return;
    const bool fails = result.verdict == checker::Verdict::Fails;
    std::string message =
        fmt::format("Spec `{}` {}: {}.", spec.name, fails ? "fails" : "is unknown",
                    checker::describeResult(model, spec, result));
    const checker::Narrator narrator(model, spec);
    std::vector<std::string> flows;
    std::size_t room = kMostFlowLocations;
    std::size_t leftOut = 0;
    for (const checker::Evidence& entry : result.evidence) {
      for (std::size_t i = 0; i < entry.traces.size(); ++i) {
        if (leftOut > 0 && i > 0) {
          ++leftOut;
          continue;
        }
        const checker::Story story(entry, i);
        const checker::Walkthrough trace = narrator.tell(story, {});
        const std::vector<checker::Line> lines = narrator.lines(story, stepsPerFlow());
        if (i == 0) message += fmt::format("\n{}: {}", trace.title, trace.folded);
        if (lines.size() > room) {
          ++leftOut;
        } else if (!lines.empty()) {
          room -= lines.size();
          flows.push_back(codeFlow(model, trace, lines));
        }
      }
      const std::string caution = checker::describeInfeasibility(entry);
      if (!caution.empty()) message += "\nCaution: " + caution + ".";
    }
    if (leftOut > 0)
      message +=
          "\nThere is no room for the steps of " + checker::countOf(leftOut, "more trace") + ".";
    for (const checker::Remark& remark : checker::remarksOn(system, spec, result))
      message += "\n" + remark.text;
    if (result.cut) message += "\nCaution: " + describeCut(result) + ".";
    writeResult(model, fails ? kSpecFails : kSpecUnknown, fails ? "error" : "warning", message,
                spec.span,
                fmt::format(R"("partialFingerprints":{{"specName/v1":{}}},"codeFlows":[{}])",
                            jsonString(spec.name), fmt::join(flows, ",")));
  }

  void endFile(const ir::Model& /*model*/,
               const std::optional<std::vector<FlatSize>>& /*sizes*/) override {}

  void finish(const Totals& /*totals*/) override {
    std::vector<std::string> rules;
    for (const std::string_view id : rules_) rules.push_back(ruleOf(id));
    sink_(fmt::format(R"({}],"columnKind":"unicodeCodePoints","invocations":[{{)"
                      R"("executionSuccessful":{},"toolExecutionNotifications":[{}]}}],)"
                      R"("tool":{{"driver":{{"name":"gradus","version":{},"rules":[{}]}}}}}}]}})"
                      "\n",
                      rules_.empty() ? kOpening : "", couldRun_, fmt::join(notifications_, ","),
                      jsonString(options_.toolVersion), fmt::join(rules, ",")));
  }

 private:
  static constexpr const char* kOpening =
      R"({"version":"2.1.0","$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/)"
      R"(os/schemas/sarif-schema-2.1.0.json","runs":[{"results":[)";

  [[nodiscard]] std::size_t stepsPerFlow() const {
    return std::min(*options_.maxSteps, kMostFlowLocations / 2);
  }

  std::string physicalLocation(const ir::Model& model, const ir::Span& span) {
    const ir::SourceFile& file = *model.files[span.file];
    std::string& uri = uris_[file.path()];
    if (uri.empty()) uri = uriOf(file.path());
    const ir::LineColumn begin = file.locate(span.begin);
    const ir::LineColumn end = file.locate(span.end);
    return fmt::format(R"("physicalLocation":{{"artifactLocation":{{"uri":"{}"}},"region":)"
                       R"({{"startLine":{},"startColumn":{},"endLine":{},"endColumn":{}}}}})",
                       uri, begin.line, begin.column, end.line, end.column);
  }

  std::string codeFlow(const ir::Model& model, const checker::Walkthrough& trace,
                       const std::vector<checker::Line>& lines) {
    std::vector<std::string> steps;
    std::string gap;
    for (const checker::Line& line : lines) {
      // A viewer needs a place for each line, so the next step tells of those left out.
      if (line.place.file == ir::kNone) {
        gap = line.text + " … ";
        continue;
      }
      steps.push_back(fmt::format(R"({{"location":{{{},{}}},"nestingLevel":{},"importance":"{}"}})",
                                  physicalLocation(model, line.place),
                                  sarifMessage(std::exchange(gap, {}) + line.text), line.depth,
                                  line.isKey ? "essential" : "important"));
    }
    const std::string timing = trace.timing.empty() ? "" : ". It " + trace.timing;
    return fmt::format(R"({{{},"threadFlows":[{{"locations":[{}]}}]}})",
                       sarifMessage(fmt::format("{} ({}): {}{}", trace.title, trace.outline,
                                                trace.folded, timing)),
                       fmt::join(steps, ","));
  }

  void writeResult(const ir::Model& model, std::string_view rule, const char* level,
                   const std::string& message, const ir::Span& place, const std::string& more) {
    sink_(
        fmt::format("{}\n"
                    R"({{"ruleId":"{}","level":"{}",{},"locations":[{{{}}}],{}}})",
                    rules_.empty() ? kOpening : ",", rule, level, sarifMessage(message),
                    physicalLocation(model, place), more));
    rules_.insert(rule);
  }

  Options options_;
  Sink sink_;
  std::set<std::string_view> rules_;  ///< Of the results so far.
  std::vector<std::string> notifications_;
  bool couldRun_ = true;  ///< An error in a model is a result, and no failure of the tool.
  std::map<std::string, std::string> uris_;  ///< By path.
};

}  // namespace

std::unique_ptr<Report> makeSarifReport(Options options, Sink sink) {
  return std::make_unique<SarifReport>(std::move(options), std::move(sink));
}

}  // namespace gradus::report
