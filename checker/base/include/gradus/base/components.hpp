// The strongly connected components of a graph, by Tarjan's algorithm.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "gradus/base/rows.hpp"

namespace gradus::checker {

/// For each vertex that lies on a cycle of edges that `passes(from, to)`, a member that names its
/// component. kNone for the others.
template <class Passes>
std::vector<std::uint32_t> cyclicComponents(const Rows& graph, const Passes& passes) {
  constexpr std::uint32_t kFinished = UINT32_MAX;
  struct Frame {
    std::uint32_t vertex;
    std::uint32_t edge;
    std::uint32_t position;  ///< In `open`, counted from 1.
    bool hasLoop = false;
  };
  std::vector<std::uint32_t> component(graph.size(), ir::kNone);
  std::vector<std::uint32_t> low(graph.size());  // 0 until a vertex is met.
  std::vector<std::uint32_t> open;
  std::vector<Frame> frames;
  const auto meet = [&](std::uint32_t vertex) {
    open.push_back(vertex);
    low[vertex] = static_cast<std::uint32_t>(open.size());
    frames.push_back({vertex, graph.starts[vertex], low[vertex]});
  };
  for (std::uint32_t start = 0; start < graph.size(); ++start) {
    if (low[start] == 0) meet(start);
    while (!frames.empty()) {
      Frame& frame = frames.back();
      const std::uint32_t v = frame.vertex;
      if (frame.edge < graph.starts[v + 1]) {
        const std::uint32_t w = graph.cells[frame.edge++];
        if (!passes(v, w)) continue;
        frame.hasLoop = frame.hasLoop || w == v;
        if (low[w] == 0) {
          meet(w);
        } else {
          low[v] = std::min(low[v], low[w]);
        }
        continue;
      }
      if (low[v] == frame.position) {
        const bool isCyclic = frame.hasLoop || open.size() > frame.position;
        for (; open.size() >= frame.position; open.pop_back()) {
          low[open.back()] = kFinished;
          if (isCyclic) component[open.back()] = v;
        }
      }
      frames.pop_back();
      if (!frames.empty()) low[frames.back().vertex] = std::min(low[frames.back().vertex], low[v]);
    }
  }
  return component;
}

}  // namespace gradus::checker
