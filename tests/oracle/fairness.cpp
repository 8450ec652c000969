#include "gradus/oracle/fairness.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace gradus::oracle {
namespace {

using Numbers = std::set<std::size_t>;
using Steps = std::set<std::pair<std::size_t, std::size_t>>;

/// For a path that repeats just these states and steps: the states that offer a fair transition
/// which it never takes, or all of them if a fair region could always move and never does.
Numbers neglected(const Flat& flat, const Numbers& states, const Steps& steps) {
  Numbers found;
  for (const Duty& duty : flat.duties) {
    Numbers offering;
    bool isMet = false;
    for (const auto& step : duty.steps) {
      if (states.contains(step.first)) offering.insert(step.first);
      isMet = isMet || steps.contains(step);
    }
    if (!isMet && (!duty.isOfRegion || offering == states)) found.merge(offering);
  }
  return found;
}

/// The states that one or more steps lead to, all within `allowed`.
Numbers reached(const std::vector<std::vector<std::size_t>>& edges, const Numbers& from,
                const Numbers& allowed) {
  Numbers found;
  for (std::vector<std::size_t> pending(from.begin(), from.end()); !pending.empty();) {
    const std::size_t state = pending.back();
    pending.pop_back();
    for (const std::size_t next : edges[state]) {
      if (allowed.contains(next) && found.insert(next).second) pending.push_back(next);
    }
  }
  return found;
}

Numbers onFairCycles(const Flat& flat, const std::vector<std::vector<std::size_t>>& predecessors,
                     Numbers states) {
  Numbers found;
  while (!states.empty()) {
    const std::size_t first = *states.begin();
    Numbers component = reached(predecessors, {first}, reached(flat.successors, {first}, states));
    states.erase(first);
    Steps steps;
    for (const std::size_t from : component) {
      states.erase(from);
      for (const std::size_t to : flat.successors[from]) {
        if (component.contains(to)) steps.emplace(from, to);
      }
    }
    const Numbers unfair = neglected(flat, component, steps);
    for (const std::size_t state : unfair) component.erase(state);
    found.merge(unfair.empty() ? std::move(component)
                               : onFairCycles(flat, predecessors, component));
  }
  return found;
}

}  // namespace

bool isFairLoop(const Flat& flat, const std::vector<std::size_t>& lap) {
  Steps steps;
  for (std::size_t i = 0; i < lap.size(); ++i) steps.emplace(lap[i], lap[(i + 1) % lap.size()]);
  return neglected(flat, {lap.begin(), lap.end()}, steps).empty();
}

StateSet canStayFairlyWithin(const Flat& flat, const StateSet& way) {
  std::vector<std::vector<std::size_t>> predecessors(flat.size());
  Numbers allowed;
  for (std::size_t from = 0; from < flat.size(); ++from) {
    if (way[from]) allowed.insert(from);
    for (const std::size_t to : flat.successors[from]) predecessors[to].push_back(from);
  }
  // A state on a cycle is among its own predecessors, at some remove.
  StateSet lasting(flat.size());
  const Numbers cycles = onFairCycles(flat, predecessors, allowed);
  for (const std::size_t state : reached(predecessors, cycles, allowed)) lasting[state] = true;
  return lasting;
}

}  // namespace gradus::oracle
