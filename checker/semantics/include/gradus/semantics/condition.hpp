// Formulas without path quantifiers, worked out in one state.
#pragma once

#include <optional>
#include <vector>

#include "gradus/semantics/system.hpp"

namespace gradus::checker {

/// Whether a formula has no path quantifier and compares no clock.
bool isCondition(const ir::Model& model, ir::FormulaId formula);

/// The value of an operand of a comparison in a spec about the system. Nothing if it is out of
/// range.
std::optional<std::int64_t> valueOf(const System& system, ir::ExprId operand, const State& state);

class Condition {
 public:
  /// The formula must be a condition, and part of a spec about the system.
  Condition(System system, ir::FormulaId formula);

  /// `deadlock` is the untimed one, unless its value is given. Where the formula is out of range,
  /// the answer means nothing.
  [[nodiscard]] bool holdsIn(const State& state, std::optional<bool> isDeadlock = {}) const;
  /// Every atom about data is worked out, whatever the others are.
  [[nodiscard]] std::optional<Fault> faultIn(const State& state) const;
  [[nodiscard]] bool mentionsDeadlock() const;

  // For an atom about data or events, when a state is at hand only in parts

  /// Whether it reads anything that steps within a copy can change. The state must be right
  /// outside that copy.
  [[nodiscard]] bool dependsOn(const State& state, const Copy& copy) const;
  /// Sets the bits of `state` that it reads as they are in `part`, a state of a copy taken alone.
  void gather(const State& part, const Copy& copy, State& state) const;
  /// Copies with the same number are alike to `gather`.
  [[nodiscard]] std::uint32_t positionOf(const Copy& copy) const;

 private:
  /// Operands come first.
  struct Node {
    const ir::Formula* formula = nullptr;
    std::vector<std::uint32_t> operands;
    std::uint32_t number = ir::kNone;  ///< A term, or the bit that observes an event.
    std::optional<Place> place;
  };

  [[nodiscard]] bool valueOf(const Node& node, const State& state,
                             std::span<const char> values) const;

  System system_;
  std::vector<Node> nodes_;
  Footprint reads_;
};

}  // namespace gradus::checker
