#include "gradus/clocks/successor.hpp"

#include <algorithm>
#include <utility>

namespace gradus::checker {

template <class Value>
typename BasicSuccessor<Value>::Part& BasicSuccessor<Value>::Parts::spare() {
  if (size == slots.size()) slots.emplace_back();
  return slots[size];
}

template <class Value>
void BasicSuccessor<Value>::keepSpare(Parts& parts) {
  const std::size_t spare = parts.size;
  const Zone& zone = parts.slots[spare].zone;
  for (const Part& old : parts.all()) {
    if (old.zone.includes(zone)) return;
  }
  parts.size = 0;
  for (std::size_t i = 0; i <= spare; ++i) {
    if (i < spare && zone.includes(parts.slots[i].zone)) continue;
    if (parts.size == mostParts_) {
      isCut_ = true;
      return;
    }
    if (parts.size != i) std::swap(parts.slots[parts.size], parts.slots[i]);
    ++parts.size;
  }
}

template <class Value>
typename BasicSuccessor<Value>::Part& BasicSuccessor<Value>::startWith(const Zone& zone) {
  parts_.size = 0;
  Part& whole = parts_.spare();
  whole.zone = zone;
  whole.negations.clear();
  whole.missed.clear();
  parts_.size = 1;
  return whole;
}

template <class Value>
auto BasicSuccessor<Value>::wait(const Zone& zone, std::span<const Deadline> deadlines)
    -> std::span<Part> {
  startWith(zone);
  for (std::uint32_t i = 0; i < deadlines.size(); ++i) {
    const ClockConstraint& end = deadlines[i].end;
    if (end.clock == ir::kNone || !deadlines[i].canBeMissed) continue;
    next_.size = 0;
    for (const Part& part : parts_.all()) {
      for (const ir::Relation relation : {ir::Relation::LessEqual, ir::Relation::Greater}) {
        Part& side = next_.spare();
        side = part;
        if (!side.zone.constrain(end.clock, relation, end.bound)) continue;
        if (relation == ir::Relation::Greater) side.missed.push_back(i);
        keepSpare(next_);
      }
    }
    std::swap(parts_, next_);
  }

  const bool isUrgent = std::any_of(deadlines.begin(), deadlines.end(),
                                    [](const Deadline& d) { return d.end.clock == ir::kNone; });
  std::size_t kept = 0;
  for (Part& part : parts_.all()) {
    if (!isUrgent) part.zone.elapse();
    bool isPossible = true;
    for (std::uint32_t i = 0; isPossible && i < deadlines.size(); ++i) {
      const ClockConstraint& end = deadlines[i].end;
      isPossible = end.clock == ir::kNone ||
                   std::binary_search(part.missed.begin(), part.missed.end(), i) ||
                   part.zone.constrain(end.clock, ir::Relation::LessEqual, end.bound);
    }
    if (!isPossible) continue;
    if (&part != &parts_.slots[kept]) std::swap(part, parts_.slots[kept]);
    ++kept;
  }
  parts_.size = kept;
  return parts_.all();
}

template <class Value>
auto BasicSuccessor<Value>::enabling(const Zone& zone, const Move& move) -> std::span<Part> {
  if (!startWith(zone).zone.meet(move.guard)) parts_.size = 0;
  for (const GuardedFiring& higher : move.yieldsTo) {
    next_.size = 0;
    for (const Part& part : parts_.all()) {
      for (const ClockConstraint& constraint : higher.guard) {
        for (const ir::Relation relation : oppositesOf(constraint.relation)) {
          Part& narrowed = next_.spare();
          narrowed = part;
          if (!narrowed.zone.constrain(constraint.clock, relation, constraint.bound)) continue;
          narrowed.negations.push_back({&constraint, relation});
          keepSpare(next_);
        }
      }
    }
    std::swap(parts_, next_);
  }
  return parts_.all();
}

template <class Value>
auto BasicSuccessor<Value>::complete(const Move& move, typename Zone::Active active)
    -> std::span<Part> {
  next_.size = 0;
  for (const Part& part : parts_.all()) {
    Part& moved = next_.spare();
    moved.zone.assignReset(part.zone, move.resets, active);
    moved.negations = part.negations;
    keepSpare(next_);
  }
  return next_.all();
}

template class BasicSuccessor<Time>;
template class BasicSuccessor<Ticks>;

}  // namespace gradus::checker
