// A path of the zone graph, and the trace with times that it stands for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gradus/engine/result.hpp"
#include "timed/goal.hpp"

namespace gradus::checker {

/// A search that needs more clocks than this at once counts as out of memory.
inline constexpr std::size_t kMaxSearchClocks = 1000;

/// A move, and the stay in its target, with every choice made.
struct RunStep {
  State state;
  std::optional<Move> move;           ///< Nothing for the first.
  std::vector<Negation> negations;    ///< They point into `move`, so a step must not be copied.
  std::vector<std::uint32_t> missed;  ///< Of the deadlines of `state`.
  bool isDue = false;                 ///< A response is due in `state`.
};

struct TimedRun {
  std::vector<RunStep> steps;
  /// For a loop: the earlier step whose state the last one comes back to.
  std::optional<std::size_t> loopAt;
};

/// What is out of range in the last state of a run.
struct TimedFault {
  Fault fault;
  std::optional<Move> move;  ///< Nothing if a formula or the initial state is at fault.
};

/// The earliest times for a run that ends where a spec's goal shows. It needs no budget, so a
/// verdict that was reached in time has its trace.
Trace traceToGoal(TimedRun run, const ClockSpace& space, const ir::TimedShape& shape);
/// The earliest times for a run that ends with its last step, or for one lap of a loop.
Trace traceOf(TimedRun run, const System& system, Budget& budget);

}  // namespace gradus::checker
