// The successors of a run of states, worked out before any is looked up, so that the look-ups can
// be fetched ahead and another thread can do the working out.
#pragma once

#include <vector>

#include "gradus/semantics/expander.hpp"
#include "units/readiness.hpp"

namespace gradus::checker {

struct Batch {
  struct Edge {
    std::uint64_t hash = 0;
    std::uint32_t start = 0;  ///< In `limbs`; for a port, its rank as a Target.
    std::uint32_t size = 0;   ///< kNone for a port.
  };
  struct Node {
    std::uint32_t endOfEdges = 0;
    std::uint32_t endOfDuties = 0;
    bool isDeadlock = false;
    bool isFaulty = false;
    bool waits = false;  ///< It has a move, and of its own only moves on inputs that are not fair.
  };

  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<State::Limb> limbs;
  std::vector<Duty> duties;
  std::vector<std::uint32_t> edgeOfDuty;

  void clear();
  void addEdge(const State& target);
  void addPort(std::uint32_t rank) { edges.push_back({0, rank, ir::kNone}); }
};

/// A thread needs its own.
class BatchWriter {
 public:
  explicit BatchWriter(const Program& program) : readiness_(program) {}

  /// Adds a node with its own edges. More may follow until it is closed.
  void open(const System& system, const State& state, Batch& batch);
  /// A node that nothing leaves gets an edge to what repeats it.
  static void close(const System& system, const State& state, bool isWhole, Batch& batch);

  /// It has surveyed the open node.
  [[nodiscard]] const Expander& expander() const { return expander_; }
  [[nodiscard]] Readiness& readiness() { return readiness_; }
  [[nodiscard]] const Readiness& readiness() const { return readiness_; }

 private:
  Expander expander_;
  Readiness readiness_;
  State target_;
};

}  // namespace gradus::checker
