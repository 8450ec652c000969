#include "gradus/oracle/walk.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

namespace gradus::oracle {
namespace {

[[noreturn]] void refuseStep(const std::vector<WalkStep>& walk, std::size_t i, const char* why) {
  throw std::domain_error("step " + std::to_string(i) + " (" + walk[i].move + ") to " +
                          walk[i].state + " at '" + walk[i].time + "': " + why);
}

bool isMoveOf(const Move& move, const WalkStep& step) {
  return describe(move) == step.move && describe(move.target) == step.state;
}

/// With a spec, it waits on until `endTime`, when the spec's moment must have come.
void followInTime(const System& system, const std::vector<WalkStep>& walk, const TimedSpec* spec,
                  const std::string& endTime) {
  const std::vector<Arrival> arrivals = follow(system, system.initial(), walk);
  if (parseTicks(walk[0].time) != Ticks{0}) refuseStep(walk, 0, "it does not start at time 0");
  Clocks clocks = spec != nullptr ? spec->start() : system.clocksIn(arrivals[0].state);
  Ticks now = 0;
  const auto waitUntil = [&](const std::string& text, const State& state, std::size_t step) {
    const std::optional<Ticks> time = parseTicks(text);
    if (!time) refuseStep(walk, step, "its time is not a decimal");
    if (*time < now) refuseStep(walk, step, "time goes back");
    if (!system.mayWait(state, clocks, *time - now))
      refuseStep(walk, step, "a deadline has passed");
    clocks = later(std::move(clocks), *time - now);
    now = *time;
  };
  for (std::size_t i = 1; i < walk.size(); ++i) {
    waitUntil(walk[i].time, arrivals[i - 1].state, i);
    if (!arrivals[i].move) continue;
    const std::vector<Move> moves = system.moves(arrivals[i - 1].state, &clocks);
    const auto move = std::find_if(moves.begin(), moves.end(),
                                   [&](const Move& m) { return isMoveOf(m, walk[i]); });
    if (move == moves.end()) refuseStep(walk, i, "the clocks do not allow it");
    clocks = spec != nullptr ? spec->after(*move, clocks)
                             : system.clocksIn(move->target, clocks, move->resets);
  }
  if (spec == nullptr) return;
  waitUntil(endTime, arrivals.back().state, walk.size() - 1);
  if (!spec->isShownAt(arrivals.back().state, clocks)) {
    throw std::domain_error("nothing shows at time " + endTime);
  }
}

std::string problemInTime(const System& system, const std::vector<WalkStep>& walk,
                          const TimedSpec* spec, const std::string& endTime) {
  try {
    followInTime(system, walk, spec, endTime);
  } catch (const std::domain_error& problem) {
    return problem.what();
  }
  return "";
}

}  // namespace

std::vector<Arrival> follow(const System& system, const State& start,
                            const std::vector<WalkStep>& walk) {
  if (walk.empty()) throw std::domain_error("the walk is empty");
  if (walk[0].state != describe(start)) refuseStep(walk, 0, "it starts in the wrong state");
  std::vector<Arrival> arrivals{{start}};
  for (std::size_t i = 1; i < walk.size(); ++i) {
    const std::vector<Move> moves = system.moves(arrivals.back().state);
    if (walk[i].move.empty()) {
      if (!moves.empty() || walk[i].state != walk[i - 1].state)
        refuseStep(walk, i, "it has no move");
      arrivals.push_back({System::repeated(arrivals.back().state)});
      continue;
    }
    const auto move = std::find_if(moves.begin(), moves.end(),
                                   [&](const Move& m) { return isMoveOf(m, walk[i]); });
    if (move == moves.end()) refuseStep(walk, i, "no such move leads there");
    arrivals.push_back({move->target, *move});
  }
  return arrivals;
}

std::string timedWalkProblem(const System& system, const std::vector<WalkStep>& walk) {
  return problemInTime(system, walk, nullptr, "");
}

bool canBeTimed(const System& system, const Regions& regions, const std::vector<State>& states) {
  std::set<Clocks> possible{system.clocksIn(states[0])};
  for (std::size_t i = 1; i < states.size(); ++i) {
    const State& from = states[i - 1];
    if (system.moves(from).empty()) continue;
    std::set<Clocks> tried;
    for (std::optional<Clocks> clocks : std::exchange(possible, {})) {
      for (; clocks && tried.insert(*clocks).second; clocks = regions.next(from, *clocks)) {
        for (const Move& move : system.moves(from, &*clocks)) {
          if (move.target == states[i]) possible.insert(regions.after(move, *clocks));
        }
      }
    }
  }
  return !possible.empty();
}

std::string timedTraceProblem(const TimedSpec& spec, const std::vector<WalkStep>& walk,
                              const std::string& endTime) {
  return problemInTime(spec.system(), walk, &spec, endTime);
}

}  // namespace gradus::oracle
