// A timed spec as a search for one moment: a witness of `EF`, or else a counterexample.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/clocks/clock_space.hpp"
#include "gradus/semantics/condition.hpp"

namespace gradus::checker {

/// The observer of a `within`: the time since the response became due.
inline constexpr ClockId kWaited = kElapsed - 1;

/// What a goal can tell from a state alone.
struct GoalFacts {
  bool mayShow = false;   ///< The moment may be here, for some clock values.
  bool triggers = false;  ///< A response becomes due here.
  bool responds = false;

  /// Whether a response is due in the state.
  [[nodiscard]] bool isDue(bool wasDue) const { return !responds && (wasDue || triggers); }
};

class TimedGoal {
 public:
  /// Without a shape, no moment is a goal.
  TimedGoal(System system, std::optional<ir::TimedShape> shape, Budget& budget);

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const std::optional<Time>& bound() const { return bound_; }
  [[nodiscard]] bool isDueAtStart() const;
  [[nodiscard]] bool wantsWitness() const {
    return shape_ && shape_->form == ir::TimedForm::Reachable;
  }
  /// Whether its operand has no clock and no `deadlock`.
  [[nodiscard]] bool isUntimed() const { return atoms_.empty() && !readsDeadlock_; }
  [[nodiscard]] Preserve preserve() const {
    return readsDeadlock_ ? Preserve::Refusals : Preserve::Reachability;
  }
  /// What it compares clocks with.
  [[nodiscard]] std::vector<Time> constants() const;

  [[nodiscard]] GoalFacts factsAt(const State& state) const;
  /// What is out of range in its formulas there.
  [[nodiscard]] std::optional<Fault> faultIn(const State& state) const;
  /// The clocks of the model and of the goal, with kWaited if there is a bound.
  [[nodiscard]] ActiveClocks activeAt(const ClockSpace& space, const State& state) const;
  /// A part of the zone in which the moment shows, if there is one. The zone follows kWaited just
  /// when a response is due.
  template <class Value>
  [[nodiscard]] std::optional<BasicZone<Value>> showing(const State& state,
                                                        const BasicZone<Value>& zone);

 private:
  /// The parts of a zone in which a formula is true, and those in which it is false.
  template <class Value>
  struct Split {
    std::vector<BasicZone<Value>> yes;
    std::vector<BasicZone<Value>> no;
  };

  /// Whether the formula needs zones. It notes the clock atoms and conditions on the way.
  bool study(ir::FormulaId id);
  void addCondition(ir::FormulaId id) { conditions_.try_emplace(id, system_, id); }
  [[nodiscard]] bool holds(ir::FormulaId id, const State& state) const;
  template <class Value>
  Split<Value> split(ir::FormulaId id, const State& state, std::vector<BasicZone<Value>> zones);
  template <class Value>
  Split<Value> splitByClock(const ir::Formula& atom, const State& state,
                            std::vector<BasicZone<Value>> zones) const;
  template <class Value>
  Split<Value> splitByDeadlock(const State& state, std::vector<BasicZone<Value>> zones) const;

  System system_;
  std::optional<ir::TimedShape> shape_;
  Budget& budget_;
  std::optional<Time> bound_;
  boost::unordered_flat_map<ir::FormulaId, bool> needsZones_;
  std::map<ir::FormulaId, Condition> conditions_;  ///< The largest parts that need no zones.
  std::vector<const ir::ClockAtom*> atoms_;
  bool readsDeadlock_ = false;
};

}  // namespace gradus::checker
