#include "analysis/causes.hpp"

#include <algorithm>

#include "gradus/engine/steps.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::checker {

Causes::Causes(Evaluator& evaluator, const Address& address,
               std::span<const ir::FormulaId> formulas)
    : evaluator_(evaluator),
      model_(evaluator.engine().model),
      address_(address),
      formulas_(formulas) {
  for (const ir::FormulaId id : formulas) collect(id);
}

void Causes::collect(ir::FormulaId id) {
  const ir::Formula& formula = ir::pastDefines(model_, id);
  if (formula.operands.empty() || !evaluator_.engine().budget.spend() ||
      !seen_.insert(&formula).second) {
    return;
  }
  if (formula.isQuantified()) {
    quantified_.push_back(id);
    return;
  }
  for (const ir::FormulaId operand : tellingOperands(id)) collect(operand);
}

std::vector<ir::FormulaId> Causes::tellingOperands(ir::FormulaId id) {
  const ir::Formula& formula = ir::pastDefines(model_, id);
  if (formula.op == ir::Op::Not || formula.op == ir::Op::Iff) return formula.operands;
  const bool value = evaluator_.holdsAt(id, address_);
  std::vector<ir::FormulaId> telling;
  for (const ir::FormulaId& operand : formula.operands) {
    const bool negated = formula.op == ir::Op::Implies && &operand != &formula.operands.back();
    if ((evaluator_.holdsAt(operand, address_) != negated) == value) telling.push_back(operand);
  }
  return telling;
}

bool Causes::isBeyondDoubt(ir::FormulaId id) {
  const ir::Formula& formula = ir::pastDefines(model_, id);
  if (const auto known = beyondDoubt_.find(&formula); known != beyondDoubt_.end()) {
    return known->second;
  }
  if (formula.operands.empty() || formula.isQuantified()) return true;
  const bool oneIsEnough = formula.op != ir::Op::Not && formula.op != ir::Op::Iff &&
                           evaluator_.holdsAt(id, address_) != (formula.op == ir::Op::And);
  const std::vector<ir::FormulaId> telling = tellingOperands(id);
  const auto isSound = [this](ir::FormulaId operand) { return isBeyondDoubt(operand); };
  const bool sound = oneIsEnough ? std::any_of(telling.begin(), telling.end(), isSound)
                                 : std::all_of(telling.begin(), telling.end(), isSound);
  beyondDoubt_.emplace(&formula, sound);
  return sound;
}

void Causes::setAside(std::vector<Evidence>& entries) {
  for (const Evidence& entry : entries) {
    if (entry.standing == Standing::InDoubt) {
      beyondDoubt_.emplace(&ir::pastDefines(model_, entry.formula), false);
    }
  }
  const bool doubtsMatter =
      !beyondDoubt_.empty() && !std::all_of(formulas_.begin(), formulas_.end(),
                                            [this](ir::FormulaId id) { return isBeyondDoubt(id); });
  for (Evidence& entry : entries) {
    const bool isIdle =
        !restsOnTraces(model_, entry) && !entry.traces.empty() && isInfeasible(entry.traces[0]);
    if (isIdle || (entry.standing == Standing::InDoubt && !doubtsMatter)) {
      entry.standing = Standing::Aside;
    }
  }
}

}  // namespace gradus::checker
