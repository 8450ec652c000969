#include "gradus/oracle/timed_spec.hpp"

#include <map>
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

bool stopsTime(const Firing& firing, const Clocks& clocks) {
  if (firing.transition->latest == ir::kNone) return firing.transition->isUrgent;
  return clocks.at(firing.tests.back().clock) == firing.tests.back().bound;
}

bool hasCycle(std::vector<std::pair<std::size_t, std::size_t>> edges) {
  for (std::size_t erased = 1; erased > 0;) {
    std::set<std::size_t> sources;
    for (const auto& edge : edges) sources.insert(edge.first);
    erased = std::erase_if(edges, [&](const auto& edge) { return !sources.contains(edge.second); });
  }
  return !edges.empty();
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

std::optional<TimedOutcome> TimedSpec::decide(std::size_t limit) const {
  using Point = std::pair<State, Clocks>;
  std::map<Point, std::size_t> numbers;
  std::vector<const Point*> points;
  const auto numberOf = [&](const State& state, const Clocks& clocks) {
    const auto [entry, isNew] = numbers.emplace(Point{state, clocks}, points.size());
    if (isNew) points.push_back(&entry->first);
    return entry->second;
  };
  numberOf(system_.initial(), start());
  std::vector<std::pair<std::size_t, std::size_t>> forced;
  bool isShown = false;
  for (std::size_t from = 0; from < points.size(); ++from) {
    if (points.size() > limit) return std::nullopt;
    const auto& [state, clocks] = *points[from];
    isShown = isShownAt(state, clocks) || isShown;
    if (const std::optional<Clocks> next = regions_.next(state, clocks)) numberOf(state, *next);
    for (const Move& move : system_.moves(state, &clocks)) {
      const std::size_t to = numberOf(move.target, regions_.representative(after(move, clocks)));
      if (stopsTime(move.firings[0], clocks)) forced.emplace_back(from, to);
    }
  }
  const bool canStopTime = hasCycle(forced);
  std::erase_if(forced,
                [&](const auto& step) { return !points[step.first]->second.contains(kWaited); });
  return TimedOutcome{isShown == (shape_.form == ir::TimedForm::Reachable), canStopTime,
                      hasCycle(forced)};
}

}  // namespace gradus::oracle
