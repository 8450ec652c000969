#include "features/results.hpp"

#include <fmt/format.h>

#include <utility>

#include "gradus/checker/verdicts.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

void addRemarks(const Decision& decision, SpecStatus& status) {
  std::vector<std::string> texts;
  std::vector<std::string> briefs;
  const checker::Evidence* leading =
      checker::leadingEvidence(decision.model(), decision.result.evidence);
  // A verdict with the clocks says more than a doubt about them does.
  if (leading != nullptr && leading->standing == checker::Standing::InDoubt &&
      decision.result.timedVerdict != decision.result.verdict) {
    briefs.emplace_back("its traces cannot be timed");
  }
  for (const checker::Remark& remark : decision.remarks) {
    texts.push_back(remark.text);
    if (!remark.brief.empty()) briefs.push_back(remark.brief);
  }
  if (!texts.empty()) status.remarks = std::move(texts);
  if (!briefs.empty()) status.caveat = fmt::to_string(fmt::join(briefs, "; "));
}

}  // namespace

std::optional<TraceRef> SpecStatus::shownTrace() const {
  if (errorTrace) return errorTrace;
  return firstTrace || !closest ? firstTrace : closest->trace;
}

void SpecStatus::forgetTraces() {
  resultId.reset();
  firstTrace.reset();
  errorTrace.reset();
}

std::optional<TraceRef> firstTraceOf(const View& view, const Outcome& outcome) {
  const Decision& decision = *outcome.decision;
  const auto& entries = decision.result.evidence;
  const checker::Evidence* leading = checker::leadingEvidence(decision.model(), entries);
  if (decision.isBare || leading == nullptr || leading->traces.empty()) return std::nullopt;
  const auto index = static_cast<std::uint32_t>(leading - entries.data());
  return TraceRef{view.snapshot().uri(), outcome.spec().name, decision.id, {index, 0}};
}

SpecStatus statusOf(const View& view, const ir::Spec& spec) {
  const Outcome* outcome = view.findOutcome(spec.name);
  const std::uint64_t run = view.moment().findings.run;
  SpecStatus status{
      .name = spec.name,
      .range = view.snapshot().range(spec.declaration),
      .selectionRange = view.snapshot().range(spec.span),
      .verdict = "unchecked",
      .pending = run != 0 && view.compiles() && (outcome == nullptr || outcome->run != run),
      .summary = view.compiles() ? "not checked" : "not checked: the file has errors",
  };
  if (spec.timed) status.timed = true;
  if (outcome == nullptr) return status;

  const ir::Model& model = outcome->model();
  const checker::SpecResult& result = outcome->decision->result;
  const auto spent = result.times.elaborate + result.times.check + result.times.evidence;
  if (!result.error) status.verdict = checker::nameOf(result.verdict);
  status.stale = view.isStale(*outcome->source);
  status.summary = outcome->decision->summary();
  status.resultId = outcome->decision->id;
  status.root = model.machines[outcome->spec().root].name;
  status.formula = ir::printFormula(model, outcome->spec().formula);
  status.milliseconds = std::chrono::duration<double, std::milli>(spent).count();
  status.vacuous = !outcome->vacuityWarnings().empty();
  status.tracing = outcome->decision->isBare && outcome->run == run;
  status.cut = result.cut || (outcome->decision->isBare && outcome->run != run);
  if (const auto& miss = outcome->nearMiss) {
    status.closest = {miss->text, std::nullopt};
    if (miss->attempt)
      status.closest->trace = {view.snapshot().uri(), spec.name, miss->attempt->id, {0, 0}};
  }
  status.firstTrace = firstTraceOf(view, *outcome);
  if (result.error)
    status.errorTrace = {view.snapshot().uri(), spec.name, outcome->decision->id, {0, 0}};
  addRemarks(*outcome->decision, status);
  return status;
}

Results resultsOf(const View& view) {
  Results results{view.snapshot().uri(), view.moment().version, view.compiles(),
                  view.moment().findings.run != 0};
  for (const ir::Spec& spec : view.model().specs) results.specs.push_back(statusOf(view, spec));
  for (ir::FileId file = 1; file < view.model().files.size(); ++file) {
    results.imports.push_back(view.snapshot().uri(file));
  }
  return results;
}

std::string headlineOf(const SpecStatus& status) {
  if (!status.resultId) return status.pending ? "checking…" : status.summary;
  std::string verdict = status.errorTrace ? "no verdict" : status.verdict;
  if (status.vacuous.value_or(false)) verdict += " vacuously";
  if (!status.summary.empty()) verdict += ": " + status.summary;
  if (status.caveat) verdict += " — " + *status.caveat;
  if (status.closest) verdict += " — " + status.closest->text;
  if (status.stale) {
    return fmt::format("{} (last check: {})", status.pending ? "checking…" : "stale", verdict);
  }
  if (status.verdict == "unknown") return "? " + verdict;
  return (status.verdict == "holds" ? "✓ " : "✗ ") + verdict;
}

}  // namespace gradus::lsp
