#include "analysis/vacuity.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <map>
#include <string>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::checker {
namespace {

/// Whether making a subformula true more often helps the spec, harms it, or may do either.
enum Polarity : std::uint8_t { kHelps = 1, kHarms = 2, kEither = kHelps | kHarms };

unsigned polarityOfOperand(const ir::Formula& formula, std::size_t operand, unsigned polarity) {
  // Giving up earlier can merge two counterexamples of an until into one, or make a new one.
  const bool gradedWait = formula.op == ir::Op::All && formula.temporal == ir::Temporal::Until &&
                          formula.grade > 0 && operand == 0;
  if (polarity == kEither || formula.op == ir::Op::Iff || gradedWait) return kEither;
  const bool negated = formula.op == ir::Op::Not ||
                       (formula.op == ir::Op::Implies && operand + 1 < formula.operands.size());
  return negated ? polarity ^ kEither : polarity;
}

class VacuitySearch {
 public:
  VacuitySearch(Evaluator& evaluator, ir::FormulaId spec)
      : evaluator_(evaluator), model_(evaluator.engine().model), spec_(spec) {
    // Operands have smaller ids, so each formula is met after all that use it.
    polarities_[spec] = kHelps;
    for (const auto& [id, polarity] : polarities_) {
      const ir::Formula& formula = model_.formulas[id];
      for (std::size_t i = 0; i < formula.operands.size(); ++i) {
        polarities_[formula.operands[i]] |= polarityOfOperand(formula, i, polarity);
      }
    }
    constexpr std::size_t kMostFormulasEvaluated = 100'000;
    testsLeft_ = kMostFormulasEvaluated / polarities_.size();
  }

  std::vector<ir::FormulaId> run() {
    lookWithin(spec_, false);
    std::sort(found_.begin(), found_.end());
    return found_;
  }

 private:
  [[nodiscard]] ir::FormulaId pastNegations(ir::FormulaId id) const {
    while (model_.formulas[id].op == ir::Op::Not || model_.formulas[id].op == ir::Op::Define) {
      id = model_.formulas[id].operands[0];
    }
    return id;
  }

  [[nodiscard]] bool isConstant(ir::FormulaId id) const {
    const ir::Op op = model_.formulas[pastNegations(id)].op;
    return op == ir::Op::True || op == ir::Op::False;
  }

  /// In `AG (p -> AG (!p -> f))`, the inner condition only says when the outer one is over. That
  /// it never is makes a real pass.
  [[nodiscard]] bool repeatsCondition(ir::FormulaId condition) const {
    const auto textOf = [&](ir::FormulaId id) {
      return ir::printFormula(model_, pastNegations(id));
    };
    return std::any_of(conditions_.begin(), conditions_.end(),
                       [&](ir::FormulaId outer) { return textOf(outer) == textOf(condition); });
  }

  /// Whether another operand of `!c | f` or `!(c & f)` is a condition `c` that holds nowhere.
  bool hasIdleCondition(const ir::Formula& formula, ir::FormulaId operand) {
    const bool isOr = formula.op == ir::Op::Or;
    return std::any_of(formula.operands.begin(), formula.operands.end(), [&](ir::FormulaId other) {
      const bool isNegated = ir::pastDefines(model_, other).op == ir::Op::Not;
      return other != operand && isNegated == isOr && !isConstant(other) &&
             evaluator_.setOf(other) == (isOr ? kFull : kEmpty);
    });
  }

  /// Whether an operand is what its formula demands. A condition is not, nor is one of several
  /// alternatives: a spec may be stronger than it says, and still be tested.
  bool isDemand(ir::FormulaId id, ir::FormulaId operand, bool endsUntil) {
    const ir::Formula& formula = model_.formulas[id];
    const bool helps = polarities_[id] == kHelps;
    const bool isLast = operand == formula.operands.back();
    switch (formula.op) {
      case ir::Op::Implies:
        return helps && isLast && !repeatsCondition(formula.operands[0]);
      case ir::Op::All:
        return helps && isLast && formula.grade > 0;
      case ir::Op::Or:
        return helps && hasIdleCondition(formula, operand);
      case ir::Op::And:
        return !helps && !endsUntil && hasIdleCondition(formula, operand);
      default:
        return false;
    }
  }

  /// Where a comment allows a part not to matter, that settles the parts beside it too.
  [[nodiscard]] bool isAllowed(ir::FormulaId id) const {
    return ir::isSilenced(
        model_, {ir::Severity::Warning, ir::codes::kVacuousSpec, "", model_.formulas[id].span});
  }

  /// If the spec survives the worst constant in its place, it survives anything.
  bool couldBeAnything(ir::FormulaId id) {
    const bool worst = polarities_[id] == kHarms;
    return evaluator_.replacing(id, worst).holdsAt(spec_, {Unit::kEntry}) &&
           !evaluator_.engine().budget.exhausted();
  }

  void lookWithin(ir::FormulaId outer, bool endsUntil) {
    const ir::FormulaId id = pastNegations(outer);
    if (!seen_.insert(id).second) return;
    const ir::Formula& formula = model_.formulas[id];
    const bool isUntil = formula.isQuantified() && formula.temporal == ir::Temporal::Until;
    // From the right: when a condition never holds, the demand is the part to point at.
    for (auto f = formula.operands.rbegin(); f != formula.operands.rend(); ++f) {
      if (testsLeft_ == 0 || !evaluator_.engine().budget.spend()) return;
      if (polarities_[*f] != kEither && !isConstant(*f)) {
        --testsLeft_;
        if ((isDemand(id, *f, endsUntil) || isAllowed(*f)) && couldBeAnything(*f)) {
          found_.push_back(*f);
          return;
        }
      }
      const bool isConsequence = formula.op == ir::Op::Implies && f == formula.operands.rbegin();
      if (isConsequence) conditions_.push_back(formula.operands[0]);
      lookWithin(*f, isUntil);
      if (isConsequence) conditions_.pop_back();
    }
  }

  Evaluator& evaluator_;
  const ir::Model& model_;
  ir::FormulaId spec_;
  std::map<ir::FormulaId, unsigned, std::greater<>> polarities_;
  boost::unordered_flat_set<ir::FormulaId> seen_;
  std::vector<ir::FormulaId> conditions_;  ///< Of the implications around the formula at hand.
  std::size_t testsLeft_ = 0;
  std::vector<ir::FormulaId> found_;
};

}  // namespace

std::vector<ir::FormulaId> findVacuous(Evaluator& evaluator, ir::FormulaId formula) {
  return VacuitySearch(evaluator, formula).run();
}

}  // namespace gradus::checker
