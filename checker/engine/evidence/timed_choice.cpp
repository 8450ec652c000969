#include "evidence/timed_choice.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace gradus::checker {

std::size_t countTimed(const std::vector<Trace>& traces) {
  return static_cast<std::size_t>(std::count_if(traces.begin(), traces.end(), std::not_fn(isLost)));
}

std::optional<Opening> findOpening(const std::vector<Trace>& traces, const Path& path,
                                   Budget& budget) {
  std::vector<std::size_t> clashes;
  std::size_t lastLost = 0;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    if (!budget.spend(path.length().atMost(kMaxTimedSteps))) return std::nullopt;
    if (isLost(traces[i])) lastLost = i;
    if (partingOffset(traces[i].path, path)) continue;
    if (!isInfeasible(traces[i])) return std::nullopt;
    clashes.push_back(i);
  }
  if (clashes.empty()) return Opening{lastLost};
  return Opening{clashes[0], clashes.size() > 1};
}

void fillOpening(std::vector<Trace>& traces, Opening opening, Trace trace) {
  // A part that the new trace goes on from would be counted twice.
  for (Trace& other : traces) {
    std::erase_if(other.timedPart,
                  [&](const Trace& part) { return !partingOffset(part.path, trace.path); });
  }
  if (opening.asPart) {
    traces[opening.index].timedPart.push_back(std::move(trace));
    return;
  }
  traces[opening.index] = std::move(trace);
  std::stable_partition(traces.begin(), traces.end(), std::not_fn(isInfeasible));
}

}  // namespace gradus::checker
