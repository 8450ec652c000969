// The scheduler gets the bounds of the legs, and the wishes for telling times, as further guards of
// the moves. A wish that turns up in a conflict is weakened or dropped.
#include "telling_times.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "formats.hpp"
#include "gradus/clocks/timing.hpp"

namespace gradus::suite {
namespace {

using checker::ClockConstraint;
using checker::Move;
using checker::Time;

/// The observer clock for the time since the step before.
constexpr checker::ClockId kSinceStep = checker::kFirstObserver;
constexpr std::size_t kMostRounds = 24;

struct Wish {
  std::size_t step = 0;
  ClockConstraint constraint;
  const checker::Transition* transition = nullptr;
  int tries = 1;  ///< With more than one, a pause may still be made ten times shorter.
};

/// The walk with all that its legs demand.
std::vector<checker::Step> boundedSteps(const checker::System& system,
                                        const std::vector<TakenLeg>& legs) {
  std::vector<checker::Step> steps{{system.initial()}};
  for (const TakenLeg& taken : legs) {
    for (const ClockConstraint& c : taken.leg->onArrival) {
      // The search has seen to those on a clock that is 0.
      if (steps.size() == 1) break;
      Move& before = *steps.back().move;
      if (std::count(before.resets.begin(), before.resets.end(), c.clock) == 0) {
        before.guard.push_back(c);
      }
    }
    Move move = *taken.move;
    move.yieldsTo.clear();
    move.guard.insert(move.guard.end(), taken.leg->onLeaving.begin(), taken.leg->onLeaving.end());
    if (taken.leg->isAtOnce) move.guard.push_back({kSinceStep, ir::Relation::LessEqual});
    move.resets.push_back(kSinceStep);
    steps.push_back({taken.move->target, std::move(move)});
  }
  return steps;
}

/// How long to wait before an input, so that what it and the moves just after it do to the clocks
/// shows. It is the step by which a test looks before the longest timeout concerned.
std::optional<Time> pauseBefore(Behaviour& behaviour, const std::vector<TakenLeg>& legs,
                                std::size_t input, bool isSelfLoop) {
  std::optional<Time> pause;
  for (std::size_t i = input; i < legs.size(); ++i) {
    const Move& move = *legs[i].move;
    const bool waits = std::any_of(move.guard.begin(), move.guard.end(), isLowerBound);
    if (i > input && (move.input != ir::kNone || waits)) break;
    for (const checker::ActiveClock& active : behaviour.activeAt(behaviour.at(move.target))) {
      if (!isSelfLoop && std::count(move.resets.begin(), move.resets.end(), active.clock) == 0) {
        continue;
      }
      const Time tick = tickFor(std::max(active.lower, active.upper).value_or(Time()));
      pause = std::max(pause.value_or(tick), tick);
    }
  }
  return pause;
}

std::vector<Wish> wishesFor(Behaviour& behaviour, const std::vector<TakenLeg>& legs) {
  std::vector<Wish> wishes;
  std::map<const checker::Transition*, std::size_t> takings;
  const checker::State initial = behaviour.system().initial();
  for (std::size_t i = 0; i < legs.size(); ++i) {
    const Move& move = *legs[i].move;
    if (move.input == ir::kNone) continue;
    const checker::Transition* transition = move.firings[0].transition;
    const bool waits = std::any_of(move.guard.begin(), move.guard.end(), isLowerBound);
    // An input with bounds on both sides goes to each in turn.
    const bool goesLate = !waits || takings[transition]++ % 2 == 0;
    for (const ClockConstraint& c : move.guard) {
      if (isLowerBound(c) || !goesLate) continue;
      const Time last = c.relation == ir::Relation::Less ? c.bound - tickFor(c.bound) : c.bound;
      wishes.push_back({i + 1, {c.clock, ir::Relation::GreaterEqual, last}, transition});
    }
    const bool isSelfLoop = move.target == (i == 0 ? initial : legs[i - 1].move->target);
    if (const auto pause = pauseBefore(behaviour, legs, i, isSelfLoop); pause && !waits) {
      wishes.push_back({i + 1, {kSinceStep, ir::Relation::GreaterEqual, *pause}, transition, 3});
    }
  }
  return wishes;
}

/// Weakens the last wish of a conflict, and those like it later on. False if it has none.
bool giveWay(std::vector<Wish>& wishes, const std::vector<checker::Conflict>& conflicts) {
  // A wish's span is in no file, and holds its index plus 1.
  const Wish* blamed = nullptr;
  for (const checker::Conflict& conflict : conflicts) {
    const ir::Span& span = conflict.constraint.span;
    if (span.file == ir::kNone && span.begin > 0) blamed = &wishes[span.begin - 1];
  }
  if (blamed == nullptr) return false;
  const Wish model = *blamed;
  for (Wish& wish : wishes) {
    if (wish.step < model.step || wish.transition != model.transition ||
        wish.constraint.clock != model.constraint.clock) {
      continue;
    }
    const int places = std::min(wish.constraint.bound.places() + 1, Time::kMaxPlaces);
    if (--wish.tries > 0) wish.constraint.bound = Time(1, places);
  }
  std::erase_if(wishes, [](const Wish& wish) { return wish.tries == 0; });
  return true;
}

}  // namespace

std::vector<Time> tellingTimes(Behaviour& behaviour, const std::vector<TakenLeg>& legs,
                               checker::Budget& budget) {
  const std::vector<checker::Step> bounded = boundedSteps(behaviour.system(), legs);
  std::vector<checker::State> walk;
  walk.reserve(bounded.size());
  for (const checker::Step& step : bounded) walk.push_back(step.state);
  std::vector<Wish> wishes = wishesFor(behaviour, legs);
  for (std::size_t round = 0;; ++round) {
    std::vector<checker::Step> steps = bounded;
    for (std::uint32_t i = 0; i < wishes.size(); ++i) {
      steps[wishes[i].step].move->guard.emplace_back(wishes[i].constraint).span.begin = i + 1;
    }
    const checker::Schedule schedule = scheduleWalk(behaviour.space(), walk, steps, budget);
    if (schedule.feasibility == checker::Feasibility::Feasible ||
        schedule.feasibility == checker::Feasibility::Untimed) {
      return timesOf(schedule.steps);
    }
    if (wishes.empty()) return {};
    if (round == kMostRounds || !giveWay(wishes, schedule.conflicts)) wishes.clear();
  }
}

}  // namespace gradus::suite
