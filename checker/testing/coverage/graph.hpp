// The outcome of a search: a graph whose paths are tests.
#pragma once

#include <cstdint>
#include <vector>

#include "goals.hpp"
#include "gradus/base/count.hpp"

namespace gradus::testgen {

using NodeId = std::uint32_t;
using EdgeId = std::uint32_t;

/// Edges in order, from Graph::kStart on.
using Walk = std::vector<EdgeId>;

/// A search of whole states gives a plain graph. In one that keeps the hierarchy, each way of
/// entering a machine is spelled out once, and shared by the boxes that enter it so. At every box,
/// a shortcut edge stands for the shortest passage to each way out. A path from the start that
/// leaves each machine by the box that it came in by is a walk of the model, and meets the guards
/// if the search heeded them.
struct Graph {
  static constexpr NodeId kStart = 0;

  struct Node {
    checker::Count distance;    ///< In transitions from the start.
    EdgeId parent = ir::kNone;  ///< The last edge of a shortest path, among those of least risk.
    std::uint32_t risk = 0;     ///< The edges of that path that are not sure.
  };

  enum class Crossing : std::uint8_t { None, In, Out };

  /// One transition, a shortcut, or bookkeeping that takes no step.
  struct Edge {
    NodeId from = ir::kNone;
    NodeId to = ir::kNone;
    TransitionNumber transition = ir::kNone;
    std::uint32_t move = ir::kNone;  ///< In place of that: an index into System::moves.
    GoalId goal = ir::kNone;
    NodeId passageFrom = ir::kNone;  ///< A shortcut stands for the shortest path between these.
    NodeId passageTo = ir::kNone;
    checker::Count length;  ///< In transitions.
    Crossing crossing = Crossing::None;
    /// It crosses at another box than the nearest. Without such edges, every path is a walk.
    bool shared = false;
    bool isSure = true;      ///< False if a correct implementation may turn away from it.
    NodeId box = ir::kNone;  ///< Where it crosses.

    [[nodiscard]] bool isStep() const { return transition != ir::kNone || move != ir::kNone; }
  };

  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<EdgeId> nearest;  ///< By goal: the edge that meets it soonest, or kNone.
  /// A goal that has no edge needs at least this many transitions; infinite if no walk meets it.
  checker::Count horizon;

  /// The length of the shortest walk that ends with the edge.
  [[nodiscard]] checker::Count reach(EdgeId edge) const {
    return nodes[edges[edge].from].distance + edges[edge].length;
  }
  [[nodiscard]] std::uint32_t riskOf(EdgeId edge) const {
    return nodes[edges[edge].from].risk + (edges[edge].isSure ? 0 : 1);
  }
  [[nodiscard]] bool meetsWithin(GoalId goal, std::size_t maxLength) const {
    return nearest[goal] != ir::kNone && reach(nearest[goal]) <= maxLength;
  }
  [[nodiscard]] Walk shortestWalkEndingWith(EdgeId edge) const;

  /// Calls `visit` with the edge or, for a shortcut, with the plain edges that it stands for.
  template <typename Visit>
  void unfold(EdgeId edge, const Visit& visit) const {
    if (edges[edge].passageTo == ir::kNone) return visit(edges[edge]);
    for (std::vector<EdgeId> stack = {edge}; !stack.empty();) {
      const Edge& next = edges[stack.back()];
      stack.pop_back();
      if (next.passageTo == ir::kNone) visit(next);
      for (NodeId at = next.passageTo; at != next.passageFrom; at = edges[stack.back()].from) {
        stack.push_back(nodes[at].parent);
      }
    }
  }
};

}  // namespace gradus::testgen
