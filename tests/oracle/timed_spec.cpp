#include "gradus/oracle/timed_spec.hpp"

#include <set>
#include <utility>
#include <vector>

namespace gradus::oracle {
namespace {

constexpr Clock kWaited{nullptr, ir::kNone};

std::set<Ticks> boundsOf(const ir::Model& model, const ir::Spec& spec,
                         const std::optional<Ticks>& within) {
  std::set<Ticks> bounds{within.value_or(0)};
  for (const ir::FormulaId id : partsOf(model, spec.formula)) {
    const ir::Formula& part = model.formulas[id];
    if (part.op == ir::Op::Clock)
      bounds.insert(ticksOf(model.clockAtoms[part.ref].comparison.bound));
  }
  return bounds;
}

std::optional<Ticks> withinOf(const ir::TimedShape& shape, const std::optional<Ticks>& instead) {
  if (!shape.bound) return std::nullopt;
  return instead.value_or(ticksOf(*shape.bound));
}

}  // namespace

TimedSpec::TimedSpec(const ir::Model& model, const ir::Spec& spec, std::optional<Ticks> bound)
    : system_(model, spec),
      shape_(spec.timed.value()),
      bound_(withinOf(shape_, bound)),
      regions_(system_, boundsOf(model, spec, bound_)) {}

bool TimedSpec::isTrue(ir::FormulaId id, const State& state, const Clocks& clocks) const {
  const ir::Formula& formula = system_.model().formulas[id];
  if (formula.op == ir::Op::Deadlock) {
    for (std::optional<Clocks> now = clocks; now; now = regions_.next(state, *now)) {
      if (!system_.moves(state, &*now).empty()) return false;
    }
    return !system_.mayStop(state);
  }
  if (formula.op == ir::Op::Clock) {
    const ir::ClockAtom& atom = system_.model().clockAtoms[formula.ref];
    const Place owner = system_.along(system_.root(), atom.path);
    const auto found = clocks.find(system_.clockOf(owner, atom.comparison.clock));
    return compare(found == clocks.end() ? 0 : found->second, atom.comparison.relation,
                   ticksOf(atom.comparison.bound));
  }
  if (formula.operands.empty()) return system_.holds(formula, state);
  std::vector<bool> operands;
  operands.reserve(formula.operands.size());
  for (const ir::FormulaId operand : formula.operands) {
    operands.push_back(isTrue(operand, state, clocks));
  }
  return connect(formula.op, operands);
}

Clocks TimedSpec::arrive(const State& state, Clocks clocks, std::optional<Ticks> waited) const {
  if (!bound_ || isTrue(shape_.operand, state, clocks)) return clocks;
  if (!waited && shape_.condition != ir::kNone && isTrue(shape_.condition, state, clocks))
    waited = 0;
  if (waited) clocks[kWaited] = *waited;
  return clocks;
}

Clocks TimedSpec::start() const {
  const State initial = system_.initial();
  std::optional<Ticks> waited;
  if (shape_.form == ir::TimedForm::Deadline) waited = 0;
  return arrive(initial, system_.clocksIn(initial), waited);
}

Clocks TimedSpec::after(const Move& move, const Clocks& clocks) const {
  std::optional<Ticks> waited;
  if (clocks.contains(kWaited)) waited = clocks.at(kWaited);
  return arrive(move.target, system_.clocksIn(move.target, clocks, move.resets), waited);
}

bool TimedSpec::isShownAt(const State& state, const Clocks& clocks) const {
  if (bound_) return clocks.contains(kWaited) && clocks.at(kWaited) > *bound_;
  return isTrue(shape_.operand, state, clocks) == (shape_.form == ir::TimedForm::Reachable);
}

std::optional<bool> TimedSpec::holds(std::size_t limit) const {
  std::set<std::pair<State, Clocks>> seen;
  std::vector<std::pair<State, Clocks>> pending{{system_.initial(), start()}};
  bool isShown = false;
  while (!pending.empty()) {
    const auto [entry, isNew] = seen.insert(std::move(pending.back()));
    pending.pop_back();
    if (!isNew) continue;
    if (seen.size() > limit) return std::nullopt;
    const auto& [state, clocks] = *entry;
    isShown = isShownAt(state, clocks) || isShown;
    if (const std::optional<Clocks> next = regions_.next(state, clocks)) {
      pending.emplace_back(state, *next);
    }
    for (const Move& move : system_.moves(state, &clocks)) {
      pending.emplace_back(move.target, regions_.representative(after(move, clocks)));
    }
  }
  return isShown == (shape_.form == ir::TimedForm::Reachable);
}

}  // namespace gradus::oracle
