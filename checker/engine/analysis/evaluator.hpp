// The meaning of formulas under one root. The compiler limits their nesting, so this recurses.
#pragma once

#include "analysis/engine.hpp"

namespace gradus::checker {

/// Another reading of which paths are infinite.
struct Supposition {
  SetId endless = kEmpty;  ///< A path may stay in one of these states for ever.
  Fairness fairness = Fairness::All;
};

/// Whether the paths that a formula counts can be infinite: it is an `EG`, `AF` or `A[U]`.
inline bool countsInfinitePaths(const ir::Formula& formula) {
  if (formula.op == ir::Op::Exists) return formula.temporal == ir::Temporal::Globally;
  return formula.op == ir::Op::All &&
         (formula.temporal == ir::Temporal::Finally || formula.temporal == ir::Temporal::Until);
}

/// Once the engine's budget has run out, its answers mean nothing.
class Evaluator {
 public:
  Evaluator(Engine& engine, const System& system, UnitId root)
      : engine_(engine), system_(system), root_(root) {}

  /// The same, but with one subformula standing for a constant.
  [[nodiscard]] Evaluator replacing(ir::FormulaId formula, bool value) const;
  [[nodiscard]] Evaluator supposing(const Supposition& supposition) const;

  void forget() {
    sets_ = {};
    valuesHere_ = {};
  }

  SetId setOf(ir::FormulaId id);
  /// Builds no set for the outermost quantifiers, so that their grades cost nothing.
  bool holdsAt(ir::FormulaId id, const Address& address);

  /// For a quantified formula: its witnesses or counterexamples.
  Count countAt(const ir::Formula& formula, const Address& address);
  /// What it counts, as a query. For X, `stop` holds the successors that count.
  PathQuery queryOf(const ir::Formula& formula);

  [[nodiscard]] Engine& engine() const { return engine_; }
  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] UnitId root() const { return root_; }

 private:
  SetId evaluate(const ir::Formula& formula);
  bool holdsHere(ir::FormulaId id);
  bool decideHere(ir::FormulaId id);

  Engine& engine_;
  const System& system_;
  UnitId root_;
  Supposition supposition_;
  boost::unordered_flat_map<ir::FormulaId, SetId> sets_;
  Address here_;
  boost::unordered_flat_map<ir::FormulaId, bool> valuesHere_;
};

/// Whether a quantified formula with this count is true.
inline bool holdsWith(const ir::Formula& formula, Count count) {
  return (count > formula.grade) == (formula.op == ir::Op::Exists);
}

}  // namespace gradus::checker
