// What one step is, straight from the definitions.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "gradus/oracle/state.hpp"

namespace gradus::oracle {

/// A model from one root. The model must outlive it, and it must outlive its states. Whatever
/// works out a value may throw OutOfRange.
class System {
 public:
  System(const ir::Model& model, ir::MachineId root, std::vector<ir::Value> arguments = {});
  /// Its states know which of the spec's event atoms are true.
  System(const ir::Model& model, const ir::Spec& spec);
  System(const System&) = delete;
  System& operator=(const System&) = delete;

  [[nodiscard]] const ir::Model& model() const { return model_; }
  [[nodiscard]] Place root() const { return &sites_.front(); }
  /// The vertices of a box in order of declaration, with arrays of regions written out.
  [[nodiscard]] const std::vector<Place>& within(Place box) const;
  /// Where a path leads from a box. Its indexes are worked out in that box.
  [[nodiscard]] Place along(Place box, const std::vector<ir::PathStep>& path,
                            const Bound& bound = {}) const;
  [[nodiscard]] const ir::Vertex& declarationOf(Place place) const {
    return model_.machines[place->owner].vertices[place->vertex];
  }
  /// Every active box and node but the root, in the order in which they are entered.
  [[nodiscard]] static std::vector<Place> places(const State& state);

  /// The step into the initial state. It has no firings.
  [[nodiscard]] Move start() const;
  [[nodiscard]] State initial() const { return start().target; }
  /// The transitions of all copies whose source is active, and whose data and channels allow them.
  [[nodiscard]] std::vector<Firing> ready(const State& state) const;
  /// Without clocks, any comparison of one may be true or false.
  [[nodiscard]] std::vector<Move> moves(const State& state, const Clocks* clocks = nullptr) const;
  /// What follows a state that has no move.
  [[nodiscard]] static State repeated(State state);
  [[nodiscard]] bool mayStop(const State& state) const;
  /// For any atom but `deadlock` and the comparison of a clock.
  [[nodiscard]] bool holds(const ir::Formula& atom, const State& state) const;

  /// The clock that a copy means by this one.
  [[nodiscard]] Clock clockOf(Place scope, ir::ClockId clock) const;
  /// The clocks that exist in a state, just after a step to it. New ones read 0.
  [[nodiscard]] Clocks clocksIn(const State& state, const Clocks& before = {},
                                const std::set<Clock>& resets = {}) const;
  /// Whether so much time can pass in a state.
  [[nodiscard]] bool mayWait(const State& state, const Clocks& clocks, Ticks delay) const;
  /// Every number that the model compares a clock with. It visits every copy.
  [[nodiscard]] std::set<Ticks> bounds() const;

 private:
  struct Offers;

  /// The transitions of a copy, once for each value of their `for` names.
  [[nodiscard]] const std::vector<Firing>& written(Place scope) const;
  [[nodiscard]] bool hasTimer(Place place) const;
  [[nodiscard]] bool isDone(Place box, const std::vector<Place>& active) const;
  [[nodiscard]] bool isReady(const Firing& firing, const std::vector<Place>& active,
                             const Values& values) const;
  [[nodiscard]] Offers offers(Place scope, const std::vector<Place>& active,
                              const std::vector<Firing>& possible, bool knowsClocks) const;
  static Offers together(const std::vector<Offers>& regions);

  void apply(const ir::Effects& effects, Place scope, const Bound& bound, Move& move) const;
  void act(Place place, ir::ActionId action, Move& move) const;
  /// Goes down towards `goal`, and elsewhere by entries. Returns the nodes that it reaches.
  std::vector<Place> enter(Place place, Place goal, Move& move) const;
  void fire(const Firing& firing, Move& move) const;
  void noteEvents(Move& move) const;

  const ir::Model& model_;
  std::set<std::string> watched_;
  mutable std::deque<Site> sites_;
  mutable std::map<Place, std::vector<Place>> within_;
  mutable std::map<Place, std::vector<Firing>> written_;
};

/// The same clocks after a delay.
Clocks later(Clocks clocks, Ticks delay);
/// A formula and all its subformulas.
std::set<ir::FormulaId> partsOf(const ir::Model& model, ir::FormulaId formula);
/// The value of a define or a connective, from those of its operands.
bool connect(ir::Op op, const std::vector<bool>& operands);

}  // namespace gradus::oracle
