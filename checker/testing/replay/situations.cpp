#include "situations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "gradus/output/phrases.hpp"
#include "values.hpp"

namespace gradus::replay {

std::uint32_t Situations::lastAt(const Position& position) const {
  if (size_ > kFew) {
    const auto found = index_.find(position);
    return found == index_.end() ? ir::kNone : found->second;
  }
  for (std::size_t i = size_; i-- > 0;) {
    if (slots_[i].position == position) return static_cast<std::uint32_t>(i);
  }
  return ir::kNone;
}

void Situations::add(const Position& position, const checker::Zone& zone) {
  if (overflows()) return;
  std::uint32_t previous = lastAt(position);
  for (std::uint32_t at = previous; at != ir::kNone; at = slots_[at].previous) {
    if (slots_[at].zone.includes(zone)) return;
  }
  std::size_t zones = 1;
  for (std::uint32_t* link = &previous; *link != ir::kNone;) {
    Situation& old = slots_[*link];
    old.isDropped = zone.includes(old.zone);
    if (old.isDropped) {
      *link = old.previous;
    } else {
      link = &old.previous;
      ++zones;
    }
  }

  if (size_ == slots_.size()) slots_.emplace_back();
  Situation& added = slots_[size_++];
  added.position = position;
  added.zone = zone;
  added.previous = previous;
  added.isDropped = false;
  for (std::size_t i = index_.empty() ? 0 : size_ - 1; size_ > kFew && i < size_; ++i) {
    index_[slots_[i].position] = static_cast<std::uint32_t>(i);
  }

  isExact_ = isExact_ && zone.isExact();
  bytes_ += sizeof(Situation) + position.state.limbs().size_bytes() +
            position.owed.size() * sizeof(checker::EventId) +
            zone.size() * sizeof(checker::Zone::Entry);
  if (size_ > kMaxSituations) {
    overflow_ = Overflow::Situations;
  } else if (zones > kMaxZonesPerState) {
    overflow_ = Overflow::Zones;
  } else if (bytes_ > kMaxSituationBytes) {
    overflow_ = Overflow::Bytes;
  }
}

void Situations::clear() {
  // What one large step needed would else be kept for every later one.
  if (slots_.size() > 2 * size_ + kFew) slots_ = std::vector<Situation>();
  if (size_ > kFew) index_ = decltype(index_)();
  size_ = 0;
  bytes_ = 0;
  forgotten_ = 0;
  overflow_ = Overflow::None;
  isExact_ = true;
}

void Situations::swap(Situations& other) noexcept {
  slots_.swap(other.slots_);
  if (size_ > kFew || other.size_ > kFew) index_.swap(other.index_);
  std::swap(size_, other.size_);
  std::swap(bytes_, other.bytes_);
  std::swap(forgotten_, other.forgotten_);
  std::swap(overflow_, other.overflow_);
  std::swap(isExact_, other.isExact_);
}

std::size_t Situations::forgetPast(std::size_t firstOpen, const checker::Time& earliest) {
  checker::Time horizon = earliest;
  for (std::size_t i = firstOpen; i < size_; ++i) {
    horizon = std::min(horizon, slots_[i].zone.valuesOf(checker::kElapsed).low);
  }
  Situations kept;
  std::size_t followed = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    const std::optional<checker::Time> end = slots_[i].zone.valuesOf(checker::kElapsed).high;
    if (slots_[i].isDropped || (end && *end < horizon)) continue;
    kept.add(slots_[i].position, slots_[i].zone);
    if (i < firstOpen) followed = kept.size_;
  }
  kept.forgotten_ = forgotten_ + size_ - kept.size_;
  if (kept.forgotten_ > kMaxUnseenSteps) kept.overflow_ = Overflow::Steps;
  *this = std::move(kept);
  return followed;
}

std::string Situations::describeOverflow() const {
  if (overflow_ == Overflow::Situations) {
    return checker::countOf(kMaxSituations, "combination") + " of a state and its clocks";
  }
  if (overflow_ == Overflow::Steps) {
    return checker::countOf(kMaxUnseenSteps, "step") + " that the log does not show";
  }
  if (overflow_ == Overflow::Zones) {
    return checker::countOf(kMaxZonesPerState, "range") + " of clock values in one state";
  }
  return fmt::format("{} MB of states and clocks", kMaxSituationBytes >> 20U);
}

std::optional<std::string> reasonToGiveUp(const Situations& situations,
                                          const checker::Budget& budget) {
  if (budget.exhausted()) {
    return fmt::format("gave up here: the {} allowed ran out",
                       budget.exhaustion() == checker::Exhaustion::Memory ? "memory" : "time");
  }
  if (!situations.overflows()) return std::nullopt;
  return "gave up here: the steps so far leave open more than " + situations.describeOverflow();
}

std::string describeInexactness() {
  return fmt::format(
      "no step was rejected, but more than {} clocks ran at once, and the guards on "
      "the others were not checked",
      checker::Zone::kMaxClocks);
}

Names describeAllowances(const Allowances& allowances,
                         const std::function<std::string(const checker::Time&)>& print) {
  Names lines;
  for (const auto& [what, window] : allowances) {
    if (lines.size() < kMostListed) lines.push_back(what + ", " + window.describe(print));
  }
  noteCut(lines, allowances.size());
  return lines;
}

Names describeStates(const checker::System& system, const Situations& situations) {
  std::set<std::pair<std::vector<checker::Place>, checker::State>> inOrder;
  situations.forEach([&](const Position& position, const checker::Zone& /*zone*/) {
    inOrder.emplace(system.view(position.state).active, position.state);
  });
  Names states;
  for (const auto& [active, state] : inOrder) {
    if (states.size() < kMostListed) states.push_back(printWithValues(system, state));
  }
  noteCut(states, inOrder.size());
  return states;
}

}  // namespace gradus::replay
