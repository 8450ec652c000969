// Whether anything can go out of range, by interval arithmetic on the declared ranges.
#include <algorithm>
#include <array>

#include "gradus/ir/evaluate.hpp"
#include "tables.hpp"

namespace gradus::checker {
namespace {

struct Range {
  std::int64_t low = 0;
  std::int64_t high = 1;
};

/// Nothing if the operator might fail.
std::optional<Range> rangeOf(ir::ExprOp op, const Range& a, const Range& b) {
  if (op >= ir::ExprOp::Less) return Range{};
  const bool divides = op == ir::ExprOp::Divide || op == ir::ExprOp::Remainder;
  if (divides && b.low <= 0 && b.high >= 0) return std::nullopt;
  if (op == ir::ExprOp::Remainder) return b.low > 0 ? Range{0, b.high - 1} : Range{b.low + 1, 0};
  // The other operators are monotone in each operand, so the corners give the extremes.
  std::array<std::int64_t, 4> corners{};
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (ir::applyOperator(op, i < 2 ? a.low : a.high, i % 2 == 0 ? b.low : b.high, corners[i]) !=
        ir::Fault::None) {
      return std::nullopt;
    }
  }
  const auto [low, high] = std::minmax_element(corners.begin(), corners.end());
  return Range{*low, *high};
}

}  // namespace

bool Program::mayGoOutOfRange() const {
  std::vector<Range> ranges;
  for (const Term& term : terms_) {
    Range range;
    if (term.kind == Term::Kind::Constant) range = {term.value, term.value};
    if (term.kind == Term::Kind::IfActive) range = ranges[term.first];
    if (term.kind == Term::Kind::Cell) {
      const Variable& variable = variables_[term.variable];
      if (term.first != ir::kNone &&
          (ranges[term.first].low < 0 || ranges[term.first].high >= variable.cells)) {
        return true;
      }
      range =
          variable.capacity != 0 ? Range{0, variable.capacity} : Range{variable.low, variable.high};
    }
    if (term.kind == Term::Kind::Operator) {
      const std::optional<Range> result = rangeOf(term.op, ranges[term.first], ranges[term.second]);
      if (!result) return true;
      range = *result;
    }
    ranges.push_back(range);
  }
  const auto mayNotFit = [&](const Update& update) {
    const Variable& variable = variables_[terms_[update.cell].variable];
    return ranges[update.value].low < variable.low || ranges[update.value].high > variable.high;
  };
  const auto mayFail = [&](const Effects& effects) {
    // Room for a message is checked before the step, and two regions may both count on it.
    return (!effects.sends.empty() && (hasRegions_ || hasLeaveActions_)) ||
           std::any_of(effects.sends.begin(), effects.sends.end(), mayNotFit) ||
           std::any_of(effects.assignments.begin(), effects.assignments.end(), mayNotFit);
  };
  return std::any_of(tables_->clauses.begin(), tables_->clauses.end(), mayFail) ||
         std::any_of(tables_->actions.begin(), tables_->actions.end(), mayFail);
}

}  // namespace gradus::checker
