// The flat Kripke structure of a model, built from the definitions. For a few hundred states.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::oracle {

/// The boxes from the root down, then a node.
using State = std::vector<ir::VertexId>;

/// A transition, with the position in the state of the vertex that it leaves.
struct Edge {
  ir::MachineId machine = ir::kNone;
  ir::TransitionId transition = ir::kNone;
  std::uint32_t depth = 0;

  friend bool operator==(const Edge&, const Edge&) = default;
};

/// Converts the checker's optional TransitionRef.
template <class Ref>
std::optional<Edge> edgeOf(const std::optional<Ref>& ref) {
  if (!ref) return std::nullopt;
  return Edge{ref->machine, ref->transition, ref->depth};
}

struct Move {
  Edge edge;
  State target;
  std::vector<Edge> nearer;  ///< For a `Box.*`: the nearer transitions on its event.
};

/// The machine that declares each element of the state.
std::vector<ir::MachineId> ownersOf(const ir::Model& model, ir::MachineId root, const State& state);
/// The transitions offered in a state. With none, it repeats forever.
std::vector<Move> movesOf(const ir::Model& model, ir::MachineId root, const State& state);
/// `Try1.Wait`, for messages.
std::string printState(const ir::Model& model, ir::MachineId root, const State& state);

/// The reachable states, numbered from 0, which is the initial one.
struct Flat {
  const ir::Model* model = nullptr;
  ir::MachineId root = ir::kNone;
  std::vector<State> states;
  std::map<State, std::size_t> numbers;
  std::vector<std::vector<std::size_t>> successors;  ///< Never empty, and without duplicates.
  std::vector<bool> deadlocks;

  [[nodiscard]] std::size_t size() const { return states.size(); }
  [[nodiscard]] bool hasStep(std::size_t from, std::size_t to) const;
};

/// Nothing if more than `limit` states are reachable. The model must outlive the result.
std::optional<Flat> flatten(const ir::Model& model, ir::MachineId root, std::size_t limit = 1000);

}  // namespace gradus::oracle
