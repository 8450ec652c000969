#include "gradus/oracle/flat.hpp"

#include <algorithm>
#include <utility>

namespace gradus::oracle {
namespace {

/// A transition that leaves a state, before hiding.
struct Candidate {
  Edge edge;
  const ir::Transition* transition;
  std::size_t
      distance;  ///< 0 for the node's own and its exit's; 1 for the innermost `*`; and so on.
};

std::vector<Candidate> candidatesIn(const ir::Model& model, ir::MachineId root,
                                    const State& state) {
  const std::vector<ir::MachineId> owners = ownersOf(model, root, state);
  std::vector<Candidate> candidates;
  for (std::uint32_t depth = 0; depth < state.size(); ++depth) {
    const std::size_t levelsAbove = state.size() - 1 - depth;
    const auto& transitions = model.machines[owners[depth]].transitions;
    for (ir::TransitionId id = 0; id < transitions.size(); ++id) {
      const ir::Transition& t = transitions[id];
      if (t.source != state[depth]) continue;
      if (t.kind == ir::SourceKind::Exit && (levelsAbove != 1 || t.exit != state.back())) continue;
      const std::size_t distance = t.kind == ir::SourceKind::Anywhere ? levelsAbove : 0;
      candidates.push_back({{owners[depth], id, depth}, &t, distance});
    }
  }
  return candidates;
}

bool mayStopIn(const ir::Model& model, ir::MachineId root, const State& state) {
  const ir::Vertex& node =
      model.machines[ownersOf(model, root, state).back()].vertices[state.back()];
  return node.isFinal || (node.isExit && state.size() == 1);
}

}  // namespace

std::vector<ir::MachineId> ownersOf(const ir::Model& model, ir::MachineId root,
                                    const State& state) {
  std::vector<ir::MachineId> owners;
  ir::MachineId machine = root;
  for (const ir::VertexId vertex : state) {
    owners.push_back(machine);
    machine = model.machines.at(machine).vertices.at(vertex).machine;
  }
  return owners;
}

std::vector<Move> movesOf(const ir::Model& model, ir::MachineId root, const State& state) {
  const std::vector<Candidate> candidates = candidatesIn(model, root, state);
  std::vector<Move> moves;
  for (const Candidate& candidate : candidates) {
    const ir::Transition& t = *candidate.transition;
    Move move{candidate.edge, State(state.begin(), state.begin() + candidate.edge.depth), {}};
    bool hidden = false;
    for (const Candidate& other : candidates) {
      if (t.event == ir::kNone || other.transition->event != t.event) continue;
      if (other.distance >= candidate.distance) continue;
      move.nearer.push_back(other.edge);
      hidden = hidden || other.transition->guard.empty();
    }
    if (hidden) continue;
    move.target.push_back(t.target);
    const ir::Vertex& target = model.machines[candidate.edge.machine].vertices[t.target];
    if (target.isBox()) move.target.push_back(model.machines[target.machine].entry);
    moves.push_back(std::move(move));
  }
  return moves;
}

std::string printState(const ir::Model& model, ir::MachineId root, const State& state) {
  const std::vector<ir::MachineId> owners = ownersOf(model, root, state);
  std::string text;
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (i > 0) text += '.';
    text += model.machines[owners[i]].vertices[state[i]].name;
  }
  return text;
}

bool Flat::hasStep(std::size_t from, std::size_t to) const {
  return std::count(successors[from].begin(), successors[from].end(), to) > 0;
}

std::optional<Flat> flatten(const ir::Model& model, ir::MachineId root, std::size_t limit) {
  Flat flat{&model, root};
  const auto numberOf = [&](const State& state) {
    const auto [entry, isNew] = flat.numbers.emplace(state, flat.size());
    if (isNew) flat.states.push_back(state);
    return entry->second;
  };
  numberOf({model.machines[root].entry});
  for (std::size_t from = 0; from < flat.size(); ++from) {
    if (flat.size() > limit) return std::nullopt;
    const State state = flat.states[from];
    const std::vector<Move> moves = movesOf(model, root, state);
    flat.deadlocks.push_back(moves.empty() && !mayStopIn(model, root, state));
    flat.successors.emplace_back(moves.empty() ? 1 : 0, from);
    for (const Move& move : moves) {
      const std::size_t to = numberOf(move.target);
      if (!flat.hasStep(from, to)) flat.successors[from].push_back(to);
    }
  }
  return flat;
}

}  // namespace gradus::oracle
