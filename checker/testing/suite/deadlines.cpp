#include "deadlines.hpp"

#include <algorithm>
#include <utility>

namespace gradus::suite {
namespace {

using checker::Time;
using checker::Zone;
using ir::Relation;

constexpr std::size_t kMaxStays = 64;

/// Whether going round a loop looks the same as staying, however often it is done.
bool isIdleLoop(const checker::State& state, const checker::Move& move) {
  if (!move.outputs.empty() || move.target != state) return false;
  return std::none_of(move.guard.begin(), move.guard.end(), [&](const auto& c) {
    return isLowerBound(c) && (c.bound > Time() || c.relation == Relation::Greater) &&
           std::count(move.resets.begin(), move.resets.end(), c.clock) > 0;
  });
}

/// The guards under any of which an eventless transition is deadline.
std::vector<Guard> deadlinesOf(const Guard& guard, bool awaitsInput) {
  const auto any = [&guard](const auto& fits) {
    return std::any_of(guard.begin(), guard.end(), fits);
  };
  // Beside an input that the state waits for, it is something that may happen instead.
  if (awaitsInput && !any(isLowerBound)) return {};
  if (any([](const checker::ClockConstraint& c) { return c.relation == Relation::Equal; }))
    return {guard};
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
checker::ClockConstraint shortOf(checker::ClockConstraint c, bool barely) {
  const bool isStrict = c.relation == Relation::Greater;
  c.relation = isStrict || barely ? Relation::LessEqual : Relation::Less;
  if (isStrict && barely) c.bound = c.bound + tickFor(c.bound);
  return c;
}

/// That an upper bound has been passed.
checker::ClockConstraint past(checker::ClockConstraint c) {
  c.relation = c.relation == Relation::Less ? Relation::GreaterEqual : Relation::Greater;
  return c;
}

/// Adds the parts of a stay in which a guard is never true.
void addStaysMissing(const Guard& guard, const Zone& arrival, const Stay& stay, StayKind kind,
                     std::vector<Stay>& parts) {
  const auto add = [&](Guard Stay::*side, const checker::ClockConstraint& c) {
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
  for (const checker::ClockConstraint& c : guard) {
    if (isLowerBound(c)) add(&Stay::onLeaving, shortOf(c, kind == StayKind::UntilDue));
  }
  for (const checker::ClockConstraint& c : guard) {
    if (c.relation > Relation::Equal) continue;
    const bool waitsForAnother = std::any_of(guard.begin(), guard.end(), [&](const auto& other) {
      return isLowerBound(other) && other.clock != c.clock;
    });
    add(waitsForAnother && kind == StayKind::MayRest ? &Stay::onLeaving : &Stay::onArrival,
        past(c));
  }
}

}  // namespace

std::vector<Deadline> deadlinesIn(const checker::System& system, const checker::State& state) {
  const std::vector<checker::Move> moves = system.moves(state);
  const bool awaitsInput = std::any_of(moves.begin(), moves.end(), [](const checker::Move& move) {
    return move.input != ir::kNone && move.firings[0].transition->kind != ir::SourceKind::Anywhere;
  });
  std::vector<Deadline> deadlines;
  for (const checker::Move& move : moves) {
    if (move.input != ir::kNone || isIdleLoop(state, move)) continue;
    for (Guard& when : deadlinesOf(move.guard, awaitsInput)) {
      deadlines.push_back({move, std::move(when)});
    }
  }
  return deadlines;
}

std::vector<Stay> staysFrom(const Zone& arrival, const std::vector<Deadline>& deadlines,
                            StayKind kind) {
  Zone later = arrival;
  later.elapse();
  std::vector<Stay> stays{{{}, {}, later}};
  for (const Deadline& deadline : deadlines) {
    if (!Zone(later).meet(deadline.when)) continue;
    std::vector<Stay> parts;
    for (const Stay& stay : stays) addStaysMissing(deadline.when, arrival, stay, kind, parts);
    if (parts.size() > kMaxStays && kind == StayKind::MayRest) continue;
    parts.resize(std::min(parts.size(), kMaxStays));
    stays = std::move(parts);
  }
  return stays;
}

Guard alternativesTo(const Guard& guard) {
  Guard alternatives;
  for (const checker::ClockConstraint& c : guard) {
    for (const Relation relation : checker::oppositesOf(c.relation)) {
      alternatives.emplace_back(c).relation = relation;
    }
  }
  return alternatives;
}

}  // namespace gradus::suite
