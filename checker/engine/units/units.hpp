// The elaborated model: one unit for each machine, entry and wiring that occur.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "units/unit.hpp"
#include "units/unit_builder.hpp"

namespace gradus::checker {

/// A state as the units see it: a box for each unit around it, then a node.
using Address = std::vector<Local>;

class Units {
 public:
  Units(const Program& program, Budget& budget, Inlining inlining);

  /// Elaborates a system. If the budget runs out or it stops at a fault, it gives nothing and
  /// fills the frontier, which it empties before any work.
  std::optional<UnitId> root(const System& system, std::optional<Frontier>& frontier);

  [[nodiscard]] const Program& program() const { return workshop_.program; }
  [[nodiscard]] const Unit& operator[](UnitId id) const { return *units_[id]; }
  [[nodiscard]] const Unit& child(const Unit& unit, Local box) const {
    return *units_[unit.children[box - unit.firstBox]];
  }
  [[nodiscard]] std::size_t size() const { return units_.size(); }
  /// What they have taken from the budget.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  /// One of the addresses that stand for a state. Nothing if it is not reachable.
  [[nodiscard]] std::optional<Address> addressOf(UnitId root, const State& state) const;
  /// The distinct flat states. Nothing if the budget runs out.
  [[nodiscard]] std::optional<Natural> countStates(UnitId root) const;
  /// Of the transitions, in all the states explored so far.
  [[nodiscard]] const Readiness& readiness() const { return workshop_.writer.readiness(); }

 private:
  /// A unit follows from its machine, its entry, and the answers to the questions that building it
  /// asked about its wiring. So units are the leaves of a decision tree over those answers.
  struct Decision {
    UnitId unit = ir::kNone;
    Word question = ir::kNone;  ///< A number in `questions_`.
  };

  /// The decision that `key_` leads to.
  Word decision();
  Word firstDecision(const System& system, const State& entry, bool isRoot);
  Word decisionAfter(Word before, const Wiring& answer);
  /// The unit that serves the builder's open box, if there is one already.
  UnitId findFilling(Word first, UnitBuilder& owner);
  UnitId keep(Word first, UnitBuilder& builder, const UnitBuilder* owner);
  std::optional<UnitId> elaborate(const System& system, std::optional<Frontier>& frontier);
  /// The boxes of a unit whose visits can hold states that have `around` around them.
  [[nodiscard]] std::vector<Local> boxesAround(UnitId id, const State& around) const;

  Workshop workshop_;
  WordTable keys_;
  std::vector<Word> key_;
  std::vector<Decision> decisions_;  ///< For each key.
  StateTable questions_;
  std::vector<std::unique_ptr<const Unit>> units_;
  std::vector<Outcome> outcomes_;  ///< For each unit.
  std::size_t bytes_ = 0;
  /// For units with many boxes, once asked for.
  mutable boost::unordered_flat_map<UnitId, boost::unordered_flat_map<State, std::vector<Local>>>
      boxesAround_;
};

}  // namespace gradus::checker
