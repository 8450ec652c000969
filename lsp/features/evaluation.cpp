// The text is compiled as one more spec at the end of the model, so it may say all that a spec may.
#include "features/evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "documents/words.hpp"
#include "features/formula_reader.hpp"
#include "features/inspection.hpp"
#include "gradus/ir/evaluate.hpp"
#include "gradus/ir/print.hpp"
#include "request_error.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxValuesJoined = 50;

[[noreturn]] void failToEvaluate(const std::string& message) {
  throw RequestError(ErrorCode::RequestFailed, message);
}

/// `a.n = 1, b.n = 2`: the elements of an array, or the namesakes in all active copies.
std::optional<Evaluation> valuesCalled(const std::string& name,
                                       const std::vector<VariableInfo>& variables) {
  std::vector<const VariableInfo*> found;
  for (const VariableInfo& variable : variables) {
    const std::string whole = '.' + variable.name;
    const std::string array = whole.ends_with(']') ? whole.substr(0, whole.rfind('[')) : whole;
    if (whole.ends_with('.' + name) || array.ends_with('.' + name)) found.push_back(&variable);
  }
  if (found.empty()) return std::nullopt;
  if (found.size() == 1) return Evaluation{found[0]->value};
  std::vector<std::string> texts;
  for (const VariableInfo* variable : found) {
    if (texts.size() < kMaxValuesJoined) texts.push_back(variable->name + " = " + variable->value);
  }
  if (texts.size() < found.size()) texts.emplace_back("…");
  return Evaluation{fmt::to_string(fmt::join(texts, ", "))};
}

class Watch {
 public:
  Watch(const Walk& walk, checker::Natural offset, checker::Limits limits)
      : walk_(walk), offset_(std::move(offset)), limits_(std::move(limits)) {}

  /// Why the text is no formula.
  [[nodiscard]] const std::string& error() const { return error_; }

  std::optional<Evaluation> asFormula(const std::string& text) {
    const ValidModel::Extension extension = withSpec("spec", text);
    error_ = extension.error;
    if (!extension.model) return std::nullopt;
    const ir::FormulaId formula = extension.model->model().specs.back().formula;
    return truthOf(*extension.model, formula,
                   checker::isCondition(extension.model->model(), formula)
                       ? "It is out of range here."
                       : "It has no value: a budget ran out, or the model goes out of range.");
  }

  /// Only a timed spec may compare clocks.
  [[nodiscard]] std::optional<Evaluation> asTimedCondition(const std::string& text) const {
    const auto source = withSpec("timed spec", fmt::format("EF ({}\n)", text)).model;
    if (!source) return std::nullopt;
    const std::optional<ir::TimedShape>& shape = source->model().specs.back().timed;
    if (!shape) return std::nullopt;
    return truthOf(*source, shape->operand, "The clocks have no values at this step.");
  }

  /// A number or a member of an enum stands in a spec only within a comparison.
  [[nodiscard]] std::optional<Evaluation> asExpression(const std::string& text) const {
    const auto source = withSpec("spec", fmt::format("({0}\n) == ({0}\n)", text)).model;
    if (!source) return std::nullopt;
    const ir::Model& model = source->model();
    const ir::Spec& spec = model.specs.back();
    const ir::Formula& atom = model.formulas[spec.formula];
    if (atom.op != ir::Op::Data || model.exprs[atom.ref].op != ir::ExprOp::Equal)
      return std::nullopt;
    const ir::ExprId operand = model.exprs[atom.ref].operands[0];
    const ir::ValueType& type = model.exprs[operand].type;
    if (const ir::Evaluated known = ir::evaluate(model, operand, {spec.arguments, {}}); known.ok())
      return Evaluation{ir::printValue(model, type, known.value)};
    const auto number = FormulaReader(*source, spec, walk_, offset_, limits_).numberOf(operand);
    if (!number) failToEvaluate("It is out of range here.");
    return Evaluation{ir::printValue(model, type, {*number})};
  }

 private:
  /// A spec about the walk's root, under a name that no other has.
  [[nodiscard]] ValidModel::Extension withSpec(const char* keyword,
                                               const std::string& formula) const {
    const ValidModel& source = *walk_.decision().source;
    const std::string& root = walk_.system().program().definitionOf(walk_.system().root()).name;
    std::string name = "watch";
    for (const ir::Spec& spec : source.snapshot().model().specs)
      name.resize(std::max(name.size(), spec.name.size() + 1), '_');
    return source.extendedBy(
        fmt::format("\n{} {} for {}{}: {}\n;", keyword, name, ir::printName(root),
                    rootLabelOf(source, walk_.system()).substr(root.size()), formula),
        limits_.stop);
  }

  [[nodiscard]] Evaluation truthOf(const ValidModel& source, ir::FormulaId formula,
                                   const char* whyNot) const {
    const ir::Spec& spec = source.model().specs.back();
    const std::optional<checker::FormulaValue> value =
        FormulaReader(source, spec, walk_, offset_, limits_).valueOf(formula);
    if (!value) failToEvaluate(whyNot);
    Evaluation result{value->holds ? "true" : "false", value->holds};
    if (value->count) {
      result.count = value->count->str();
      result.summary =
          checker::describeCount(source.model(), spec, {formula, value->holds, *value->count});
    }
    return result;
  }

  const Walk& walk_;
  checker::Natural offset_;
  checker::Limits limits_;
  std::string error_;
};

}  // namespace

Evaluation evaluate(const View& view, const EvaluateParams& params, const std::stop_token& stop) {
  const Walk walk(view, params.trace);
  const checker::Natural offset = walk.parseOffset(params.offset);
  const Words words(params.formula);
  std::string name;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] == ";") failToEvaluate("A formula has no `;`.");
    name += nameSpelledBy(words[i]);
  }
  const std::vector<VariableInfo> variables = variablesAt(walk, offset);
  for (const VariableInfo& variable : variables) {
    if (variable.name == name) return {variable.value};
  }
  Watch watch(walk, offset, view.moment().settings.checkOptions(stop).limits);
  std::optional<Evaluation> result = watch.asFormula(params.formula);
  if (!result) result = valuesCalled(name, variables);
  if (!result) result = watch.asExpression(params.formula);
  if (!result) result = watch.asTimedCondition(params.formula);
  if (!result) failToEvaluate(watch.error());
  return std::move(*result);
}

}  // namespace gradus::lsp
