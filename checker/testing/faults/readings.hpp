// States with exact readings of their clocks, and the moments at which a test may call.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "coverage/hierarchy.hpp"
#include "coverage/sorted.hpp"
#include "gradus/base/budget.hpp"
#include "suite/behaviour.hpp"

namespace gradus::testgen {

/// What the search for faults keeps about a state.
struct StateFacts {
  struct Clock {
    checker::ClockId id = ir::kNone;
    ir::ClockId definition = ir::kNone;  ///< kNone for the timer of an `after`.
    /// The largest constant that the model may compare it with before it is reset, if there is one.
    std::optional<checker::Time> bound;
  };

  const suite::Location* location = nullptr;
  std::vector<Clock> clocks;  ///< Those that exist and are ever compared, in order of id.
  IdSet active;               ///< The numbers of the active vertices.
};

struct Configuration {
  const StateFacts* at = nullptr;
  std::vector<checker::Time> readings;  ///< One for each of its clocks.

  [[nodiscard]] const checker::State& state() const { return at->location->state; }
  /// A clock that does not exist reads 0.
  [[nodiscard]] checker::Time operator[](checker::ClockId clock) const;
  [[nodiscard]] bool meets(const checker::ClockGuard& guard) const;
  [[nodiscard]] bool allows(const checker::Move& move) const;

  friend bool operator==(const Configuration&, const Configuration&) = default;
  friend std::size_t hash_value(const Configuration& configuration);
};

/// Runs a system on exact clocks. All of its times are multiples of a tick, which is less than 1%
/// of any bound.
class Readings {
 public:
  Readings(const Hierarchy& hierarchy, checker::Budget& budget);

  [[nodiscard]] suite::Behaviour& behaviour() { return behaviour_; }
  /// Whether any guard compares a clock of this definition.
  [[nodiscard]] bool isCompared(ir::ClockId clock) const { return !constants_[clock].empty(); }

  /// With all clocks at 0.
  Configuration start(const checker::State& state);
  Configuration after(const Configuration& from, const checker::Move& move);
  [[nodiscard]] Configuration later(Configuration from, const checker::Time& delay) const;
  /// Of a clock that the model resets before it reads it, this keeps only whether it has run for a
  /// while, and whether past every bound.
  [[nodiscard]] Configuration reduced(Configuration from) const;

  /// The least delay after which a guard is true.
  [[nodiscard]] std::optional<checker::Time> opening(const Configuration& from,
                                                     const checker::ClockGuard& guard) const;
  /// The delay after which a test expects the move. That is a tick before the end of an open
  /// window.
  [[nodiscard]] std::optional<checker::Time> dueAfter(const Configuration& from,
                                                      const suite::Deadline& deadline) const;
  /// In ascending order: the delays that bring a clock to a bound or a tick from it, a short pause,
  /// and one that outlasts every bound.
  [[nodiscard]] std::vector<checker::Time> delaysFrom(const Configuration& from) const;

 private:
  const StateFacts& factsOf(const checker::State& state);

  const Hierarchy& hierarchy_;
  checker::Budget& budget_;
  suite::Behaviour behaviour_;
  std::vector<std::vector<checker::Time>> constants_;  ///< By the definition of a clock.
  checker::Time tick_;
  checker::Time pause_;
  checker::Time longest_;         ///< No mutant compares a clock with this much.
  std::deque<StateFacts> facts_;  ///< By location.
};

}  // namespace gradus::testgen
