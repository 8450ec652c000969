#include "gradus/clocks/successor.hpp"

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
auto BasicSuccessor<Value>::enabling(const Zone& zone, const Move& move) -> std::span<Part> {
  parts_.size = 0;
  Part& whole = parts_.spare();
  whole.zone = zone;
  whole.negations.clear();
  if (whole.zone.meet(move.guard)) parts_.size = 1;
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
auto BasicSuccessor<Value>::take(const Zone& zone, const Move& move, typename Zone::Active active)
    -> std::span<Part> {
  const std::span<Part> enabled = enabling(zone, move);
  next_.size = 0;
  for (const Part& part : enabled) {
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
