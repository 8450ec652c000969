// Graded CTL on a flat structure, by counting paths depth by depth.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "gradus/oracle/flat.hpp"

namespace gradus::oracle {

/// A number of paths: exact below kMany.
using Tally = std::uint64_t;
inline constexpr Tally kMany = Tally{1} << 63U;
inline constexpr Tally kInfinite = kMany + 1;

/// The decimal, `many` or `infinite`.
std::string printTally(Tally tally);

/// One kind of path that a quantified formula counts: `X goal`, `way U goal` or `G way`.
struct Shape {
  ir::Temporal kind = ir::Temporal::Next;
  StateSet way;
  StateSet goal;
};

class Evaluator {
 public:
  /// The formulas in `assumed` stand for the given sets, whatever they say.
  explicit Evaluator(const Flat& flat, std::map<ir::FormulaId, StateSet> assumed = {});

  [[nodiscard]] const Flat& flat() const { return *flat_; }
  /// Throws OutOfRange.
  const StateSet& holds(ir::FormulaId formula);

  // These two take a quantified formula, or a define that stands for one.

  /// For each state, the pairwise distinct witnesses (E) or counterexamples (A) that start there.
  const std::vector<Tally>& counts(ir::FormulaId formula);
  std::vector<Shape> shapes(ir::FormulaId formula);

 private:
  bool holdsIn(ir::FormulaId id, std::size_t state);

  const Flat* flat_;
  std::map<ir::FormulaId, StateSet> sets_;
  std::map<ir::FormulaId, std::vector<Tally>> counts_;
};

}  // namespace gradus::oracle
