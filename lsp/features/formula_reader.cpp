#include "features/formula_reader.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "request_error.hpp"

namespace gradus::lsp {
namespace {

bool meets(const checker::Time& reading, const checker::ClockConstraint& constraint) {
  switch (constraint.relation) {
    case ir::Relation::Less:
      return reading < constraint.bound;
    case ir::Relation::LessEqual:
      return reading <= constraint.bound;
    case ir::Relation::GreaterEqual:
      return reading >= constraint.bound;
    case ir::Relation::Greater:
      return reading > constraint.bound;
    default:
      return reading == constraint.bound;
  }
}

}  // namespace

FormulaReader::FormulaReader(const ValidModel& source, const ir::Spec& spec, checker::State state,
                             checker::Limits limits)
    : source_(&source),
      isTimed_(spec.timed.has_value()),
      system_(source.program(), spec),
      state_(std::move(state)),
      limits_(std::move(limits)) {}

FormulaReader::FormulaReader(const ValidModel& source, const ir::Spec& spec, const Walk& walk,
                             const checker::Natural& offset, checker::Limits limits)
    : FormulaReader(source, spec, {}, std::move(limits)) {
  const checker::Step step = walk.stepAt(offset);
  std::optional<checker::State> state = system_.stateOf(walk.system().view(step.state));
  if (!state)
    throw RequestError(ErrorCode::RequestFailed, "That step is no state of the spec's machine.");
  // The two programs may number their events differently.
  const auto carried = [&](checker::EventId event) {
    if (event == ir::kNone) return ir::kNone;
    return system_.program().findEvent(walk.system().program().nameOf(event));
  };
  std::vector<checker::EventId> outputs = checker::outputsOf(walk.system(), step, offset == 0);
  std::transform(outputs.begin(), outputs.end(), outputs.begin(), carried);
  state_ = system_.observing(std::move(*state), carried(step.move ? step.move->input : ir::kNone),
                             outputs);
  if (isTimed_) clocks_ = walk.clocksAt(offset);
}

std::optional<checker::FormulaValue> FormulaReader::valueOf(ir::FormulaId formula) {
  if (isTimed_ || checker::isCondition(system_.model(), formula)) {
    const std::optional<bool> holds =
        isTimed_ ? valueWithClocks(formula) : valueOfCondition(formula);
    if (!holds) return std::nullopt;
    return checker::FormulaValue{*holds};
  }
  std::optional<checker::FormulaValue> value;
  if (hasGivenUp_) return value;
  source_->withChecker([&](checker::Checker& checker) {
    value = checker.valueAt(system_, formula, state_, limits_);
  });
  hasGivenUp_ = !value;
  return value;
}

std::optional<bool> FormulaReader::valueOfCondition(ir::FormulaId formula) const {
  const checker::Condition condition(system_, formula);
  if (condition.faultIn(state_)) return std::nullopt;
  return condition.holdsIn(state_);
}

std::optional<bool> FormulaReader::valueWithClocks(ir::FormulaId formula) const {
  std::map<ir::FormulaId, bool> values;
  for (const ir::FormulaId id : checker::subformulas(system_.model(), formula)) {
    const ir::Formula& part = system_.model().formulas[id];
    if (part.isQuantified()) return std::nullopt;
    const std::optional<bool> value =
        part.operands.empty()
            ? valueOfTimedAtom(id)
            : checker::valueOfConnective(part.op, std::span(part.operands),
                                         [&](ir::FormulaId operand) { return values.at(operand); });
    if (!value) return std::nullopt;
    values[id] = *value;
  }
  return values.at(formula);
}

std::optional<bool> FormulaReader::valueOfTimedAtom(ir::FormulaId atom) const {
  const ir::Formula& formula = system_.model().formulas[atom];
  const bool needsClocks = formula.op == ir::Op::Clock ||
                           (formula.op == ir::Op::Deadlock && system_.program().isTimed());
  if (!needsClocks) return valueOfCondition(atom);
  if (!clocks_) return std::nullopt;
  if (formula.op == ir::Op::Deadlock) {
    const std::vector<simulation::Choice>& choices = clocks_->choices();
    const auto comes = [](const simulation::Choice& choice) { return choice.delay.has_value(); };
    return std::none_of(choices.begin(), choices.end(), comes) && !system_.mayStop(state_);
  }
  const checker::ClockConstraint constraint =
      system_.constraintOf(system_.model().clockAtoms[formula.ref], state_);
  return meets(constraint.clock == ir::kNone ? checker::Time() : clocks_->valueOf(constraint.clock),
               constraint);
}

}  // namespace gradus::lsp
