// What a spec that holds takes for granted.
#pragma once

#include <vector>

#include "analysis/evaluator.hpp"
#include "gradus/engine/result.hpp"

namespace gradus::checker {

/// Waits for inputs such that the formula would fail if they could last for ever: a few, each at
/// other vertices.
std::vector<AssumedInput> findAssumedInputs(Evaluator& evaluator, ir::FormulaId formula);

/// The fair transitions that compare a clock, if the formula would fail without their being fair.
std::vector<const Transition*> findAssumedClocks(Evaluator& evaluator, ir::FormulaId formula);

}  // namespace gradus::checker
