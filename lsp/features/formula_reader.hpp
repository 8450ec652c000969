// The values of a spec's subformulas in one state.
#pragma once

#include <optional>

#include "features/walk.hpp"

namespace gradus::lsp {

/// The model and the spec must outlive it.
class FormulaReader {
 public:
  FormulaReader(const ValidModel& source, const ir::Spec& spec, checker::State state,
                checker::Limits limits);
  /// At a step of a walk through the same machines. Throws a RequestError if it is no state of
  /// the spec's system.
  FormulaReader(const ValidModel& source, const ir::Spec& spec, const Walk& walk,
                const checker::Natural& offset, checker::Limits limits);

  /// Nothing if it is out of range, if it reads a clock that has no value here, if it is a
  /// quantifier of a timed spec, or if it needs a search that gives no answer.
  [[nodiscard]] std::optional<checker::FormulaValue> valueOf(ir::FormulaId formula);
  /// An operand of one of the spec's comparisons. Nothing if it is out of range.
  [[nodiscard]] std::optional<std::int64_t> numberOf(ir::ExprId operand) const {
    return checker::valueOf(system_, operand, state_);
  }

 private:
  [[nodiscard]] std::optional<bool> valueOfCondition(ir::FormulaId formula) const;
  [[nodiscard]] std::optional<bool> valueWithClocks(ir::FormulaId formula) const;
  [[nodiscard]] std::optional<bool> valueOfTimedAtom(ir::FormulaId atom) const;

  const ValidModel* source_;
  bool isTimed_;
  checker::System system_;
  checker::State state_;
  checker::Limits limits_;
  std::optional<simulation::Simulator> clocks_;
  /// A search has given no answer, and each further one could take a whole budget.
  bool hasGivenUp_ = false;
};

}  // namespace gradus::lsp
