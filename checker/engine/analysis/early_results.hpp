// What ends a check before its counts: a value out of range, or the budget.
#pragma once

#include <optional>

#include "analysis/evaluator.hpp"
#include "gradus/engine/result.hpp"

namespace gradus::checker {

/// For a finished root: a step, or a part of the formula unless that is kNone, that is out of
/// range.
std::optional<RangeError> findRangeError(Evaluator& evaluator, ir::FormulaId formula);

/// For a frontier that has a fault.
RangeError rangeErrorAt(const Frontier& frontier, StateTable::Id state);

/// What the states at hand tell of a spec: that a value is out of range, that an `AG p` fails or an
/// `EF p` holds, or nothing but how far the search got.
SpecResult judgeByFrontier(const Frontier& frontier, const ir::Spec& spec, const Limits& limits);

}  // namespace gradus::checker
