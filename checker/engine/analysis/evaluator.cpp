#include "analysis/evaluator.hpp"

#include <algorithm>

#include "gradus/base/descend.hpp"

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
      return kEmpty;
    case Op::Deadlock:
    case Op::Prop:
    case Op::AtPath:
    case Op::AtVertex:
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
  if (formula.temporal == ir::Temporal::Until) {
    const SetId g = setOf(formula.operands[1]);
    if (exists) return {root_, f, g, false};
    return {root_, engine_.sets.intersection(f, complement(g)),
            engine_.sets.intersection(complement(f), complement(g)), true};
  }
  const SetId sought = exists ? f : complement(f);
  const bool forever =
      formula.temporal == (exists ? ir::Temporal::Globally : ir::Temporal::Finally);
  return forever ? PathQuery{root_, sought, kEmpty, true} : PathQuery{root_, kFull, sought, false};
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
  const std::vector<ir::FormulaId>& operands = formula.operands;
  const auto holds = [&](ir::FormulaId f) { return holdsHere(f); };
  switch (formula.op) {
    case Op::Define:
      return holds(operands[0]);
    case Op::Not:
      return !holds(operands[0]);
    case Op::And:
      return std::all_of(operands.begin(), operands.end(), holds);
    case Op::Or:
      return std::any_of(operands.begin(), operands.end(), holds);
    case Op::Implies:
      return !std::all_of(operands.begin(), operands.end() - 1, holds) || holds(operands.back());
    case Op::Iff:
      return (operands.size() - std::count_if(operands.begin(), operands.end(), holds)) % 2 == 0;
    case Op::Exists:
    case Op::All:
      if (formula.grade == 0 && formula.temporal != ir::Temporal::Next &&
          here_ == Address{Unit::kEntry}) {
        return engine_.problems.startsLive(queryOf(formula)) == (formula.op == Op::Exists);
      }
      return holdsWith(formula, countAt(formula, here_));
    default:
      return engine_.sets.contains(setOf(id), root_, here_);
  }
}

}  // namespace gradus::checker
