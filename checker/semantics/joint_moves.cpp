// How regions take an input together, and what a move asks of the clocks.
#include <algorithm>
#include <new>
#include <tuple>

#include "gradus/base/sorted.hpp"
#include "gradus/semantics/expander.hpp"
#include "gradus/semantics/limits.hpp"

namespace gradus::checker {

[[gnu::noinline]] void Expander::joinRegions(std::uint32_t parallel) {
  const Active& active = active_[parallel];
  // Offers without an input stay as they are. The others are replaced.
  options_.clear();
  std::uint32_t kept = active.firstOffer;
  std::uint32_t region = parallel + 1;
  for (std::uint32_t i = active.firstOffer; i < offers_.size(); ++i) {
    if (offers_[i].input == ir::kNone) {
      offers_[kept++] = offers_[i];
      continue;
    }
    while (active_[region].end < active.end && active_[active_[region].end].firstOffer <= i) {
      region = active_[region].end;
    }
    options_.emplace_back(region, offers_[i]);
  }
  offers_.resize(kept);
  std::sort(options_.begin(), options_.end(), [](const auto& a, const auto& b) {
    return std::tie(a.second.input, a.first, a.second.first) <
           std::tie(b.second.input, b.first, b.second.first);
  });
  for (auto begin = options_.begin(); begin != options_.end();) {
    const auto end = std::find_if(begin, options_.end(), [&](const auto& option) {
      return option.second.input != begin->second.input;
    });
    joinOn(parallel, {begin, end});
    begin = end;
  }
  endOfInputOffers_ = static_cast<std::uint32_t>(offers_.size());
}

void Expander::joinOn(std::uint32_t parallel,
                      std::span<const std::pair<std::uint32_t, Offer>> options) {
  const EventId input = options[0].second.input;
  const auto mayStayPut = [&](std::uint32_t region) {
    return std::none_of(ready_.begin() + active_[region].firstReady,
                        ready_.begin() + active_[region].endOfReady, [&](const Candidate& ready) {
                          return ready.transition->input == input && claimsInput(*ready.transition);
                        });
  };
  // An odometer with a wheel for each region: its first option, its current one, and its end. A
  // region that may stay put has one more position, for that.
  choices_.clear();
  for (std::uint32_t i = 0; i < options.size(); ++i) {
    if (i == 0 || options[i].first != options[i - 1].first)
      choices_.insert(choices_.end(), {i, i, i});
    ++choices_.back();
  }
  for (std::size_t wheel = choices_.size(); wheel > 0;) {
    Offer joint{static_cast<std::uint32_t>(members_.size()), 0, input};
    for (std::size_t i = 0; i < choices_.size(); i += 3) {
      if (choices_[i + 1] == choices_[i + 2]) continue;
      const Offer& part = options[choices_[i + 1]].second;
      for (std::uint32_t k = 0; k < part.count; ++k) {
        const std::uint32_t member = members_[part.first + k];
        members_.push_back(member);
      }
      joint.count += part.count;
    }
    if (joint.count > 0) offers_.push_back(joint);
    if (offers_.size() - active_[parallel].firstOffer > kMaxJointMoves) throw std::bad_alloc();
    for (wheel = choices_.size(); wheel > 0; wheel -= 3) {
      const std::uint32_t first = choices_[wheel - 3];
      const std::uint32_t next = ++choices_[wheel - 2];
      const std::uint32_t end = choices_[wheel - 1];
      if (next < end || (next == end && mayStayPut(options[first].first))) break;
      choices_[wheel - 2] = first;
    }
  }
}

ClockGuard Expander::guardOf(const Candidate& candidate) const {
  ClockGuard guard = candidate.transition->clauses->guard;
  for (ClockConstraint& constraint : guard) {
    constraint.clock = system_->clockOf(active_[candidate.owner].copy, constraint.clock);
  }
  return guard;
}

void Expander::findYields(const Offer& offer, Move& move) const {
  std::vector<std::uint32_t> yields;
  const auto yieldTo = [&](std::uint32_t first, std::uint32_t end) {
    for (std::uint32_t index = first; index < end; ++index) {
      if (ready_[index].transition->input == offer.input) yields.push_back(index);
    }
  };
  const auto moves = [&](std::uint32_t region) {
    for (std::uint32_t i = 0; i < offer.count; ++i) {
      const std::uint32_t owner = candidateOf(offer, i).owner;
      if (owner >= region && owner < active_[region].end) return true;
    }
    return false;
  };
  std::vector<std::uint32_t> parallels;
  for (std::uint32_t i = 0; i < offer.count; ++i) {
    const Candidate& own = candidateOf(offer, i);
    if (own.transition->kind == ir::SourceKind::Anywhere) {
      yieldTo(active_[own.owner].firstReady, own.nearer);
    }
    for (std::uint32_t at = own.owner; program_->hasRegions() && at != ir::kNone;
         at = active_[at].parent) {
      if (active_[at].vertex == ir::kNone) parallels.push_back(at);
    }
  }
  sortUnique(parallels);
  for (const std::uint32_t parallel : parallels) {
    forRegions(parallel, [&](std::uint32_t region) {
      if (!moves(region)) yieldTo(active_[region].firstReady, active_[region].endOfReady);
    });
  }
  sortUnique(yields);
  for (const std::uint32_t index : yields) {
    move.yieldsTo.push_back({firingOf(ready_[index]), guardOf(ready_[index])});
  }
}

void Expander::addDemands(const Offer& offer, Move& move) const {
  move.input = offer.input;
  if (offer.isFaulty || !program_->isTimed()) return;
  for (std::uint32_t i = 0; i < offer.count; ++i) {
    const ClockGuard guard = guardOf(candidateOf(offer, i));
    move.guard.insert(move.guard.end(), guard.begin(), guard.end());
  }
  if (offer.input != ir::kNone) findYields(offer, move);
}

void Expander::addDeadlines(std::vector<Deadline>& deadlines) const {
  for (const Candidate& ready : ready_) {
    const Transition& transition = *ready.transition;
    if (!transition.isUrgent && !transition.hasAfter) continue;
    ClockConstraint end = transition.hasAfter
                              ? transition.clauses->guard.back()
                              : ClockConstraint{.span = program_->definitionOf(transition).span};
    if (transition.hasAfter) end.clock = system_->clockOf(active_[ready.owner].copy, end.clock);
    deadlines.push_back({firingOf(ready), end, transition.dependsOnData});
  }
}

std::optional<Move> Expander::describe(const Offer& offer) {
  std::optional<Move> move(std::in_place);
  if (fire(offer, move->target, &*move)) {
    addDemands(offer, *move);
  } else {
    move.reset();
  }
  return move;
}

}  // namespace gradus::checker
