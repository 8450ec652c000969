#include "gradus/oracle/system.hpp"

#include <algorithm>
#include <functional>

namespace gradus::oracle {
namespace {

bool isAmong(Place place, const std::vector<Place>& places) {
  return std::find(places.begin(), places.end(), place) != places.end();
}

bool passes(const Firing& firing, const Clocks& clocks) {
  return std::all_of(firing.tests.begin(), firing.tests.end(), [&](const ClockTest& test) {
    return compare(clocks.at(test.clock), test.relation, test.bound);
  });
}

bool isWildcard(const Firing& firing) {
  return firing.transition->kind == ir::SourceKind::Anywhere;
}

}  // namespace

struct System::Offers {
  struct Offer {
    std::vector<Firing> firings;
    bool isGuarded = false;
  };

  std::vector<Offer> all;
  std::set<std::string> taken;    ///< The inputs that the copy is sure to take.
  std::set<std::string> offered;  ///< Those that it may take.
};

System::System(const ir::Model& model, ir::MachineId root) : model_(model) {
  sites_.push_back({.machine = root});
}

const std::vector<Place>& System::within(Place box) const {
  const auto [entry, isNew] = within_.try_emplace(box);
  if (!isNew || !box->isBox()) return entry->second;
  const std::vector<ir::Vertex>& vertices = model_.machines[box->machine].vertices;
  for (ir::VertexId id = 0; id < vertices.size(); ++id) {
    const std::string& name = vertices[id].name;
    sites_.push_back({box, name, box->depth == 0 ? name : box->path + "." + name, box->depth + 1,
                      box->machine, id, vertices[id].machine});
    entry->second.push_back(&sites_.back());
  }
  return entry->second;
}

std::vector<Place> System::places(const State& state) {
  std::vector<Place> all;
  for (const Place node : state.active) {
    const auto end = static_cast<std::ptrdiff_t>(all.size());
    for (Place place = node; place->depth > 0 && !isAmong(place, all); place = place->parent) {
      all.insert(all.begin() + end, place);
    }
  }
  return all;
}

Clock System::clockOf(Place scope, ir::ClockId clock) const {
  return {model_.clocks[clock].owner == ir::kNone ? nullptr : scope, clock};
}

std::vector<Firing> System::ready(Place scope, const std::vector<Place>& active) const {
  std::vector<Firing> firings;
  const std::vector<ir::Transition>& transitions = model_.machines[scope->machine].transitions;
  for (ir::TransitionId id = 0; id < transitions.size(); ++id) {
    const ir::Transition& t = transitions[id];
    Firing firing{scope, id, &t, within(scope)[t.source]};
    if (t.kind == ir::SourceKind::Exit) firing.source = within(firing.source)[t.exit];
    if (!isAmong(firing.source, active)) continue;
    if (t.event != ir::kNone) firing.input = model_.events[t.event];
    for (const ir::Comparison& c : t.guard) {
      firing.tests.push_back({clockOf(scope, c.clock), c.relation, ticksOf(c.bound)});
    }
    firings.push_back(std::move(firing));
  }
  return firings;
}

System::Offers System::offers(Place scope, const std::vector<Place>& active,
                              const Clocks* clocks) const {
  if (!scope->isBox()) return {};
  const auto isInner = [&](Place place) { return place->parent == scope; };
  Offers found = offers(*std::find_if(active.begin(), active.end(), isInner), active, clocks);

  // Those from a node or an exit come first, and then each `*`, the longest path first.
  std::map<std::size_t, std::vector<Firing>, std::greater<>> tiers;
  for (Firing& firing : ready(scope, active)) {
    if (clocks != nullptr && !passes(firing, *clocks)) continue;
    tiers[isWildcard(firing) ? firing.source->depth : SIZE_MAX].push_back(std::move(firing));
  }
  for (const auto& [nearness, tier] : tiers) {
    for (const Firing& firing : tier) {
      if (isWildcard(firing) && found.taken.contains(firing.input)) continue;
      const bool yields = isWildcard(firing) && found.offered.contains(firing.input);
      found.all.push_back({{firing}, yields || !firing.tests.empty()});
    }
    for (const Firing& firing : tier) {
      if (firing.input.empty()) continue;
      found.offered.insert(firing.input);
      if (clocks != nullptr || firing.tests.empty()) found.taken.insert(firing.input);
    }
  }
  return found;
}

std::vector<Move> System::moves(const State& state, const Clocks* clocks) const {
  std::vector<Move> all;
  for (Offers::Offer& offer : offers(root(), places(state), clocks).all) {
    all.push_back(fire(state, std::move(offer.firings)));
    all.back().isGuarded = offer.isGuarded;
  }
  return all;
}

std::vector<Place> System::enter(Place place, Move& move) const {
  if (!place->isBox()) return {place};
  const ir::Machine& machine = model_.machines[place->machine];
  for (const ir::ClockId clock : machine.clocks) move.resets.emplace(place, clock);
  return enter(within(place)[machine.entry], move);
}

State System::initial() const {
  Move start;
  return {enter(root(), start)};
}

Move System::fire(const State& /*state*/, std::vector<Firing> firings) const {
  Move move{.input = firings[0].input};
  const Firing& firing = firings[0];
  const ir::Transition& t = *firing.transition;
  for (const ir::EventId output : t.emits) move.outputs.push_back(model_.events[output]);
  for (const ir::ClockId clock : t.resets) move.resets.insert(clockOf(firing.scope, clock));
  move.target.active = enter(within(firing.scope)[t.target], move);
  move.firings = std::move(firings);
  return move;
}

State System::repeated(State state) {
  state.seen.clear();
  return state;
}

bool System::mayStop(const State& state) const {
  return std::all_of(state.active.begin(), state.active.end(), [&](Place node) {
    return declarationOf(node).isFinal || (declarationOf(node).isExit && node->depth == 1);
  });
}

Clocks System::clocksIn(const State& state, const Clocks& before,
                        const std::set<Clock>& resets) const {
  Clocks clocks;
  const auto keep = [&](const Clock& clock) {
    clocks[clock] = before.contains(clock) && !resets.contains(clock) ? before.at(clock) : 0;
  };
  for (ir::ClockId clock = 0; clock < model_.clocks.size(); ++clock) {
    if (model_.clocks[clock].owner == ir::kNone) keep({nullptr, clock});
  }
  std::vector<Place> active = places(state);
  active.push_back(root());
  for (const Place place : active) {
    if (!place->isBox()) continue;
    for (const ir::ClockId clock : model_.machines[place->machine].clocks) keep({place, clock});
  }
  return clocks;
}

bool System::mayWait(const State& /*state*/, const Clocks& /*clocks*/, Ticks delay) const {
  return delay >= 0;
}

std::set<Ticks> System::bounds() const {
  std::set<Ticks> found;
  for (const ir::Machine& machine : model_.machines) {
    for (const ir::Transition& t : machine.transitions) {
      for (const ir::Comparison& c : t.guard) found.insert(ticksOf(c.bound));
    }
  }
  return found;
}

Clocks later(Clocks clocks, Ticks delay) {
  for (auto& [clock, value] : clocks) value += delay;
  return clocks;
}

}  // namespace gradus::oracle
