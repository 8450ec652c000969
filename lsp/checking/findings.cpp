#include "checking/findings.hpp"

#include <algorithm>
#include <utility>

namespace gradus::lsp {

const Meaning& ValidModel::machines() const {
  std::call_once(machinesOnce_, [this] { machines_ = meaningOfMachines(*snapshot_); });
  return machines_;
}

ValidModel::Extension ValidModel::extendedBy(const std::string& text,
                                             const std::stop_token& stop) const {
  constexpr std::size_t kMostKept = 16;
  const std::lock_guard lock(extensionsMutex_);
  for (const auto& [known, extension] : extensions_) {
    if (known == text) return extension;
  }
  const std::shared_ptr<const Snapshot> longer =
      snapshot_->withText(snapshot_->main().text() + text, stop);
  Extension extension;
  if (longer->compilation().ok) extension.model = std::make_shared<const ValidModel>(longer);
  for (const ir::Diagnostic& diagnostic : longer->compilation().diagnostics) {
    if (diagnostic.severity == ir::Severity::Error && extension.error.empty())
      extension.error = diagnostic.message;
  }
  if (stop.stop_requested()) return extension;
  if (extensions_.size() == kMostKept) extensions_.pop_front();
  return extensions_.emplace_back(text, std::move(extension)).second;
}

void ValidModel::withChecker(const std::function<void(checker::Checker&)>& use) const {
  const std::lock_guard lock(checkerMutex_);
  if (!checker_) checker_.emplace(program());
  use(*checker_);
}

void Decision::findRemarks() {
  constexpr std::size_t kMostTracesExamined = 3;
  remarks = checker::remarksOn(system(), spec(), result);
  const auto keepAdvice = [&](const std::vector<checker::Remark>& found) {
    for (const checker::Remark& remark : found) {
      const auto isSame = [&](const checker::Remark& known) { return known.place == remark.place; };
      if (remark.fix && std::none_of(advice.begin(), advice.end(), isSame))
        advice.push_back(remark);
    }
  };
  keepAdvice(remarks);
  const checker::Evidence* leading = checker::leadingEvidence(model(), result.evidence);
  if (leading == nullptr || result.verdict != checker::Verdict::Fails) return;
  for (std::size_t trace = 0; trace < std::min(leading->traces.size(), kMostTracesExamined);
       ++trace)
    keepAdvice(checker::remarksOn(spec(), checker::Story(*leading, trace)));
}

std::string Decision::summary() const {
  // Without evidence, the result would be taken for one that no path accounts for.
  if (result.verdict != checker::Verdict::Unknown && result.evidence.empty()) {
    if (isBare) return "not yet counted";
    if (result.cut) return "not counted: " + checker::describeExhaustion(result.exhaustion);
  }
  return checker::describeResult(model(), spec(), result);
}

std::optional<ir::Span> Outcome::spanOf(const ir::Span& decided) const {
  if (decided.file == ir::kNone) return std::nullopt;
  if (decision->source == source && decision->index == index) return decided;
  for (std::size_t i = 0; i < meaning.formulas.size(); ++i) {
    if (decision->model().formulas[decision->meaning.formulas[i]].span != decided) continue;
    return model().formulas[meaning.formulas[i]].span;
  }
  if (auto span = translate(decided, decision->meaning, meaning)) return span;
  return translate(decided, decision->source->machines(), source->machines());
}

std::vector<ir::Diagnostic> Outcome::vacuityWarnings() const {
  if (decision->result.vacuous.empty()) return {};
  const std::vector<ir::FormulaId>& before = decision->meaning.formulas;
  const std::vector<ir::FormulaId>& now = meaning.formulas;
  checker::SpecResult result{.verdict = verdict(), .vacuous = decision->result.vacuous};
  for (ir::FormulaId& formula : result.vacuous) {
    formula = *(now.begin() + (std::find(before.begin(), before.end(), formula) - before.begin()));
  }
  return checker::vacuityWarnings(model(), spec(), result);
}

}  // namespace gradus::lsp
