// Which quantified subformulas account for the value of a formula in one state.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <span>
#include <vector>

#include "analysis/evaluator.hpp"
#include "gradus/engine/result.hpp"

namespace gradus::checker {

class Causes {
 public:
  Causes(Evaluator& evaluator, const Address& address, std::span<const ir::FormulaId> formulas);

  /// The outermost ones, each once, from left to right.
  [[nodiscard]] const std::vector<ir::FormulaId>& quantified() const { return quantified_; }
  /// Sets aside the entries that cannot be timed and that the values do not depend on.
  void setAside(std::vector<Evidence>& entries);

 private:
  void collect(ir::FormulaId id);
  /// The operands of a connective that account for its value.
  std::vector<ir::FormulaId> tellingOperands(ir::FormulaId id);
  /// Whether the value can be explained without an entry that is in doubt.
  bool isBeyondDoubt(ir::FormulaId id);

  Evaluator& evaluator_;
  const ir::Model& model_;
  const Address& address_;
  std::span<const ir::FormulaId> formulas_;
  std::vector<ir::FormulaId> quantified_;
  boost::unordered_flat_set<const ir::Formula*> seen_;
  boost::unordered_flat_map<const ir::Formula*, bool> beyondDoubt_;
};

}  // namespace gradus::checker
