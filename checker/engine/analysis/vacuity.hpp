// Finding the requirements of a spec that are never put to the test.
#pragma once

#include <vector>

#include "analysis/evaluator.hpp"

namespace gradus::checker {

/// For a formula that holds in the initial state: the demands that could be anything, because
/// their condition never holds or their grade allows every path. A demand is the right side of
/// `->`, however that is spelled, or the operand of a graded `A`. It looks at a limited number.
std::vector<ir::FormulaId> findVacuous(Evaluator& evaluator, ir::FormulaId formula);

}  // namespace gradus::checker
