#include <algorithm>

#include "gradus/testgen/testgen.hpp"

namespace gradus::testgen {

const std::vector<std::string>& coverNames() {
  static const std::vector<std::string> names = {"specs", "states", "transitions", "pairs"};
  return names;
}

std::optional<Cover> coverNamed(std::string_view name) {
  const auto found = std::find(coverNames().begin(), coverNames().end(), name);
  if (found == coverNames().end()) return std::nullopt;
  return static_cast<Cover>(found - coverNames().begin());
}

}  // namespace gradus::testgen
