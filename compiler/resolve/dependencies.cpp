#include "resolve/dependencies.hpp"

namespace gradus::compiler {

std::vector<std::uint32_t> dependenciesFirst(
    const DependencyGraph& graph, const std::function<void(std::span<const Dependency>)>& onCycle) {
  std::vector<std::uint32_t> order;
  std::vector<std::uint32_t> followed(graph.size());
  std::vector<std::size_t> depth(graph.size());  // On the path, from 1; 0 before the first visit.
  std::vector<bool> done(graph.size());
  std::vector<bool> reported(graph.size());
  std::vector<Dependency> path;
  for (std::uint32_t start = 0; start < graph.size(); ++start) {
    if (!done[start]) path.push_back({start, {}});
    while (!path.empty()) {
      const std::uint32_t node = path.back().target;
      depth[node] = path.size();
      if (followed[node] == graph[node].size()) {
        done[node] = true;
        order.push_back(node);
        path.pop_back();
        continue;
      }
      const Dependency& next = graph[node][followed[node]++];
      if (done[next.target]) continue;
      path.push_back(next);
      if (depth[next.target] == 0) continue;
      if (!reported[next.target]) onCycle(std::span(path).subspan(depth[next.target]));
      reported[next.target] = true;
      path.pop_back();
    }
  }
  return order;
}

}  // namespace gradus::compiler
