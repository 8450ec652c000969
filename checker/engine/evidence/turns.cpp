#include "evidence/turns.hpp"

namespace gradus::checker {
namespace {

struct OpenVisit {
  const Fold* fold;
  const Copy* copy;
  Spot after;  ///< The state that follows the visit.
  bool whole;  ///< All of it is being looked at.
  Word kind;
  std::size_t turnsBefore;
  std::size_t next = 0;
};

}  // namespace

std::vector<Turn> findTurns(Terrain& terrain, const Fold& path, Natural& from, const Natural& until,
                            Budget& budget) {
  constexpr std::size_t kEnoughTurns = 256;
  std::vector<Turn> turns;
  std::vector<OpenVisit> visits{{&path, &terrain.root(), {}, false, 0, 0}};
  Natural offset;
  while (offset < until && turns.size() < kEnoughTurns && budget.spend()) {
    OpenVisit& visit = visits.back();
    const std::vector<Fold::Item>& items = visit.fold->items;
    if (visit.next == items.size()) {
      if (visit.whole && turns.size() == visit.turnsBefore) {
        terrain.forcedVisits().emplace(visit.fold, visit.kind);
      }
      visits.pop_back();
      continue;
    }
    const Fold::Item& item = items[visit.next++];
    Natural end = offset + item.length();
    if (end > from) {
      const std::vector<Local>& local = visit.copy->unit().local;
      const Spot here{visit.copy, local[item.vertex]};
      const Spot taken = visit.next < items.size()
                             ? Spot{visit.copy, local[items[visit.next].vertex]}
                             : visit.after;
      if (item.inner != nullptr) {
        const Copy& inner = terrain.enter(*visit.copy, here.vertex);
        const Word kind = terrain.kindOf(inner);
        if (!terrain.forcedVisits().contains({item.inner, kind})) {
          visits.push_back({item.inner, &inner, taken, offset >= from, kind, turns.size()});
          continue;
        }
      } else if (Terrain::waysOn(here) > 1) {
        for (const Spot& other : Terrain::liveSuccessors(here)) {
          if (other != taken) turns.push_back({offset, item.vertex, other});
        }
      }
    }
    offset = std::move(end);
  }
  if (offset > from) from = offset < until ? offset : until;
  return turns;
}

}  // namespace gradus::checker
