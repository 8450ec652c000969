#include "checking/findings.hpp"

#include <algorithm>
#include <utility>

namespace gradus::lsp {

ValidModel::ValidModel(std::shared_ptr<const Snapshot> snapshot)
    : snapshot_(std::move(snapshot)), machines_(meaningOfMachines(*snapshot_)) {}

void ValidModel::withChecker(const std::function<void(checker::Checker&)>& use) const {
  const std::lock_guard lock(checkerMutex_);
  if (!checker_) checker_.emplace(program());
  use(*checker_);
}

std::optional<ir::Span> Outcome::spanOf(const ir::Span& decided) const {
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
