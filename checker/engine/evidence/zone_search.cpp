#include "evidence/zone_search.hpp"

#include <algorithm>
#include <utility>

namespace gradus::checker {

ZoneSearch::ZoneSearch(const System& system, const ClockSpace& space, StateTest goesOn,
                       StateTest ends, std::size_t& allowance, Budget& budget)
    : system_(system),
      space_(space),
      goesOn_(std::move(goesOn)),
      ends_(std::move(ends)),
      allowance_(allowance),
      budget_(budget) {}

bool ZoneSearch::spend(std::size_t work) {
  allowance_ -= std::min(allowance_, work);
  return budget_.spend(work) && allowance_ > 0;
}

void ZoneSearch::startAfter(const Legs& legs) {
  State state = system_.initial();
  std::vector<Zone> zones{space_.initial()};
  for (const Path* leg : legs) {
    if (leg->length() > kMaxTimedSteps) return;
    for (State& next : leg->states(1, kMaxTimedSteps)) {
      const std::vector<Move> ways = system_.movesBetween(state, next);
      std::vector<Zone> after = ways.empty() ? zones : std::vector<Zone>();
      for (const Move& move : ways) {
        for (const Zone& zone : zones) {
          if (!spend(leg->root().depth + zone.size() * (after.size() + 1))) return;
          for (const Zone& part : space_.after(state, move, zone)) addToUnion(after, part);
        }
      }
      zones = std::move(after);
      state = std::move(next);
    }
  }
  for (const Zone& zone : zones) reach(state, zone, visits_.size());
}

void ZoneSearch::reach(const State& state, const Zone& arrival, std::size_t parent) {
  for (Zone& zone : space_.wait(state, arrival)) {
    space_.extrapolate(state, zone);
    std::vector<Zone>& known = reached_[state];
    if (spend(zone.size() + known.size()) && addToUnion(known, zone)) {
      visits_.push_back({state, std::move(zone), parent});
    }
  }
}

void ZoneSearch::expand(std::size_t index) {
  const Visit& visit = visits_[index];
  if (!goesOn_(visit.state)) return;
  for (const Move& move : system_.moves(visit.state)) {
    if (!spend(move.firings[0].copy.depth + 1 + visit.zone.size())) return;
    if (!goesOn_(move.target) && !ends_(move.target)) continue;
    for (const Zone& zone : space_.take(move, visit.zone)) {
      reach(move.target, zone, index);
    }
  }
}

std::vector<State> ZoneSearch::pathTo(std::size_t index) const {
  std::vector<State> path{visits_[index].state};
  while (visits_[index].parent != index) {
    index = visits_[index].parent;
    path.push_back(visits_[index].state);
  }
  std::reverse(path.begin(), path.end());
  return path;
}

std::vector<State> ZoneSearch::findNext() {
  while (next_ < visits_.size() && spend(1)) {
    const std::size_t index = next_++;
    expand(index);
    if (!ends_(visits_[index].state)) continue;
    std::vector<State> path = pathTo(index);
    spend(path.size() * system_.copies(path.back()).size());
    return path;
  }
  return {};
}

}  // namespace gradus::checker
