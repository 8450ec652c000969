#include "gradus/oracle/flat.hpp"

#include <algorithm>
#include <utility>

namespace gradus::oracle {
namespace {

std::optional<Flat> explore(const std::shared_ptr<const System>& system, std::size_t limit) {
  Flat flat{system};
  const auto numberOf = [&](const State& state) {
    const auto [entry, isNew] = flat.numbers.emplace(state, flat.size());
    if (isNew) flat.states.push_back(state);
    return entry->second;
  };
  numberOf(system->initial());
  for (std::size_t from = 0; from < flat.size(); ++from) {
    if (flat.size() > limit) return std::nullopt;
    const State state = flat.states[from];
    const std::vector<Move>& moves = flat.moves.emplace_back(system->moves(state));
    flat.deadlocks.push_back(moves.empty() && !system->mayStop(state));
    flat.successors.emplace_back();
    if (moves.empty()) flat.successors[from].push_back(numberOf(System::repeated(state)));
    for (const Move& move : moves) {
      const std::size_t to = numberOf(move.target);
      if (!flat.hasStep(from, to)) flat.successors[from].push_back(to);
    }
  }
  return flat;
}

}  // namespace

bool Flat::hasStep(std::size_t from, std::size_t to) const {
  return std::count(successors[from].begin(), successors[from].end(), to) > 0;
}

std::optional<Flat> flatten(const ir::Model& model, ir::MachineId root, std::size_t limit) {
  return explore(std::make_shared<const System>(model, root), limit);
}

std::optional<Flat> flatten(const ir::Model& model, const ir::Spec& spec, std::size_t limit) {
  return flatten(model, spec.root, limit);
}

}  // namespace gradus::oracle
