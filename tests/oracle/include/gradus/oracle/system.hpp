// What one step is, straight from the definitions.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "gradus/oracle/state.hpp"

namespace gradus::oracle {

/// A model from one root. The model must outlive it, and it must outlive its states.
class System {
 public:
  System(const ir::Model& model, ir::MachineId root);
  System(const System&) = delete;
  System& operator=(const System&) = delete;

  [[nodiscard]] const ir::Model& model() const { return model_; }
  [[nodiscard]] Place root() const { return &sites_.front(); }
  /// The vertices of a box, in order of declaration.
  [[nodiscard]] const std::vector<Place>& within(Place box) const;
  [[nodiscard]] const ir::Vertex& declarationOf(Place place) const {
    return model_.machines[place->owner].vertices[place->vertex];
  }
  /// Every active box and node but the root, in the order in which they are entered.
  [[nodiscard]] static std::vector<Place> places(const State& state);

  [[nodiscard]] State initial() const;
  /// Without clocks, any comparison of one may be true or false.
  [[nodiscard]] std::vector<Move> moves(const State& state, const Clocks* clocks = nullptr) const;
  /// What follows a state that has no move.
  [[nodiscard]] static State repeated(State state);
  [[nodiscard]] bool mayStop(const State& state) const;

  /// The clocks that exist in a state, just after a step to it. New ones read 0.
  [[nodiscard]] Clocks clocksIn(const State& state, const Clocks& before = {},
                                const std::set<Clock>& resets = {}) const;
  /// Whether so much time can pass in a state.
  [[nodiscard]] bool mayWait(const State& state, const Clocks& clocks, Ticks delay) const;
  /// Every number that the model compares a clock with. It visits every copy.
  [[nodiscard]] std::set<Ticks> bounds() const;

 private:
  struct Offers;

  [[nodiscard]] std::vector<Firing> ready(Place scope, const std::vector<Place>& active) const;
  [[nodiscard]] Offers offers(Place scope, const std::vector<Place>& active,
                              const Clocks* clocks) const;
  [[nodiscard]] std::vector<Place> enter(Place place, Move& move) const;
  [[nodiscard]] Move fire(const State& state, std::vector<Firing> firings) const;
  [[nodiscard]] Clock clockOf(Place scope, ir::ClockId clock) const;

  const ir::Model& model_;
  mutable std::deque<Site> sites_;
  mutable std::map<Place, std::vector<Place>> within_;
};

/// The same clocks after a delay.
Clocks later(Clocks clocks, Ticks delay);

}  // namespace gradus::oracle
