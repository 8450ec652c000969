// Searching the zone graph forwards, breadth first and with subsumption.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "timed/timed_run.hpp"

namespace gradus::checker {

class TimedSearch {
 public:
  /// It collects up to `wanted` runs to the goal. Its zones hold whole numbers if the constants
  /// fit.
  static std::unique_ptr<TimedSearch> make(const ClockSpace& space, TimedGoal& goal,
                                           std::size_t wanted, Budget& budget);
  virtual ~TimedSearch() = default;

  /// Goes on until it is complete, it has found one more run or a fault, or the budget has counted
  /// this much work in all.
  virtual void advance(std::size_t untilWork) = 0;
  /// Whether it has seen every reachable state.
  [[nodiscard]] virtual bool isComplete() const = 0;
  [[nodiscard]] virtual std::size_t found() const = 0;
  /// The shortest first. Their states are pairwise distinct, and none is a prefix of another.
  [[nodiscard]] virtual TimedRun run(std::size_t index) = 0;
  /// In steps.
  [[nodiscard]] virtual std::size_t lengthOfRun(std::size_t index) const = 0;
  /// The nearest thing that is out of range. The search ends there.
  [[nodiscard]] virtual const std::optional<TimedFault>& fault() const = 0;
  [[nodiscard]] virtual TimedRun runToFault() = 0;
  /// The zones that it keeps.
  [[nodiscard]] virtual std::size_t zones() const = 0;
  [[nodiscard]] virtual Reached reached() const = 0;

  // Once it is complete

  /// If nothing was found: the least upper bound of the waits for a response, if one was ever asked
  /// for.
  [[nodiscard]] virtual std::optional<Time> longestWait() const = 0;
  /// A run into a loop of steps that are each due at once.
  [[nodiscard]] virtual std::optional<TimedRun> findTimeStop() = 0;
};

}  // namespace gradus::checker
