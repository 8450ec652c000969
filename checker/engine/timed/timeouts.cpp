#include "timed/timeouts.hpp"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>

namespace gradus::checker {
namespace {

/// How much a transition looks like a timeout.
enum class Likeness : std::uint8_t { None, Unguarded, Named, Guarded };

using ResetTimes = boost::unordered_flat_map<ClockId, Time>;

bool isNamedLikeTimeout(const std::string& input) {
  const auto has = [&input](const char* word) {
    return boost::algorithm::icontains(input, word, std::locale::classic());
  };
  return has("timeout") || has("time_out") || has("timed_out") || has("expir");
}

/// The largest lower bound of a guard that became true before the wait ended, if it has one.
std::optional<Time> thresholdPassed(const ClockGuard& guard, ResetTimes& resetAt, const Time& from,
                                    const Time& until) {
  std::optional<Time> threshold;
  for (const ClockConstraint& c : guard) {
    const Time moment = resetAt[c.clock] + c.bound;
    if (c.relation <= ir::Relation::Equal && moment < from) return std::nullopt;
    if (c.relation < ir::Relation::Equal) continue;
    if (moment >= until) return std::nullopt;
    threshold = std::max(threshold.value_or(Time()), c.bound);
  }
  return threshold;
}

}  // namespace

std::optional<IdleTimeout> findIdleTimeout(const Trace& trace) {
  const System& system = trace.path.system();
  const std::vector<Step>& steps = trace.schedule;
  std::optional<IdleTimeout> found;
  Likeness best = Likeness::Unguarded;
  ResetTimes resetAt;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Time from = steps[i].time.value_or(Time());
    const Time until = (i + 1 < steps.size() ? steps[i + 1].time : trace.endTime).value_or(from);
    if (const std::optional<Move>& move = steps[i].move) {
      for (const ClockId clock : move->resets) resetAt[clock] = from;
    }
    if (until == from || i < trace.dueFrom.value_or(0)) continue;
    for (const Move& move : system.moves(steps[i].state)) {
      const Firing& firing = move.firings[0];
      const bool isTakenNext = i + 1 < steps.size() && steps[i + 1].move == move;
      if (firing.transition->isUrgent || firing.transition->hasAfter ||
          (isTakenNext && !trace.dueFrom))
        continue;
      const std::optional<Time> after = thresholdPassed(move.guard, resetAt, from, until);
      if (!after && !move.guard.empty()) continue;
      Likeness likeness = Likeness::None;
      if (move.input == ir::kNone) {
        // To make a loop urgent would only stop time.
        const bool mayBeUrgent =
            trace.dueFrom && firing.transition->source != firing.transition->target;
        if (mayBeUrgent) likeness = Likeness::Unguarded;
        if (after) likeness = Likeness::Guarded;
      } else if (isNamedLikeTimeout(system.program().nameOf(move.input))) {
        likeness = after ? Likeness::Guarded : Likeness::Named;
      }
      if (likeness < best || (likeness == best && found && found->step == i)) continue;
      best = likeness;
      found = IdleTimeout{i, firing, after};
    }
  }
  return found;
}

}  // namespace gradus::checker
