#include "purpose.hpp"

#include <algorithm>
#include <utility>

#include "formats.hpp"

namespace gradus::suite {
namespace {

using checker::Time;

class PurposeWriter {
 public:
  PurposeWriter(Behaviour& behaviour, const Test& test)
      : behaviour_(behaviour), test_(test), probe_(test.probes.begin()) {}

  /// Adds a step after the first. `place` is its index in the test, or nothing for a detour.
  void add(const checker::Step& before, const checker::Step& step, const Time& time,
           std::optional<std::size_t> place) {
    if (place) addProbes(*place);
    if (step.move && step.move->input == ir::kNone && !place) {
      ++detours_;
    } else if (step.move) {
      const Location& from = behaviour_.at(before.state);
      const std::vector<checker::Move>& moves = behaviour_.movesOn(from, step.move->input);
      const checker::Move& move = *std::find(moves.begin(), moves.end(), *step.move);
      append({Waypoint::Kind::Move, &from, &move, move.input}, time);
      ++moves_;
    }
    if (place) movesUpTo_.push_back(moves_);
  }

  Purpose finish() {
    addProbes(test_.steps.size());
    if (test_.probes.empty()) awaitTimeout();
    purpose_.goals.resize(purpose_.waypoints.size() + 1);
    for (const Hit& hit : test_.hits) {
      purpose_.goals[movesUpTo_[hit.step] + hit.probes].push_back(hit.goal);
    }
    return std::move(purpose_);
  }

 private:
  void append(Waypoint waypoint, const Time& time) {
    waypoint.delay = std::max(time, now_) - now_;
    waypoint.detours = std::exchange(detours_, 0);
    now_ = std::max(time, now_);
    purpose_.waypoints.push_back(waypoint);
  }

  void addProbes(std::size_t nextStep) {
    for (; probe_ != test_.probes.end() && probe_->after < nextStep; ++probe_) {
      append({probe_->input == ir::kNone ? Waypoint::Kind::Look : Waypoint::Kind::Refusal,
              &behaviour_.at(test_.steps[probe_->after].state), nullptr, probe_->input},
             probe_->time);
    }
  }

  /// Whether the last input has restarted a timer shows only when that runs out.
  void awaitTimeout() {
    if (purpose_.waypoints.empty() || purpose_.waypoints.back().input == ir::kNone) return;
    const checker::Move& last = *purpose_.waypoints.back().move;
    const Location& end = behaviour_.at(last.target);
    std::optional<Time> wait;
    for (const Deadline& deadline : end.deadlines) {
      for (const checker::ClockConstraint& c : deadline.when) {
        const bool matters = &end == purpose_.waypoints.back().from ||
                             std::count(last.resets.begin(), last.resets.end(), c.clock) > 0;
        const Time due = c.relation == ir::Relation::Greater ? c.bound + tickFor(c.bound) : c.bound;
        if (matters && isLowerBound(c)) wait = std::min(wait.value_or(due), due);
      }
    }
    if (wait) append({Waypoint::Kind::Look, &end}, now_ + *wait);
  }

  Behaviour& behaviour_;
  const Test& test_;
  std::vector<Probe>::const_iterator probe_;
  Purpose purpose_;
  Time now_;
  std::size_t detours_ = 0;
  std::size_t moves_ = 0;
  std::vector<std::size_t> movesUpTo_ = {
      0};  ///< By step of the test: the waypoints that are moves.
};

}  // namespace

Purpose purposeOf(Pacer& pacer, const Test& test, checker::Budget& budget) {
  PurposeWriter writer(pacer.behaviour(), test);
  std::size_t next = 1;
  if (!test.isPaced) {
    const PacedWalk paced = pacer.pace(test.steps, budget);
    const std::vector<Time> times = timesOf(paced.steps);
    for (std::size_t i = 1; i < paced.steps.size(); ++i) {
      const bool isOwn = next < paced.places.size() && paced.places[next] == i;
      writer.add(paced.steps[i - 1], paced.steps[i], times[i],
                 isOwn ? std::optional(next++) : std::nullopt);
    }
  }
  const std::vector<Time> times = timesOf(test.steps);
  for (; next < test.steps.size(); ++next) {
    writer.add(test.steps[next - 1], test.steps[next], times[next], next);
  }
  return writer.finish();
}

}  // namespace gradus::suite
