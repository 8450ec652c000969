#include "features/values.hpp"

#include <set>
#include <utility>

#include "features/formula_reader.hpp"
#include "gradus/checker/verdicts.hpp"
#include "gradus/ir/print.hpp"
#include "request_error.hpp"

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

FormulaReader readerFor(const View& view, const Outcome& outcome, const ValuesParams& params,
                        const checker::Limits& limits) {
  const checker::System system(outcome.source->program(), outcome.spec());
  if (!params.trace) {
    if (params.state)
      return {*outcome.source, outcome.spec(), stateNamed(system, *params.state), limits};
    throw RequestError(ErrorCode::InvalidParams, "params needs a trace and an offset, or a state");
  }
  const Walk walk(view, *params.trace);
  const ValidModel& source = *walk.decision().source;
  if (source.machines().key != outcome.source->machines().key ||
      rootLabelOf(source, walk.system()) != rootLabelOf(*outcome.source, system)) {
    throw RequestError(ErrorCode::RequestFailed,
                       "The spec was checked on other machines than those of this step.");
  }
  return {*outcome.source, outcome.spec(), walk, walk.parseOffset(params.offset.value_or("")),
          limits};
}

}  // namespace

Values valuesOf(const View& view, const ValuesParams& params, const std::stop_token& stop) {
  const Outcome& outcome = view.outcome(params.spec);
  const ir::Model& model = outcome.model();
  FormulaReader reader =
      readerFor(view, outcome, params, view.moment().settings.checkOptions(stop).limits);
  std::vector<Subformula> subformulas = subformulasOf(model, outcome.spec().formula);
  Values result{.truncated = subformulas.size() > kMaxValues};
  if (result.truncated) subformulas.pop_back();

  for (const Subformula& subformula : subformulas) {
    ValueInfo info{ir::printFormula(model, subformula.id), subformula.depth,
                   view.locator(*outcome.source)(model.formulas[subformula.id].span)};
    const std::optional<checker::FormulaValue> value = reader.valueOf(subformula.id);
    if (value) info.holds = value->holds;
    if (value && value->count) {
      info.count = value->count->str();
      info.summary = checker::describeCount(model, outcome.spec(),
                                            {subformula.id, value->holds, *value->count});
    }
    result.values.push_back(std::move(info));
  }
  return result;
}

}  // namespace gradus::lsp
