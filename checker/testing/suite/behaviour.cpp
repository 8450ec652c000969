#include "behaviour.hpp"

#include <algorithm>

#include "gradus/base/sorted.hpp"

namespace gradus::suite {
namespace {

using checker::Move;
using checker::Zone;

/// A state with more moves on inputs keeps only those that are asked for. In a deep hierarchy with
/// a
/// `*` at each level, all of them would take memory that is cubic in the depth.
constexpr std::size_t kMostMovesKept = 32;

bool yieldsTo(const Move& move, const Move& other) {
  return std::any_of(move.yieldsTo.begin(), move.yieldsTo.end(), [&](const auto& higher) {
    return std::count(other.firings.begin(), other.firings.end(), higher.firing) > 0;
  });
}

bool resetsGuardOf(const Move& move, const Move& other) {
  return std::any_of(other.guard.begin(), other.guard.end(), [&](const auto& c) {
    return std::count(move.resets.begin(), move.resets.end(), c.clock) > 0;
  });
}

/// Whether a stay can last until a deadline of the move, by which it is sure to have been taken.
bool reachesDeadline(const Stay& stay, const Location& from, const Move& move) {
  const auto isReached = [&](const checker::ClockConstraint& c) {
    const auto high = stay.zone.valuesOf(c.clock).high;
    return !isLowerBound(c) || !high || *high >= c.bound;
  };
  return std::any_of(from.deadlines.begin(), from.deadlines.end(), [&](const Deadline& deadline) {
    return from.eventless[deadline.move] == move &&
           std::all_of(deadline.when.begin(), deadline.when.end(), isReached);
  });
}

}  // namespace

bool hasDeadline(const Location& from, const Move& move) {
  return std::any_of(from.deadlines.begin(), from.deadlines.end(), [&](const Deadline& deadline) {
    return from.eventless[deadline.move] == move;
  });
}

Behaviour::Behaviour(const checker::System& system)
    : space_(system, checker::Preserve::Refusals), rules_(system) {}

void Behaviour::forget() {
  known_.clear();
  locations_.clear();
}

const Location& Behaviour::at(const checker::State& state) {
  if (const auto found = known_.find(state); found != known_.end()) return *found->second;
  Location& location = locations_.emplace_back();
  known_.emplace(state, &location);
  location.state = state;
  location.id = static_cast<std::uint32_t>(locations_.size() - 1);
  std::vector<Move> inputs;
  for (Move& move : system().moves(state)) {
    if (move.input != ir::kNone) location.inputs.push_back(move.input);
    (move.input == ir::kNone ? location.eventless : inputs).push_back(std::move(move));
  }
  checker::sortUnique(location.inputs);
  if (!location.eventless.empty())
    location.deadlines = rules_.in(state, location.eventless, inputs);
  if (inputs.size() <= kMostMovesKept) {
    for (Move& move : inputs) keep(location, std::move(move));
  }
  bytes_ += 2 * sizeof(Location) + location.inputs.size() * sizeof(checker::EventId) +
            (2 + location.eventless.size()) * (sizeof(Move) + state.limbs().size_bytes());
  return location;
}

void Behaviour::keep(const Location& location, Move move) {
  bytes_ += 2 * sizeof(Move) + move.target.limbs().size_bytes();
  location.movesOn_[move.input].push_back(std::move(move));
}

const std::vector<Move>& Behaviour::movesOn(const Location& from, checker::EventId input) {
  static const std::vector<Move> kNoMoves;
  if (input == ir::kNone) return from.eventless;
  if (!checker::inSorted(from.inputs, input)) return kNoMoves;
  if (!from.movesOn_.contains(input)) {
    // Whoever asks for more than a few will ask for all.
    const bool keepsAll = from.movesOn_.size() >= 4;
    std::vector<Move> moves = system().moves(from.state);
    std::erase_if(moves, [&](const Move& move) {
      return move.input == ir::kNone || from.movesOn_.contains(move.input) ||
             (move.input != input && !keepsAll);
    });
    for (Move& move : moves) keep(from, std::move(move));
  }
  return from.movesOn_[input];
}

const checker::ActiveClocks& Behaviour::activeAt(const Location& location) {
  if (!location.active_) {
    location.active_ = isTimed() ? space_.activeAt(location.state) : checker::ActiveClocks();
  }
  return *location.active_;
}

std::vector<Zone> Behaviour::take(const Move& move, const Zone& zone) {
  if (!isTimed()) return {zone};
  std::vector<Zone> zones;
  for (const auto& part : successor_.take(zone, move, activeAt(at(move.target)))) {
    zones.push_back(part.zone);
  }
  return zones;
}

void Behaviour::extrapolate(const Location& location, Zone& zone) {
  checker::ActiveClocks active = activeAt(location);
  for (checker::ActiveClock& clock : active) {
    // A stay may last a tick past a strict bound.
    const checker::Time bound = std::max(clock.lower, clock.upper).value_or(checker::Time());
    clock.lower = clock.upper = bound + tickFor(bound);
  }
  zone.extrapolate(active);
}

bool Behaviour::commute(const Move& a, const Move& b) {
  if (resetsGuardOf(a, b) || resetsGuardOf(b, a)) return false;
  const auto after = [this](const Move& first, const Move& second) -> const Move* {
    const std::vector<Move>& moves = at(first.target).eventless;
    const auto found = std::find(moves.begin(), moves.end(), second);
    return found == moves.end() ? nullptr : &*found;
  };
  const Move* ab = after(a, b);
  const Move* ba = after(b, a);
  return ab != nullptr && ba != nullptr && ab->target == ba->target;
}

bool Behaviour::competes(const Location& from, const Move& move, const Move& other) {
  if (other == move) return false;
  if (move.input != ir::kNone) return !yieldsTo(move, other) && !yieldsTo(other, move);
  return !isIdleLoop(from.state, other) && !(hasDeadline(from, other) && commute(move, other));
}

std::vector<Leg> Behaviour::legs(const Location& from, const Move& move, const Zone& arrival) {
  const bool isInput = move.input != ir::kNone;
  std::vector<Leg> legs;
  const auto add = [&](std::vector<Stay> stays, bool isAtOnce, bool isSure) {
    for (const checker::GuardedFiring& higher : move.yieldsTo) {
      stays = endingOutside(stays, higher.guard);
    }
    for (const Stay& stay : stays) {
      for (Zone& zone : take(move, stay.zone)) {
        const auto isWider = [&zone](const Leg& leg) { return leg.zone.includes(zone); };
        if (std::any_of(legs.begin(), legs.end(), isWider)) continue;
        legs.push_back({stay.onArrival, stay.onLeaving, isAtOnce, isSure, std::move(zone)});
      }
    }
  };
  const std::vector<Stay> waiting =
      staysFrom(arrival, from.deadlines, isInput ? StayKind::SurelyRest : StayKind::UntilDue);
  std::vector<Stay> atOnce;
  if (!isInput && !from.deadlines.empty()) atOnce.push_back({{}, {}, arrival});

  // The sure legs end before anything else can happen.
  std::vector<Deadline> openings;
  for (const Move& other : from.eventless) {
    if (isInput ? isIdleLoop(from.state, other) : !competes(from, move, other)) continue;
    openings.push_back({0, other.guard});
    if (other.guard.empty()) break;
  }
  std::vector<Stay> sure = shortened(waiting, arrival, openings, StayKind::SurelyRest);
  std::vector<Stay> sureAtOnce = atOnce;
  for (const Deadline& opening : openings) sureAtOnce = endingOutside(sureAtOnce, opening.when);
  if (isInput) {
    for (const Move& other : movesOn(from, move.input)) {
      if (competes(from, move, other)) sure = endingOutside(sure, other.guard);
    }
  } else {
    const auto mayMiss = [&](const Stay& stay) { return !reachesDeadline(stay, from, move); };
    std::erase_if(sure, mayMiss);
    std::erase_if(sureAtOnce, mayMiss);
  }
  add(std::move(sure), false, true);
  add(std::move(sureAtOnce), true, true);
  add(waiting, false, false);
  add(std::move(atOnce), true, false);
  return legs;
}

}  // namespace gradus::suite
