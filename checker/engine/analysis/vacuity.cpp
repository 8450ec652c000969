#include "analysis/vacuity.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <map>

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
    lookWithin(spec_);
    std::sort(found_.begin(), found_.end());
    return found_;
  }

 private:
  [[nodiscard]] bool isConstant(ir::FormulaId id) const {
    const ir::Formula* formula = &ir::pastDefines(model_, id);
    while (formula->op == ir::Op::Not) formula = &ir::pastDefines(model_, formula->operands[0]);
    return formula->op == ir::Op::True || formula->op == ir::Op::False;
  }

  /// If the spec survives the worst constant in its place, it survives anything.
  bool isVacuous(ir::FormulaId id) {
    if (polarities_[id] == kEither || isConstant(id)) return false;
    --testsLeft_;
    const bool worst = polarities_[id] == kHarms;
    return evaluator_.replacing(id, worst).holdsAt(spec_, {Unit::kEntry}) &&
           !evaluator_.engine().budget.exhausted();
  }

  void lookWithin(ir::FormulaId id) {
    if (!seen_.insert(id).second) return;
    const ir::Formula& formula = model_.formulas[id];
    if (formula.op == ir::Op::Not || formula.op == ir::Op::Define) {
      lookWithin(formula.operands[0]);
      return;
    }
    // From the right: when a premise is never true, the conclusion is the part to point at.
    for (auto f = formula.operands.rbegin(); f != formula.operands.rend(); ++f) {
      if (testsLeft_ == 0 || !evaluator_.engine().budget.spend()) return;
      if (isVacuous(*f)) {
        found_.push_back(*f);
        return;
      }
      lookWithin(*f);
    }
  }

  Evaluator& evaluator_;
  const ir::Model& model_;
  ir::FormulaId spec_;
  std::map<ir::FormulaId, unsigned, std::greater<>> polarities_;
  boost::unordered_flat_set<ir::FormulaId> seen_;
  std::size_t testsLeft_ = 0;
  std::vector<ir::FormulaId> found_;
};

}  // namespace

std::vector<ir::FormulaId> findVacuous(Evaluator& evaluator, ir::FormulaId formula) {
  return VacuitySearch(evaluator, formula).run();
}

}  // namespace gradus::checker
