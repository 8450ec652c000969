#include "purpose.hpp"

#include <algorithm>
#include <utility>

#include "formats.hpp"

namespace gradus::suite {

Purpose purposeOf(Pacer& pacer, const Test& test) {
  const PacedWalk paced = pacer.pace(test.steps);
  const std::vector<checker::Time> pacedTimes = timesOf(paced.steps);
  Purpose purpose;
  std::size_t detours = 0;
  for (std::size_t i = 1; i < paced.steps.size(); ++i) {
    const std::optional<checker::Move>& move = paced.steps[i].move;
    if (!move) continue;
    if (move->input == ir::kNone &&
        !std::binary_search(paced.places.begin(), paced.places.end(), i)) {
      ++detours;
    } else {
      purpose.push_back(
          {paced.steps[i - 1].state, *move, pacedTimes[i], std::exchange(detours, 0)});
    }
  }
  const std::vector<checker::Time> times = timesOf(test.steps);
  for (std::size_t i = paced.places.size(); i < test.steps.size(); ++i) {
    if (test.steps[i].move)
      purpose.push_back({test.steps[i - 1].state, *test.steps[i].move, times[i]});
  }
  return purpose;
}

}  // namespace gradus::suite
