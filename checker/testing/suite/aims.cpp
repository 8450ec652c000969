#include "aims.hpp"

#include <algorithm>
#include <utility>

#include "formats.hpp"

namespace gradus::suite {

Aims aimsOf(const checker::Stepper& stepper, Pacer& pacer, const Test& test) {
  const PacedWalk paced = pacer.pace(stepper, test.steps);
  const std::vector<checker::Time> pacedTimes = timesOf(paced.steps);
  Aims aims;
  std::size_t detours = 0;
  for (std::size_t i = 1; i < paced.steps.size(); ++i) {
    const std::optional<checker::TransitionRef>& via = paced.steps[i].via;
    if (!via) continue;
    if (stepper.transition(*via).event == ir::kNone &&
        !std::binary_search(paced.places.begin(), paced.places.end(), i)) {
      ++detours;
    } else {
      aims.push_back({paced.steps[i - 1].state, *via, pacedTimes[i], std::exchange(detours, 0)});
    }
  }
  const std::vector<checker::Time> times = timesOf(test.steps);
  for (std::size_t i = paced.places.size(); i < test.steps.size(); ++i) {
    if (test.steps[i].via) aims.push_back({test.steps[i - 1].state, *test.steps[i].via, times[i]});
  }
  return aims;
}

}  // namespace gradus::suite
