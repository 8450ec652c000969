#include "gradus/testing/suite.hpp"

#include <algorithm>

namespace gradus::suite {

std::size_t Suite::equivalentGoals() const {
  return static_cast<std::size_t>(
      std::count_if(uncovered.begin(), uncovered.end(),
                    [](const Uncovered& goal) { return goal.reason == Reason::Equivalent; }));
}

const char* nameOf(Reason reason) {
  switch (reason) {
    case Reason::Unreachable:
      return "unreachable";
    case Reason::Infeasible:
      return "infeasible";
    case Reason::Preempted:
      return "preempted";
    case Reason::Equivalent:
      return "equivalent";
    case Reason::TooFar:
      return "too-far";
    case Reason::Unknown:
      break;
  }
  return "unknown";
}

}  // namespace gradus::suite
