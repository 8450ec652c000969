// A timed spec as a search of the clock regions for one moment: a witness of `EF`, or else a
// counterexample.
#pragma once

#include <cstddef>
#include <optional>

#include "gradus/oracle/regions.hpp"

namespace gradus::oracle {

struct TimedOutcome {
  bool holds = false;
  bool canStopTime = false;  ///< Some run comes to a loop of steps that time cannot pass by.
  bool canStopTimeWhileDue = false;  ///< So it does while a response is awaited.
};

class TimedSpec {
 public:
  /// The model must outlive it. `bound` replaces that of a `within`.
  TimedSpec(const ir::Model& model, const ir::Spec& spec, std::optional<Ticks> bound = {});

  [[nodiscard]] const System& system() const { return system_; }

  /// Nothing if there are more than `limit` regions. It visits all, and so meets any OutOfRange.
  [[nodiscard]] std::optional<TimedOutcome> decide(std::size_t limit) const;

  // While a response is due, the clocks have one more, which says for how long.

  [[nodiscard]] Clocks start() const;
  [[nodiscard]] Clocks after(const Move& move, const Clocks& clocks) const;
  [[nodiscard]] bool isShownAt(const State& state, const Clocks& clocks) const;

 private:
  [[nodiscard]] bool isTrue(ir::FormulaId id, const State& state, const Clocks& clocks) const;
  [[nodiscard]] Clocks arrive(const State& state, Clocks clocks, std::optional<Ticks> waited) const;

  System system_;
  ir::TimedShape shape_;
  std::optional<Ticks> bound_;
  Regions regions_;
};

}  // namespace gradus::oracle
