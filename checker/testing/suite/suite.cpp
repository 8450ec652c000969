#include "gradus/testing/suite.hpp"

namespace gradus::suite {

const char* nameOf(Reason reason) {
  switch (reason) {
    case Reason::Unreachable:
      return "unreachable";
    case Reason::Infeasible:
      return "infeasible";
    case Reason::TooFar:
      return "too-far";
    case Reason::Unknown:
      break;
  }
  return "unknown";
}

}  // namespace gradus::suite
