#include "graph.hpp"

#include <algorithm>

namespace gradus::testgen {

Walk Graph::shortestWalkEndingWith(EdgeId edge) const {
  Walk walk = {edge};
  while (edges[walk.back()].from != kStart) walk.push_back(nodes[edges[walk.back()].from].parent);
  std::reverse(walk.begin(), walk.end());
  return walk;
}

}  // namespace gradus::testgen
