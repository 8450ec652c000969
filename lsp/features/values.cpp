#include "features/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "documents/words.hpp"
#include "features/inspection.hpp"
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

/// A state of a walk, in another program with the same machines.
checker::State carriedOver(const Walk& walk, const checker::Natural& offset,
                           const checker::System& system) {
  if (auto state = system.stateOf(walk.system().view(walk.stepAt(offset).state)))
    return std::move(*state);
  throw RequestError(ErrorCode::RequestFailed, "That step is no state of the spec's machine.");
}

checker::State stateFor(const View& view, const Outcome& outcome, const checker::System& system,
                        const ValuesParams& params) {
  if (!params.trace) {
    if (params.state) return stateNamed(system, *params.state);
    throw RequestError(ErrorCode::InvalidParams, "params needs a trace and an offset, or a state");
  }
  const Walk walk(view, *params.trace);
  const ValidModel& source = *walk.decision().source;
  if (source.machines().key != outcome.source->machines().key ||
      rootLabelOf(source, walk.system()) != rootLabelOf(*outcome.source, system)) {
    throw RequestError(ErrorCode::RequestFailed,
                       "The spec was checked on other machines than those of this step.");
  }
  return carriedOver(walk, walk.parseOffset(params.offset.value_or("")), system);
}

/// A spec about the walk's root, under a name that no other has.
std::string specText(const Walk& walk, const std::string& formula) {
  const ValidModel& source = *walk.decision().source;
  const std::string& root = walk.system().program().definitionOf(walk.system().root()).name;
  std::string name = "watch";
  for (const ir::Spec& spec : source.snapshot().model().specs)
    name.resize(std::max(name.size(), spec.name.size() + 1), '_');
  return fmt::format("\nspec {} for {}{}: {}\n;", name, ir::printName(root),
                     rootLabelOf(source, walk.system()).substr(root.size()), formula);
}

}  // namespace

Evaluation evaluate(const View& view, const EvaluateParams& params, const std::stop_token& stop) {
  const Walk walk(view, params.trace);
  const checker::Natural offset = walk.parseOffset(params.offset);
  const Words words(params.formula);
  std::string name;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] == ";") throw RequestError(ErrorCode::RequestFailed, "A formula has no `;`.");
    name += nameSpelledBy(words[i]);
  }
  for (VariableInfo& variable : variablesAt(walk, offset)) {
    if (variable.name == name) return {std::move(variable.value)};
  }

  const ValidModel::Extension extension =
      walk.decision().source->extendedBy(specText(walk, params.formula), stop);
  if (!extension.model) throw RequestError(ErrorCode::RequestFailed, extension.error);
  const ir::Model& model = extension.model->model();
  const ir::Spec& spec = model.specs.back();
  const checker::System system(extension.model->program(), spec);
  const checker::State state = carriedOver(walk, offset, system);
  std::optional<checker::FormulaValue> value;
  extension.model->withChecker([&](checker::Checker& checker) {
    value = checker.valueAt(system, spec.formula, state,
                            view.moment().settings.checkOptions(stop).limits);
  });
  if (!value) throw RequestError(ErrorCode::RequestFailed, "A budget ran out.");
  Evaluation result{value->holds ? "true" : "false", value->holds};
  if (value->count) {
    result.count = value->count->str();
    result.summary =
        checker::describeCount(model, spec, {spec.formula, value->holds, *value->count});
  }
  return result;
}

Values valuesOf(const View& view, const ValuesParams& params, const std::stop_token& stop) {
  const Outcome& outcome = view.outcome(params.spec);
  const ir::Model& model = outcome.model();
  const checker::System system(outcome.source->program(), outcome.spec());
  const checker::State state = stateFor(view, outcome, system, params);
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
