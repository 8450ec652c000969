// The timed semantics of a system, on zones that follow only its active clocks.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "gradus/clocks/successor.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::checker {

class ClockActivity;

/// What extrapolation must preserve.
enum class Preserve : std::uint8_t {
  Reachability,  ///< Which walks can be timed.
  Refusals,      ///< Also where a guard is false: each constant counts from both sides.
};

/// Immutable and cheap to copy, so threads may share one. It analyses the system on first use.
class ClockSpace {
 public:
  explicit ClockSpace(System system, Preserve preserve = Preserve::Reachability);

  [[nodiscard]] const System& system() const { return system_; }

  /// The clocks in the initial state: all 0.
  [[nodiscard]] Zone initial() const;
  /// The clocks after any delay that the state's deadlines allow, 0 included.
  [[nodiscard]] std::vector<Zone> wait(const State& state, const Zone& zone) const;
  /// The clocks just after a move that is taken at once. None if its guards forbid it.
  [[nodiscard]] std::vector<Zone> take(const Move& move, const Zone& zone) const;
  /// `wait`, then `take`.
  [[nodiscard]] std::vector<Zone> after(const State& state, const Move& move,
                                        const Zone& zone) const;
  /// Extrapolates by the LU bounds of the state.
  void extrapolate(const State& state, Zone& zone) const;

  /// What the system compares its clocks with, in order.
  [[nodiscard]] const std::vector<Time>& constants() const;
  [[nodiscard]] ActiveClocks activeAt(const State& state) const;
  /// For a search that takes one machine at a time: `part` is `system().withRoot(...)` of an
  /// instance outside any region, and the state is one of its. The result holds for every copy of
  /// that instance. It lists those of the clocks of the machines around it that `zone` follows.
  [[nodiscard]] ActiveClocks activeWithin(const System& part, const State& state,
                                          const Zone& zone) const;

 private:
  struct Shared;
  [[nodiscard]] const ClockActivity& activity() const;

  System system_;
  Preserve preserve_;
  std::shared_ptr<Shared> shared_;
};

}  // namespace gradus::checker
