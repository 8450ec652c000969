#include "analysis/evaluator.hpp"

#include <algorithm>

#include "gradus/base/descend.hpp"
#include "gradus/semantics/formulas.hpp"

namespace gradus::checker {

using ir::Op;

Evaluator Evaluator::replacing(ir::FormulaId formula, bool value) const {
  Evaluator other(engine_, system_, root_);
  for (const auto& [id, set] : sets_) {
    // Operands have smaller ids, so these do not contain the formula.
    if (id < formula || engine_.model.formulas[id].operands.empty()) other.sets_.emplace(id, set);
  }
  other.sets_[formula] = value ? kFull : kEmpty;
  return other;
}

Evaluator Evaluator::supposing(const Supposition& supposition) const {
  Evaluator other(engine_, system_, root_);
  for (const auto& [id, set] : sets_) {
    if (engine_.model.formulas[id].operands.empty()) other.sets_.emplace(id, set);
  }
  other.supposition_ = supposition;
  return other;
}

SetId Evaluator::setOf(ir::FormulaId id) {
  if (const auto known = lookUp(sets_, id)) return *known;
  if (!engine_.budget.spend()) return kEmpty;
  const SetId set = evaluate(engine_.model.formulas[id]);
  sets_.emplace(id, set);
  return set;
}

SetId Evaluator::evaluate(const ir::Formula& formula) {
  SetStore& sets = engine_.sets;
  const std::vector<ir::FormulaId>& operands = formula.operands;
  SetId set = formula.op == Op::And || formula.op == Op::Iff ? kFull : kEmpty;
  switch (formula.op) {
    case Op::True:
      return kFull;
    case Op::False:
    case Op::Clock:  // Only a timed spec has one.
      return kEmpty;
    case Op::Deadlock:
    case Op::Prop:
    case Op::AtPath:
    case Op::AtVertex:
    case Op::Data:
    case Op::On:
    case Op::Emit:
      return engine_.atoms.setOf(system_, root_, formula);
    case Op::Define:
      return setOf(operands[0]);
    case Op::Not:
      return complement(setOf(operands[0]));
    case Op::And:
      for (const ir::FormulaId f : operands) set = sets.intersection(set, setOf(f));
      return set;
    case Op::Or:
      for (const ir::FormulaId f : operands) set = sets.unite(set, setOf(f));
      return set;
    case Op::Implies:
      for (std::size_t i = 0; i + 1 < operands.size(); ++i) {
        set = sets.unite(set, complement(setOf(operands[i])));
      }
      return sets.unite(set, setOf(operands.back()));
    case Op::Iff:
      for (const ir::FormulaId f : operands) set = complement(sets.exclusiveOr(set, setOf(f)));
      return set;
    case Op::Exists:
    case Op::All:
      break;
  }
  const PathQuery query = queryOf(formula);
  set = formula.temporal == ir::Temporal::Next
            ? engine_.next.above(root_, query.stop, formula.grade)
            : engine_.thresholds.above(query, formula.grade);
  return formula.op == Op::Exists ? set : complement(set);
}

PathQuery Evaluator::queryOf(const ir::Formula& formula) {
  const bool exists = formula.op == Op::Exists;
  const SetId f = setOf(formula.operands[0]);
  SetStore& sets = engine_.sets;
  const bool forever = countsInfinitePaths(formula);
  const SetId sought = exists ? f : complement(f);
  PathQuery query{root_, forever ? sought : kFull, forever ? kEmpty : sought, forever};
  if (formula.temporal == ir::Temporal::Until) {
    const SetId g = setOf(formula.operands[1]);
    query.go = exists ? f : sets.intersection(f, complement(g));
    query.stop = exists ? g : sets.intersection(complement(f), complement(g));
  }
  if (forever) {
    query.stop = sets.unite(query.stop, sets.intersection(query.go, supposition_.endless));
    query.fairness = supposition_.fairness;
  }
  return query;
}

Count Evaluator::countAt(const ir::Formula& formula, const Address& address) {
  const PathQuery query = queryOf(formula);
  return formula.temporal == ir::Temporal::Next ? engine_.next.countAt(root_, query.stop, address)
                                                : engine_.paths.countAt(query, address);
}

bool Evaluator::holdsAt(ir::FormulaId id, const Address& address) {
  if (address != here_) {
    here_ = address;
    valuesHere_ = {};
  }
  return holdsHere(id);
}

bool Evaluator::holdsHere(ir::FormulaId id) {
  if (const auto set = lookUp(sets_, id)) return engine_.sets.contains(*set, root_, here_);
  if (const auto known = lookUp(valuesHere_, id)) return *known;
  const bool value = decideHere(id);
  valuesHere_.emplace(id, value);
  return value;
}

bool Evaluator::decideHere(ir::FormulaId id) {
  const ir::Formula& formula = engine_.model.formulas[id];
  if (formula.operands.empty()) return engine_.sets.contains(setOf(id), root_, here_);
  if (!formula.isQuantified()) {
    return valueOfConnective(formula.op, std::span(formula.operands),
                             [&](ir::FormulaId f) { return holdsHere(f); });
  }
  if (formula.grade == 0 && formula.temporal != ir::Temporal::Next &&
      here_ == Address{Unit::kEntry}) {
    return engine_.problems.startsLive(queryOf(formula)) == (formula.op == Op::Exists);
  }
  return holdsWith(formula, countAt(formula, here_));
}

}  // namespace gradus::checker
