#include "evidence/deviations.hpp"

namespace gradus::checker {
namespace {

struct OpenVisit {
  const Visit* path;
  const UnitCopy* copy;
  Configuration after;  ///< The state that follows the visit.
  bool whole;           ///< All of it is being looked at.
  Word kind;
  std::size_t deviationsBefore;
  std::size_t next = 0;
};

}  // namespace

std::vector<Deviation> findDeviations(Unfolding& unfolding, const Visit& path, Natural& from,
                                      const Natural& until, Budget& budget) {
  constexpr std::size_t kEnoughDeviations = 256;
  std::vector<Deviation> deviations;
  std::vector<OpenVisit> visits{{&path, &unfolding.root(), {}, false, 0, 0}};
  Natural offset;
  while (offset < until && deviations.size() < kEnoughDeviations && budget.spend()) {
    OpenVisit& visit = visits.back();
    const std::vector<Visit::Item>& items = visit.path->items;
    if (visit.next == items.size()) {
      if (visit.whole && deviations.size() == visit.deviationsBefore) {
        unfolding.forcedVisits().emplace(visit.path, visit.kind);
      }
      visits.pop_back();
      continue;
    }
    const Visit::Item& item = items[visit.next++];
    Natural end = offset + item.length();
    if (end > from) {
      const Configuration here{visit.copy, item.vertex};
      const Configuration taken = visit.next < items.size()
                                      ? Configuration{visit.copy, items[visit.next].vertex}
                                      : visit.after;
      if (item.inner != nullptr) {
        const UnitCopy& inner = unfolding.enter(*visit.copy, here.vertex);
        const Word kind = unfolding.kindOf(inner);
        if (!unfolding.forcedVisits().contains({item.inner, kind})) {
          visits.push_back({item.inner, &inner, taken, offset >= from, kind, deviations.size()});
          continue;
        }
      } else if (Unfolding::waysOn(here) > 1) {
        for (const Configuration& other : Unfolding::liveSuccessors(here)) {
          if (other != taken) deviations.push_back({offset, here, other});
        }
      }
    }
    offset = std::move(end);
  }
  if (offset > from) from = offset < until ? offset : until;
  return deviations;
}

}  // namespace gradus::checker
