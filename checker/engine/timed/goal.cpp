#include "timed/goal.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace gradus::checker {
namespace {

template <class Item>
void appendAll(std::vector<Item>& items, std::vector<Item>& more) {
  std::move(more.begin(), more.end(), std::back_inserter(items));
}

/// What a comparison makes of a clock that reads 0.
bool holdsAtZero(const ir::Comparison& comparison) {
  Zone zone;
  zone.reset(0);
  return zone.constrain(0, comparison.relation, Time(comparison.bound));
}

}  // namespace

TimedGoal::TimedGoal(System system, std::optional<ir::TimedShape> shape, Budget& budget)
    : system_(std::move(system)), shape_(shape), budget_(budget) {
  if (!shape) return;
  if (shape->bound) bound_ = Time(*shape->bound);
  if (!study(shape->operand)) addCondition(shape->operand);
  if (shape->condition != ir::kNone) addCondition(shape->condition);
}

bool TimedGoal::study(ir::FormulaId id) {
  if (const auto known = needsZones_.find(id); known != needsZones_.end()) return known->second;
  const ir::Formula& formula = system_.model().formulas[id];
  if (formula.op == ir::Op::Clock) atoms_.push_back(&system_.model().clockAtoms[formula.ref]);
  if (formula.op == ir::Op::Deadlock) readsDeadlock_ = true;
  bool needs = formula.op == ir::Op::Clock || formula.op == ir::Op::Deadlock;
  for (const ir::FormulaId operand : formula.operands) needs = study(operand) || needs;
  for (const ir::FormulaId operand : formula.operands) {
    if (needs && !needsZones_.at(operand)) addCondition(operand);
  }
  return needsZones_[id] = needs;
}

std::optional<Fault> TimedGoal::faultIn(const State& state) const {
  for (const auto& [id, condition] : conditions_) {
    if (std::optional<Fault> fault = condition.faultIn(state)) return fault;
  }
  return std::nullopt;
}

bool TimedGoal::isDueAtStart() const { return shape_ && shape_->form == ir::TimedForm::Deadline; }

std::vector<Time> TimedGoal::constants() const {
  std::vector<Time> all;
  if (bound_) all.push_back(*bound_);
  for (const ir::ClockAtom* atom : atoms_) all.emplace_back(atom->comparison.bound);
  return all;
}

bool TimedGoal::holds(ir::FormulaId id, const State& state) const {
  return conditions_.at(id).holdsIn(state);
}

GoalFacts TimedGoal::factsAt(const State& state) const {
  if (!shape_) return {};
  if (!isUntimed()) return {.mayShow = true};
  const bool value = holds(shape_->operand, state);
  if (!bound_) return {.mayShow = value == wantsWitness()};
  return {!value, shape_->condition != ir::kNone && holds(shape_->condition, state), value};
}

ActiveClocks TimedGoal::activeAt(const ClockSpace& space, const State& state) const {
  ActiveClocks active = space.activeAt(state);
  for (const ir::ClockAtom* atom : atoms_) {
    const ClockConstraint read = system_.constraintOf(*atom, state);
    if (read.clock == ir::kNone) continue;
    auto entry = std::partition_point(active.begin(), active.end(),
                                      [&](const ActiveClock& a) { return a.clock < read.clock; });
    if (entry == active.end() || entry->clock != read.clock) {
      entry = active.insert(entry, {read.clock});
    }
    entry->lower = std::max(entry->lower.value_or(Time()), read.bound);
    entry->upper = std::max(entry->upper.value_or(Time()), read.bound);
  }
  if (bound_) active.push_back({kWaited, bound_, std::nullopt});
  return active;
}

template <class Value>
std::optional<BasicZone<Value>> TimedGoal::showing(const State& state,
                                                   const BasicZone<Value>& zone) {
  if (!shape_) return std::nullopt;
  if (bound_) {
    if (zone.clocks().empty() || zone.clocks().back() != kWaited) return std::nullopt;
    const std::optional<Time> longest = zone.valuesOf(kWaited).high;
    if (longest && *longest <= *bound_) return std::nullopt;
    BasicZone<Value> late = zone;
    if (!late.constrain(kWaited, ir::Relation::Greater, *bound_)) return std::nullopt;
    return late;
  }
  Split<Value> parts = split<Value>(shape_->operand, state, {zone});
  auto& found = wantsWitness() ? parts.yes : parts.no;
  if (found.empty() || budget_.exhausted()) return std::nullopt;
  return std::move(found.front());
}

