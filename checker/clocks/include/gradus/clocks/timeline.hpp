// The constraints that a run puts on the times of its steps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "gradus/clocks/timing.hpp"

namespace gradus::checker {

/// time(to) >= time(from) + gap, or > if strict. An upper bound runs backwards, with a negative
/// gap.
struct Difference {
  std::size_t from = 0;
  std::size_t to = 0;
  Time gap;
  bool strict = false;
  std::optional<Conflict> origin;  ///< Nothing unless it comes from a guard or a deadline.
};

struct DifferenceSolution {
  Feasibility feasibility = Feasibility::Unknown;
  std::vector<Time> times;  ///< If feasible: one for each step.
  /// If infeasible: differences that cannot all hold, from the shortest prefix that has such.
  std::vector<Difference> core;
};

/// A run is told to it from the initial state on, with every choice made. Its first moment is 0.
class Timeline {
 public:
  /// Goes on to the next moment. `missed` is as in a part of `Successor::wait`.
  void wait(std::span<const Deadline> deadlines, std::span<const std::uint32_t> missed);
  /// Takes a move at this moment. `negations` is as in a part of `Successor::take`.
  void take(const Move& move, std::span<const Negation> negations);
  void reset(ClockId clock) { resetAt_[clock] = now_; }
  /// Requires this moment to be at a given time.
  void pin(const Time& time) { require(0, now_, ir::Relation::Equal, time, {}); }
  /// Requires the clocks to lie in a zone at this moment.
  void confine(const Zone& zone);

  /// The earliest time of each moment.
  [[nodiscard]] DifferenceSolution solve(Budget& budget);

 private:
  /// time(moment) - time(since) RELATION bound
  void require(std::size_t since, std::size_t moment, ir::Relation relation, const Time& bound,
               const std::optional<Conflict>& origin);

  std::size_t now_ = 0;
  std::unordered_map<ClockId, std::size_t> resetAt_;
  std::vector<Difference> differences_;
};

}  // namespace gradus::checker
