// Following a walk that the checker gives, to see that the model allows it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gradus/oracle/timed_spec.hpp"

namespace gradus::oracle {

struct WalkStep {
  std::string state;  ///< As describeState gives it.
  std::string move;   ///< As describeMove gives it. Empty for the first step and for a repeat.
  std::string time;   ///< A decimal, counted from the initial state.
};

struct Arrival {
  State state;
  std::optional<Move> move;  ///< Nothing for the first step and for a repeat.
};

/// The oracle's reading of a walk from a state, whatever its times. Throws std::domain_error at a
/// move that is not offered, or that leads elsewhere.
std::vector<Arrival> follow(const System& system, const State& start,
                            const std::vector<WalkStep>& walk);

/// What is wrong with a walk from the initial state, or the empty string. Besides what `follow`
/// asks, time must neither go back nor pass a deadline, and the clocks must allow each move.
std::string timedWalkProblem(const System& system, const std::vector<WalkStep>& walk);
/// Whether some times and some choice of moves lead through these states, from the initial one.
bool canBeTimed(const System& system, const Regions& regions, const std::vector<State>& states);

/// Like timedWalkProblem, for a trace of a timed spec, which must show at `endTime`.
std::string timedTraceProblem(const TimedSpec& spec, const std::vector<WalkStep>& walk,
                              const std::string& endTime);

}  // namespace gradus::oracle
