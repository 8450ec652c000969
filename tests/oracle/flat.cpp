#include "gradus/oracle/flat.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace gradus::oracle {
namespace {

std::vector<Duty> dutiesOf(const Flat& flat) {
  // A region is keyed by itself and kNone.
  std::map<std::tuple<Place, ir::TransitionId, Bound>, Duty> found;
  for (std::size_t from = 0; from < flat.size(); ++from) {
    for (const Move& move : flat.moves[from]) {
      const std::pair step{from, flat.numbers.at(move.target)};
      for (const Firing& firing : move.firings) {
        if (firing.transition->isFair)
          found[{firing.scope, firing.id, firing.bound}].steps.insert(step);
        for (Place box = firing.scope; box->depth > 0; box = box->parent) {
          if (flat.system->declarationOf(box).isFair)
            found[{box, ir::kNone, {}}].steps.insert(step);
        }
      }
    }
  }
  std::vector<Duty> duties;
  duties.reserve(found.size());
  for (auto& [key, duty] : found) {
    duties.push_back({std::get<1>(key) == ir::kNone, std::move(duty.steps)});
  }
  return duties;
}

std::optional<Flat> explore(const std::shared_ptr<const System>& system, std::size_t limit) {
  Flat flat{system};
  const auto numberOf = [&](const State& state) {
    const auto [entry, isNew] = flat.numbers.emplace(state, flat.size());
    if (isNew) flat.states.push_back(state);
    return entry->second;
  };
  numberOf(system->initial());
  std::vector<std::size_t> lengths{1};
  for (std::size_t from = 0; from < flat.size(); ++from) {
    if (flat.size() > limit) return std::nullopt;
    const State state = flat.states[from];
    try {
      flat.moves.push_back(system->moves(state));
    } catch (OutOfRange& error) {
      error.length = lengths[from];
      throw;
    }
    const std::vector<Move>& moves = flat.moves.back();
    flat.deadlocks.push_back(moves.empty() && !system->mayStop(state));
    flat.successors.emplace_back();
    if (moves.empty()) flat.successors[from].push_back(numberOf(System::repeated(state)));
    for (const Move& move : moves) {
      const std::size_t to = numberOf(move.target);
      if (!flat.hasStep(from, to)) flat.successors[from].push_back(to);
    }
    lengths.resize(flat.size(), lengths[from] + 1);
  }
  flat.duties = dutiesOf(flat);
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
  return explore(std::make_shared<const System>(model, spec), limit);
}

}  // namespace gradus::oracle
