#include "gradus/oracle/evaluator.hpp"

#include <algorithm>
#include <utility>

#include "gradus/ir/queries.hpp"
#include "gradus/oracle/fairness.hpp"

namespace gradus::oracle {
namespace {

using ir::Op;
using ir::Temporal;

Tally add(Tally a, Tally b) {
  if (a >= kMany || b >= kMany) return std::max(a, b);
  return std::min(a + b, kMany);
}

StateSet complement(StateSet set) {
  set.flip();
  return set;
}

StateSet intersect(StateSet a, const StateSet& b) {
  for (std::size_t s = 0; s < a.size(); ++s) a[s] = a[s] && b[s];
  return a;
}

/// The most pairwise distinct paths that move on from `way` states and end in an `end` state. Round
/// d counts those of at most d steps: a state counts itself or its futures, never both, since a
/// path is not distinct from its prefix. A finite count settles within 2|S| rounds, and an infinite
/// one grows in any 2|S| rounds after that.
std::vector<Tally> countByDepth(const Flat& flat, const StateSet& way, const StateSet& end) {
  const std::size_t settled = 2 * flat.size() + 1;
  std::vector<Tally> counts(flat.size());
  StateSet grew(flat.size());
  StateSet infinite(flat.size());
  for (std::size_t round = 0; round < 2 * settled; ++round) {
    const std::vector<Tally> before = counts;
    const StateSet grewBefore = grew;
    for (std::size_t s = 0; s < flat.size(); ++s) {
      Tally futures = 0;
      bool aFutureGrew = false;
      if (way[s]) {
        for (const std::size_t t : flat.successors[s]) {
          futures = add(futures, before[t]);
          aFutureGrew = aFutureGrew || grewBefore[t];
        }
      }
      counts[s] = std::max<Tally>(end[s] ? 1 : 0, futures);
      grew[s] = counts[s] != before[s] || (counts[s] == kMany && aFutureGrew);
      if (round >= settled && grew[s]) infinite[s] = true;
    }
    if (std::count(grew.begin(), grew.end(), true) == 0) break;
  }
  for (std::size_t s = 0; s < flat.size(); ++s) {
    if (infinite[s]) counts[s] = kInfinite;
  }
  return counts;
}

std::vector<Tally> countShape(const Flat& flat, const Shape& shape) {
  if (shape.kind == Temporal::Until) return countByDepth(flat, shape.way, shape.goal);
  if (shape.kind == Temporal::Globally) {
    // Infinite paths are distinct if their prefixes of some length are.
    const StateSet lasting = canStayFairlyWithin(flat, shape.way);
    return countByDepth(flat, lasting, lasting);
  }
  std::vector<Tally> counts(flat.size());
  for (std::size_t s = 0; s < flat.size(); ++s) {
    for (const std::size_t t : flat.successors[s]) counts[s] += shape.goal[t] ? 1 : 0;
  }
  return counts;
}

}  // namespace

std::string printTally(Tally tally) {
  if (tally < kMany) return std::to_string(tally);
  return tally == kMany ? "many" : "infinite";
}

Evaluator::Evaluator(const Flat& flat, std::map<ir::FormulaId, StateSet> assumed)
    : flat_(&flat), sets_(std::move(assumed)) {}

const StateSet& Evaluator::holds(ir::FormulaId formula) {
  if (!sets_.contains(formula)) {
    StateSet set(flat_->size());
    for (std::size_t s = 0; s < set.size(); ++s) set[s] = holdsIn(formula, s);
    sets_.emplace(formula, std::move(set));
  }
  return sets_.at(formula);
}

bool Evaluator::holdsIn(ir::FormulaId id, std::size_t state) {
  const ir::Formula& formula = flat_->model().formulas[id];
  if (formula.op == Op::Exists) return counts(id)[state] > formula.grade;
  if (formula.op == Op::All) return counts(id)[state] <= formula.grade;
  if (formula.op == Op::Deadlock) return flat_->deadlocks[state];
  if (formula.operands.empty()) return flat_->system->holds(formula, flat_->states[state]);
  std::vector<bool> operands;
  operands.reserve(formula.operands.size());
  for (const ir::FormulaId operand : formula.operands) operands.push_back(holds(operand)[state]);
  return connect(formula.op, operands);
}

const std::vector<Tally>& Evaluator::counts(ir::FormulaId formula) {
  if (!counts_.contains(formula)) {
    std::vector<Tally> total(flat_->size());
    for (const Shape& shape : shapes(formula)) {
      const std::vector<Tally> part = countShape(*flat_, shape);
      for (std::size_t s = 0; s < total.size(); ++s) total[s] = add(total[s], part[s]);
    }
    counts_.emplace(formula, std::move(total));
  }
  return counts_.at(formula);
}

std::vector<Shape> Evaluator::shapes(ir::FormulaId formula) {
  const ir::Formula& quantified = ir::pastDefines(flat_->model(), formula);
  const bool exists = quantified.op == Op::Exists;
  const StateSet everywhere(flat_->size(), true);
  const StateSet& f = holds(quantified.operands.front());
  const StateSet& g = holds(quantified.operands.back());
  const StateSet sought = exists ? f : complement(f);
  if (quantified.temporal == Temporal::Next) return {{Temporal::Next, everywhere, sought}};
  if (quantified.temporal == (exists ? Temporal::Finally : Temporal::Globally)) {
    return {{Temporal::Until, everywhere, sought}};
  }
  if (quantified.temporal != Temporal::Until) return {{Temporal::Globally, sought, {}}};
  if (exists) return {{Temporal::Until, f, g}};
  const StateSet waiting = intersect(f, complement(g));
  return {{Temporal::Globally, waiting, {}},
          {Temporal::Until, waiting, intersect(complement(f), complement(g))}};
}

}  // namespace gradus::oracle
