#include "gradus/clocks/timeline.hpp"

#include <algorithm>

#include "differences.hpp"

namespace gradus::checker {

void Timeline::require(std::size_t since, std::size_t moment, ir::Relation relation,
                       const Time& bound, const std::optional<Conflict>& origin) {
  const bool strict = relation == ir::Relation::Less || relation == ir::Relation::Greater;
  if (relation >= ir::Relation::Equal) {
    differences_.push_back({since, moment, bound, strict, origin});
  }
  if (relation <= ir::Relation::Equal) {
    differences_.push_back({moment, since, -bound, strict, origin});
  }
}

void Timeline::wait(std::span<const Deadline> deadlines, std::span<const std::uint32_t> missed) {
  const std::size_t arrival = now_++;
  for (std::uint32_t i = 0; i < deadlines.size(); ++i) {
    const ClockConstraint& end = deadlines[i].end;
    const bool isMissed = std::find(missed.begin(), missed.end(), i) != missed.end();
    const Conflict origin{now_, end, ir::kNone, isMissed, true};
    if (end.clock == ir::kNone) {
      require(arrival, now_, ir::Relation::LessEqual, Time(), origin);
    } else if (isMissed) {
      require(resetAt_[end.clock], arrival, ir::Relation::Greater, end.bound, origin);
    } else {
      require(resetAt_[end.clock], now_, ir::Relation::LessEqual, end.bound, origin);
    }
  }
}

void Timeline::take(const Move& move, std::span<const Negation> negations) {
  for (const ClockConstraint& c : move.guard) {
    require(resetAt_[c.clock], now_, c.relation, c.bound, Conflict{now_, c, move.input});
  }
  for (const auto& [c, relation] : negations) {
    require(resetAt_[c->clock], now_, relation, c->bound, Conflict{now_, *c, move.input, true});
  }
  for (const ClockId clock : move.resets) reset(clock);
}

void Timeline::confine(const Zone& zone) {
  std::vector<std::size_t> resets{now_};
  for (const ClockId clock : zone.clocks()) resets.push_back(resetAt_[clock]);
  for (std::size_t i = 0; i < resets.size(); ++i) {
    for (std::size_t j = 0; j < resets.size(); ++j) {
      const Zone::Entry& bound = zone.difference(i, j);
      if (bound.isInfinite()) continue;
      require(resets[i], resets[j],
              bound.isInclusive() ? ir::Relation::LessEqual : ir::Relation::Less, bound.value(),
              {});
    }
  }
}

DifferenceSolution Timeline::solve(Budget& budget) {
  // A difference between a moment and itself is true or false whatever the times are.
  for (const Difference& d : differences_) {
    if (d.from == d.to && (d.gap > Time() || (d.gap == Time() && d.strict))) {
      return {Feasibility::Infeasible, {}, {d}};
    }
  }
  std::erase_if(differences_, [](const Difference& d) { return d.from == d.to; });
  std::stable_sort(differences_.begin(), differences_.end(),
                   [](const Difference& a, const Difference& b) {
                     return std::max(a.from, a.to) < std::max(b.from, b.to);
                   });
  return solveDifferences(now_ + 1, differences_, budget);
}

}  // namespace gradus::checker
