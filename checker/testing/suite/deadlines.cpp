#include "deadlines.hpp"

#include <algorithm>
#include <utility>

namespace gradus::suite {
namespace {

using checker::ClockConstraint;
using checker::Move;
using checker::Time;
using checker::Zone;
using ir::Relation;

constexpr std::size_t kMaxStays = 64;

/// Whether another move can still leave the state once a window has closed.
bool isOutlasted(const ClockConstraint& end, const checker::State& state,
                 const std::vector<Move>& eventless) {
  return std::any_of(eventless.begin(), eventless.end(), [&](const Move& other) {
    return other.target != state &&
           std::none_of(other.guard.begin(), other.guard.end(), [&](const ClockConstraint& c) {
             return c.clock == end.clock && isUpperBound(c) && c.bound <= end.bound;
           });
  });
}

/// The deadline at which one comparison of a guard closes its window.
Deadline endOfWindow(std::size_t move, Guard guard, std::size_t end) {
  const bool isOpen = guard[end].relation == Relation::Less;
  const checker::ClockId clock = guard[end].clock;
  for (ClockConstraint& c : guard) {
    // A window that opens only as it closes was never open.
    if (isOpen && c.relation == Relation::GreaterEqual) c.relation = Relation::Greater;
  }
  guard[end].relation = Relation::Equal;
  return {move, std::move(guard), isOpen ? clock : ir::kNone};
}

/// Adds the deadlines that a test reads into the guard of a move.
void addImplied(const checker::State& state, const std::vector<Move>& eventless, std::size_t move,
                std::vector<Deadline>& deadlines) {
  const Guard& guard = eventless[move].guard;
  const auto any = [&guard](const auto& fits) {
    return std::any_of(guard.begin(), guard.end(), fits);
  };
  const bool isExact = any([](const ClockConstraint& c) { return c.relation == Relation::Equal; });
  const bool opensAtOnce = !any(isLowerBound);
  bool isWindow = false;
  for (std::size_t i = 0; i < guard.size() && !isExact; ++i) {
    const auto opens = [&](const auto& c) { return isLowerBound(c) && c.clock == guard[i].clock; };
    if (isLowerBound(guard[i]) || !(opensAtOnce || any(opens))) continue;
    isWindow = true;
    const bool mayLapse = guard[i].relation == Relation::Less && !opensAtOnce;
    if (mayLapse && isOutlasted(guard[i], state, eventless)) continue;
    deadlines.push_back(endOfWindow(move, guard, i));
  }
  if (!isWindow) deadlines.push_back({move, guard});
}

/// That a lower bound is not met yet or, with `barely`, has only just been met.
ClockConstraint shortOf(ClockConstraint c, bool barely) {
  const bool isStrict = c.relation == Relation::Greater;
  c.relation = isStrict || barely ? Relation::LessEqual : Relation::Less;
  if (isStrict && barely) c.bound = c.bound + tickFor(c.bound);
  return c;
}

/// That an upper bound of a deadline has been passed.
ClockConstraint past(ClockConstraint c, const Deadline& deadline) {
  const bool isStrict = c.relation == Relation::Less ||
                        (c.relation == Relation::Equal && c.clock == deadline.openEnd);
  c.relation = isStrict ? Relation::GreaterEqual : Relation::Greater;
  return c;
}

/// Adds the parts of a stay in which a deadline never comes.
void addStaysMissing(const Deadline& deadline, const Zone& arrival, const Stay& stay, StayKind kind,
                     std::vector<Stay>& parts) {
  const Guard& guard = deadline.when;
  const auto add = [&](Guard Stay::*side, const ClockConstraint& c) {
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
  for (const ClockConstraint& c : guard) {
    const auto closesLater = [&](const ClockConstraint& other) {
      return &other != &c && other.clock == c.clock && other.relation == Relation::Equal;
    };
    if (!isLowerBound(c)) continue;
    if (c.relation != Relation::Equal && std::any_of(guard.begin(), guard.end(), closesLater)) {
      continue;
    }
    add(&Stay::onLeaving, shortOf(c, kind == StayKind::UntilDue));
  }
  for (const ClockConstraint& c : guard) {
    if (!isUpperBound(c)) continue;
    const bool waitsForAnother = std::any_of(guard.begin(), guard.end(), [&](const auto& other) {
      return isLowerBound(other) && other.clock != c.clock;
    });
    add(waitsForAnother && kind == StayKind::MayRest ? &Stay::onLeaving : &Stay::onArrival,
        past(c, deadline));
  }
}

}  // namespace

bool isIdleLoop(const checker::State& state, const Move& move) {
  if (!move.outputs.empty() || move.target != state) return false;
  return std::none_of(move.guard.begin(), move.guard.end(), [&](const auto& c) {
    return isLowerBound(c) && (c.bound > Time() || c.relation == Relation::Greater) &&
           std::count(move.resets.begin(), move.resets.end(), c.clock) > 0;
  });
}

DeadlineRules::DeadlineRules(checker::System system) : system_(std::move(system)) {}

std::vector<Deadline> DeadlineRules::in(const checker::State& state,
                                        const std::vector<Move>& eventless,
                                        const std::vector<Move>& inputs) const {
  std::vector<Deadline> deadlines;
  const bool areDeclared = system_.program().hasDeadlines();
  const auto declared = areDeclared ? system_.deadlines(state) : std::vector<checker::Deadline>();
  for (std::size_t i = 0; i < eventless.size(); ++i) {
    const Move& move = eventless[i];
    const auto own = std::find_if(declared.begin(), declared.end(), [&](const auto& deadline) {
      return deadline.firing == move.firings[0];
    });
    if (own != declared.end()) {
      deadlines.push_back(own->end.clock == ir::kNone ? Deadline{i}
                                                      : endOfWindow(i, {own->end}, 0));
      continue;
    }
    if ((areDeclared && !move.guard.empty()) || isIdleLoop(state, move)) continue;
    // Beside an input that the state waits for, it is something that may happen instead.
    const bool waits = std::any_of(move.guard.begin(), move.guard.end(), isLowerBound);
    if (waits || !awaitsInput(state, move, inputs)) addImplied(state, eventless, i, deadlines);
  }
  return deadlines;
}

bool DeadlineRules::awaitsInput(const checker::State& state, const Move& eventless,
                                const std::vector<Move>& inputs) const {
  const bool hasRegions = system_.program().hasRegions();
  const checker::Place own =
      hasRegions ? system_.placeOf(state, eventless.firings[0].copy) : checker::Place();
  const auto isBeside = [&](const checker::Firing& firing) {
    if (firing.transition->kind == ir::SourceKind::Anywhere) return false;
    if (!hasRegions) return true;
    const checker::Place other = system_.placeOf(state, firing.copy);
    const auto parting = std::mismatch(own.begin(), own.end(), other.begin(), other.end());
    return parting.first == own.end() || parting.second == other.end();
  };
  return std::any_of(inputs.begin(), inputs.end(), [&](const Move& move) {
    return std::any_of(move.firings.begin(), move.firings.end(), isBeside);
  });
}

std::vector<Stay> staysFrom(const Zone& arrival, const std::vector<Deadline>& deadlines,
                            StayKind kind) {
  std::vector<Stay> stays{{{}, {}, arrival}};
  stays[0].zone.elapse();
  return shortened(std::move(stays), arrival, deadlines, kind);
}

std::vector<Stay> shortened(std::vector<Stay> stays, const Zone& arrival,
                            const std::vector<Deadline>& deadlines, StayKind kind) {
  for (const Deadline& deadline : deadlines) {
    Zone later = arrival;
    later.elapse();
    if (!later.meet(deadline.when)) continue;
    std::vector<Stay> parts;
    for (const Stay& stay : stays) addStaysMissing(deadline, arrival, stay, kind, parts);
    if (parts.size() > kMaxStays && kind == StayKind::MayRest) continue;
    parts.resize(std::min(parts.size(), kMaxStays));
    stays = std::move(parts);
  }
  return stays;
}

std::vector<Stay> endingOutside(const std::vector<Stay>& stays, const Guard& guard) {
  std::vector<Stay> parts;
  for (const Stay& stay : stays) {
    for (ClockConstraint c : guard) {
      for (const Relation opposite : checker::oppositesOf(c.relation)) {
        c.relation = opposite;
        Stay part = stay;
        part.onLeaving.push_back(c);
        if (parts.size() < kMaxStays && part.zone.meet({c})) parts.push_back(std::move(part));
      }
    }
  }
  return parts;
}

}  // namespace gradus::suite
