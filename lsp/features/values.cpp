#include "features/values.hpp"

#include <set>
#include <utility>

#include "gradus/checker/verdicts.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxValues = 500;

struct Subformula {
  ir::FormulaId id = ir::kNone;
  std::size_t depth = 0;
};

/// Parents first, and one more than kMaxValues if there are more.
std::vector<Subformula> subformulasOf(const ir::Model& model, ir::FormulaId top) {
  std::vector<Subformula> result;
  std::set<ir::DefineId> opened;
  for (std::vector<Subformula> stack{{top, 0}}; !stack.empty() && result.size() <= kMaxValues;) {
    result.push_back(stack.back());
    stack.pop_back();
    const ir::Formula& formula = model.formulas[result.back().id];
    if (formula.op == ir::Op::Define && !opened.insert(formula.ref).second) continue;
    for (std::size_t i = formula.operands.size(); i-- > 0;) {
      stack.push_back({formula.operands[i], result.back().depth + 1});
    }
  }
  return result;
}

}  // namespace

Values valuesOf(const View& view, const ValuesParams& params, const std::stop_token& stop) {
  const Outcome& outcome = view.outcome(params.spec);
  const ir::Model& model = outcome.model();
  const checker::System system(outcome.source->program(), outcome.spec());
  const checker::State state = stateNamed(system, params.state);
  const checker::Limits limits = view.moment().settings.checkOptions(stop).limits;
  std::vector<Subformula> subformulas = subformulasOf(model, outcome.spec().formula);
  Values result{.truncated = subformulas.size() > kMaxValues};
  if (result.truncated) subformulas.pop_back();

  outcome.source->withChecker([&](checker::Checker& checker) {
    // Once one has no value, asking on could take a whole budget for each of the others.
    bool asking = true;
    for (const Subformula& subformula : subformulas) {
      ValueInfo info{ir::printFormula(model, subformula.id), subformula.depth,
                     view.locator(*outcome.source)(model.formulas[subformula.id].span)};
      std::optional<checker::FormulaValue> value;
      if (asking) value = checker.valueAt(system, subformula.id, state, limits);
      asking = value.has_value();
      if (value) info.holds = value->holds;
      if (value && value->count) {
        info.count = value->count->str();
        info.summary = checker::describeCount(model, outcome.spec(),
                                              {subformula.id, value->holds, *value->count});
      }
      result.values.push_back(std::move(info));
    }
  });
  return result;
}

}  // namespace gradus::lsp
