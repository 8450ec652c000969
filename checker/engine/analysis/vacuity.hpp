// Finding the parts of a spec that do not matter.
#pragma once

#include <vector>

#include "analysis/evaluator.hpp"

namespace gradus::checker {

/// For a formula that holds in the initial state: the largest subformulas such that it would still
/// hold with anything at all in their place. It looks at a limited number.
std::vector<ir::FormulaId> findVacuous(Evaluator& evaluator, ir::FormulaId formula);

}  // namespace gradus::checker
