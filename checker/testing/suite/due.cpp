#include "due.hpp"

#include <algorithm>
#include <utility>

namespace gradus::suite {
namespace {

using checker::Time;
using checker::Zone;
using ir::Relation;

constexpr std::size_t kMaxStays = 64;

/// Whether going round a loop looks the same as staying, however often it is done.
bool isIdleLoop(const checker::Stepper& stepper, const checker::State& state,
                const checker::TransitionRef& via) {
  const ir::Transition& transition = stepper.transition(via);
  if (!transition.emits.empty() || stepper.target(state, via) != state) return false;
  const std::vector<ir::ClockId> resets = clocksResetBy(stepper, via);
  return std::none_of(transition.guard.begin(), transition.guard.end(), [&](const auto& c) {
    return isLowerBound(c) && (c.bound.digits > 0 || c.relation == Relation::Greater) &&
           std::count(resets.begin(), resets.end(), c.clock) > 0;
  });
}

/// The guards under any of which an eventless transition is due.
std::vector<Guard> deadlinesOf(const Guard& guard, bool awaitsInput) {
  const auto any = [&guard](const auto& fits) {
    return std::any_of(guard.begin(), guard.end(), fits);
  };
  // Beside an input that the state waits for, it is something that may happen instead.
  if (awaitsInput && !any(isLowerBound)) return {};
  if (any([](const ir::Comparison& c) { return c.relation == Relation::Equal; })) return {guard};
  std::vector<Guard> ends;
  bool isWindow = false;
  for (std::size_t i = 0; i < guard.size(); ++i) {
    const auto opens = [&](const auto& c) { return isLowerBound(c) && c.clock == guard[i].clock; };
    if (isLowerBound(guard[i]) || !any(opens)) continue;
    isWindow = true;
    if (guard[i].relation == Relation::Less) continue;
    ends.emplace_back(guard)[i].relation = Relation::Equal;
  }
  return isWindow ? ends : std::vector<Guard>{guard};
}

/// That a lower bound is not met yet or, with `barely`, has only just been met.
ir::Comparison shortOf(ir::Comparison c, bool barely) {
  const bool isStrict = c.relation == Relation::Greater;
  c.relation = isStrict || barely ? Relation::LessEqual : Relation::Less;
  if (isStrict && barely) {
    if (Time(c.bound).tickPlaces() > c.bound.scale) {
      c.bound = {c.bound.digits * 10, static_cast<std::uint8_t>(c.bound.scale + 1)};
    }
    ++c.bound.digits;
  }
  return c;
}

/// That an upper bound has been passed.
ir::Comparison past(ir::Comparison c) {
  c.relation = c.relation == Relation::Less ? Relation::GreaterEqual : Relation::Greater;
  return c;
}

/// Adds the parts of a stay in which a guard is never true.
void addStaysMissing(const Guard& guard, const Zone& arrival, const Stay& stay, StayKind kind,
                     std::vector<Stay>& parts) {
  const auto add = [&](Guard Stay::*side, const ir::Comparison& c) {
    Stay part{stay.onArrival, stay.onLeaving, arrival};
    (part.*side).push_back(c);
    if (!part.zone.meet(part.onArrival)) return;
    part.zone.elapse();
    if (!part.zone.meet(part.onLeaving)) return;
    const auto isWider = [&](const Stay& other) {
      return side == &Stay::onLeaving && other.onArrival.size() + part.onArrival.size() == 0 &&
             other.zone.includes(part.zone);
    };
    if (std::none_of(parts.begin(), parts.end(), isWider)) parts.push_back(std::move(part));
  };
  for (const ir::Comparison& c : guard) {
    if (isLowerBound(c)) add(&Stay::onLeaving, shortOf(c, kind == StayKind::UntilDue));
  }
  for (const ir::Comparison& c : guard) {
    if (c.relation > Relation::Equal) continue;
    const bool waitsForAnother = std::any_of(guard.begin(), guard.end(), [&](const auto& other) {
      return isLowerBound(other) && other.clock != c.clock;
    });
    add(waitsForAnother && kind == StayKind::MayRest ? &Stay::onLeaving : &Stay::onArrival,
        past(c));
  }
}

}  // namespace

std::vector<Due> dueIn(const checker::Stepper& stepper, const checker::State& state) {
  const std::vector<checker::TransitionRef> offered = stepper.offered(state);
  const bool awaitsInput = std::any_of(offered.begin(), offered.end(), [&](const auto& via) {
    const ir::Transition& transition = stepper.transition(via);
    return transition.event != ir::kNone && transition.kind != ir::SourceKind::Anywhere;
  });
  std::vector<Due> dues;
  for (const checker::TransitionRef& via : offered) {
    const ir::Transition& transition = stepper.transition(via);
    if (transition.event != ir::kNone || isIdleLoop(stepper, state, via)) continue;
    for (Guard& when : deadlinesOf(transition.guard, awaitsInput)) {
      dues.push_back({via, std::move(when)});
    }
  }
  return dues;
}

std::vector<Stay> staysFrom(const Zone& arrival, const std::vector<Due>& dues, StayKind kind) {
  Zone later = arrival;
  later.elapse();
  std::vector<Stay> stays{{{}, {}, later}};
  for (const Due& due : dues) {
    if (!Zone(later).meet(due.when)) continue;
    std::vector<Stay> parts;
    for (const Stay& stay : stays) addStaysMissing(due.when, arrival, stay, kind, parts);
    if (parts.size() > kMaxStays && kind == StayKind::MayRest) continue;
    parts.resize(std::min(parts.size(), kMaxStays));
    stays = std::move(parts);
  }
  return stays;
}

Guard alternativesTo(const Guard& guard) {
  Guard alternatives;
  for (const ir::Comparison& c : guard) {
    for (const Relation relation : checker::oppositesOf(c.relation)) {
      alternatives.emplace_back(c).relation = relation;
    }
  }
  return alternatives;
}

}  // namespace gradus::suite