template <class Value>
TimedGoal::Split<Value> TimedGoal::split(ir::FormulaId id, const State& state,
                                         std::vector<BasicZone<Value>> zones) {
  if (zones.empty() || !budget_.spend(zones.size() * zones[0].size())) return {};
  Split<Value> result;
  if (!needsZones_.at(id)) {
    (holds(id, state) ? result.yes : result.no) = std::move(zones);
    return result;
  }
  const ir::Formula& formula = system_.model().formulas[id];
  if (formula.op == ir::Op::Clock) return splitByClock(formula, state, std::move(zones));
  if (formula.op == ir::Op::Deadlock) return splitByDeadlock(state, std::move(zones));

  result = split(formula.operands[0], state, std::move(zones));
  if (formula.op == ir::Op::Not || formula.op == ir::Op::Implies) std::swap(result.yes, result.no);
  for (std::size_t i = 1; i < formula.operands.size(); ++i) {
    const ir::FormulaId operand = formula.operands[i];
    if (formula.op == ir::Op::Iff) {
      Split<Value> ofFalse = split(operand, state, std::move(result.no));
      result = split(operand, state, std::move(result.yes));
      appendAll(result.yes, ofFalse.no);
      appendAll(result.no, ofFalse.yes);
      continue;
    }
    // `a -> b -> c` is `!a | !b | c`.
    auto& undecided = formula.op == ir::Op::And ? result.yes : result.no;
    Split<Value> next = split(operand, state, std::exchange(undecided, {}));
    if (formula.op == ir::Op::Implies && i + 1 < formula.operands.size()) {
      std::swap(next.yes, next.no);
    }
    appendAll(result.yes, next.yes);
    appendAll(result.no, next.no);
  }
  return result;
}

template <class Value>
TimedGoal::Split<Value> TimedGoal::splitByClock(const ir::Formula& atom, const State& state,
                                                std::vector<BasicZone<Value>> zones) const {
  const ir::ClockAtom& written = system_.model().clockAtoms[atom.ref];
  const ClockConstraint read = system_.constraintOf(written, state);
  Split<Value> result;
  if (read.clock == ir::kNone) {
    (holdsAtZero(written.comparison) ? result.yes : result.no) = std::move(zones);
    return result;
  }
  const ClockGuard guard{read};
  for (BasicZone<Value>& zone : zones) {
    std::vector<BasicZone<Value>> outside = zone.failing(guard);
    appendAll(result.no, outside);
    if (zone.meet(guard)) result.yes.push_back(std::move(zone));
  }
  return result;
}

// Guards alone decide it. A deadline that cuts a wait short is itself a step that can be taken, and
// so is a transition that another one yields to.
template <class Value>
TimedGoal::Split<Value> TimedGoal::splitByDeadlock(const State& state,
                                                   std::vector<BasicZone<Value>> zones) const {
  if (system_.mayStop(state)) return {{}, std::move(zones)};
  const BasicZone<Value> anything = zones[0].unconstrained();
  Split<Value> result{std::move(zones), {}};
  for (const Move& move : system_.moves(state)) {
    BasicZone<Value> canWaitFor = anything;
    if (!canWaitFor.meet(move.guard)) continue;
    canWaitFor.addPast();
    for (BasicZone<Value>& zone : std::exchange(result.yes, {})) {
      if (!budget_.spend(zone.size())) return {};
      zone.subtract(canWaitFor, result.yes);
      if (zone.intersect(canWaitFor)) result.no.push_back(std::move(zone));
    }
    if (result.yes.empty()) break;
  }
  return result;
}

template std::optional<Zone> TimedGoal::showing(const State&, const Zone&);
template std::optional<BasicZone<Ticks>> TimedGoal::showing(const State&, const BasicZone<Ticks>&);

}  // namespace gradus::checker
