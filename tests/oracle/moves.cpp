// Which moves a state offers, and where each leads.
#include <algorithm>
#include <functional>
#include <utility>

#include "gradus/ir/queries.hpp"
#include "gradus/oracle/system.hpp"
#include "scope.hpp"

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

bool System::isDone(Place box, const std::vector<Place>& active) const {
  const std::vector<Place>& inner = within(box);
  if (model_.machines[box->machine].isParallel) {
    return std::all_of(inner.begin(), inner.end(),
                       [&](Place region) { return isDone(region, active); });
  }
  return std::any_of(inner.begin(), inner.end(), [&](Place node) {
    return isAmong(node, active) && (declarationOf(node).isExit || declarationOf(node).isFinal);
  });
}

bool System::isReady(const Firing& firing, const std::vector<Place>& active,
                     const Values& values) const {
  const ir::Transition& t = *firing.transition;
  if (!isAmong(firing.source, active)) return false;
  if (t.kind == ir::SourceKind::Done && !isDone(firing.source, active)) return false;
  const Scope scope{*this, firing.scope, firing.bound, &values};
  if (t.condition != ir::kNone && scope.number(t.condition) == 0) return false;
  if (t.receive.channel != ir::kNone) {
    const std::vector<std::int64_t> queue = scope.read(scope.cell(t.receive.channel));
    const std::int64_t wanted = scope.number(t.receive.value);
    if (queue.empty() || queue[0] != wanted) return false;
  }
  std::map<std::string, std::int64_t> sent;
  bool hasRoom = true;
  for (const ir::Message& message : t.sends) {
    const Cell channel = scope.cell(message.channel);
    const std::int64_t length = std::ssize(scope.read(channel)) + ++sent[channel.key];
    hasRoom = hasRoom && length <= scope.number(channel.variable->capacity);
  }
  return hasRoom;
}

std::vector<Firing> System::ready(const State& state) const {
  std::vector<Place> active = places(state);
  active.push_back(root());
  std::vector<Firing> firings;
  for (const Place scope : active) {
    for (const Firing& firing : written(scope)) {
      if (isReady(firing, active, state.values)) firings.push_back(firing);
    }
  }
  return firings;
}

System::Offers System::together(const std::vector<Offers>& regions) {
  Offers found;
  for (const Offers& region : regions) {
    found.taken.insert(region.taken.begin(), region.taken.end());
    found.offered.insert(region.offered.begin(), region.offered.end());
    for (const Offers::Offer& offer : region.all) {
      if (offer.firings[0].input.empty()) found.all.push_back(offer);
    }
  }
  for (const std::string& input : found.offered) {
    std::vector<Offers::Offer> joint(1);
    for (const Offers& region : regions) {
      for (const Offers::Offer& before : std::exchange(joint, {})) {
        if (!region.taken.contains(input)) {
          joint.push_back({before.firings, before.isGuarded || region.offered.contains(input)});
        }
        for (const Offers::Offer& offer : region.all) {
          if (offer.firings[0].input != input) continue;
          joint.push_back({before.firings, before.isGuarded || offer.isGuarded});
          std::vector<Firing>& firings = joint.back().firings;
          firings.insert(firings.end(), offer.firings.begin(), offer.firings.end());
        }
      }
    }
    for (Offers::Offer& offer : joint) {
      if (!offer.firings.empty()) found.all.push_back(std::move(offer));
    }
  }
  return found;
}

System::Offers System::offers(Place scope, const std::vector<Place>& active,
                              const std::vector<Firing>& possible, bool knowsClocks) const {
  if (!scope->isBox()) return {};
  std::vector<Offers> inside;
  for (const Place place : active) {
    if (place->parent == scope) inside.push_back(offers(place, active, possible, knowsClocks));
  }
  if (model_.machines[scope->machine].isParallel) return together(inside);

  // Those from a node or an exit come first, and then each `*`, the longest path first.
  std::map<std::size_t, std::vector<Firing>, std::greater<>> tiers;
  for (const Firing& firing : possible) {
    if (firing.scope != scope) continue;
    tiers[isWildcard(firing) ? firing.source->depth : SIZE_MAX].push_back(firing);
  }
  Offers found = std::move(inside.at(0));
  for (const auto& [nearness, tier] : tiers) {
    for (const Firing& firing : tier) {
      if (isWildcard(firing) && found.taken.contains(firing.input)) continue;
      const bool yields = isWildcard(firing) && found.offered.contains(firing.input);
      found.all.push_back({{firing}, yields || !firing.tests.empty()});
    }
    for (const Firing& firing : tier) {
      if (firing.input.empty()) continue;
      found.offered.insert(firing.input);
      if (knowsClocks || firing.tests.empty()) found.taken.insert(firing.input);
    }
  }
  return found;
}

std::vector<Move> System::moves(const State& state, const Clocks* clocks) const {
  std::vector<Firing> possible = ready(state);
  if (clocks != nullptr) {
    std::erase_if(possible, [&](const Firing& firing) { return !passes(firing, *clocks); });
  }
  std::vector<Move> all;
  for (Offers::Offer& offer : offers(root(), places(state), possible, clocks != nullptr).all) {
    Move move{.input = offer.firings[0].input, .isGuarded = offer.isGuarded, .target = state};
    for (const Firing& firing : offer.firings) fire(firing, move);
    move.firings = std::move(offer.firings);
    noteEvents(move);
    all.push_back(std::move(move));
  }
  return all;
}

void System::apply(const ir::Effects& effects, Place scope, const Bound& bound, Move& move) const {
  Values& values = move.target.values;
  const Scope names{*this, scope, bound, &values};
  for (std::size_t i = 0; i < effects.emits.size(); ++i) {
    move.outputs.push_back(names.label(model_.events[effects.emits[i]], effects.emitIndexes[i]));
  }
  std::vector<std::pair<Cell, std::int64_t>> messages;
  for (const ir::Message& message : effects.sends) {
    messages.emplace_back(names.cell(message.channel), names.number(message.value));
  }
  for (const auto& [channel, message] : messages) {
    std::vector<std::int64_t> queue = names.read(channel);
    queue.push_back(message);
    names.write(channel, std::move(queue), values);
  }
  for (const ir::Assignment& assignment : effects.assignments) {
    names.write(names.cell(assignment.target), {names.number(assignment.value)}, values);
  }
  for (const ir::ClockId clock : effects.resets) move.resets.insert(clockOf(scope, clock));
}

void System::act(Place place, ir::ActionId action, Move& move) const {
  if (action != ir::kNone)
    apply(model_.machines[place->owner].actions[action], place->parent, {}, move);
}

std::vector<Place> System::enter(Place place, Place goal, Move& move) const {
  if (place != root()) act(place, declarationOf(place).enter, move);
  move.resets.emplace(place, ir::kNone);
  if (!place->isBox()) return {place};
  const ir::Machine& machine = model_.machines[place->machine];
  for (const ir::VariableId variable : machine.variables) {
    Scope{*this, place}.declare(model_.variables[variable], move.target.values);
  }
  for (const ir::ClockId clock : machine.clocks) move.resets.emplace(place, clock);
  const bool goesOn = goal != place && goal->isWithin(place);
  std::vector<Place> nodes;
  for (const Place inner : within(place)) {
    if (machine.isParallel || (goesOn ? goal->isWithin(inner) : inner->vertex == machine.entry)) {
      for (const Place node : enter(inner, goal, move)) nodes.push_back(node);
    }
  }
  return nodes;
}

void System::fire(const Firing& firing, Move& move) const {
  const ir::Transition& t = *firing.transition;
  State& state = move.target;
  if (t.receive.channel != ir::kNone) {
    const Scope scope{*this, firing.scope, firing.bound, &state.values};
    const Cell channel = scope.cell(t.receive.channel);
    const std::vector<std::int64_t> queue = scope.read(channel);
    scope.write(channel, {queue.begin() + 1, queue.end()}, state.values);
  }
  const Place left = within(firing.scope)[t.source];
  const std::vector<Place> active = places(state);
  for (auto place = active.rbegin(); place != active.rend(); ++place) {
    if ((*place)->isWithin(left)) act(*place, declarationOf(*place).leave, move);
  }
  std::erase_if(state.values,
                [&](const auto& cell) { return cell.first.starts_with(left->path + "."); });
  apply(t, firing.scope, firing.bound, move);
  const Place goal = along(firing.scope, ir::targetPath(firing.scope->machine, t), firing.bound);
  const std::vector<Place> entered = enter(within(firing.scope)[t.target], goal, move);

  const auto isLeft = [&](Place node) { return node->isWithin(left); };
  const auto first = std::find_if(state.active.begin(), state.active.end(), isLeft);
  const auto rest = state.active.erase(first, std::find_if_not(first, state.active.end(), isLeft));
  state.active.insert(rest, entered.begin(), entered.end());
}

void System::noteEvents(Move& move) const {
  std::set<std::string>& seen = move.target.seen;
  seen = {"on " + move.input};
  for (const std::string& output : move.outputs) seen.insert("emit " + output);
  std::erase_if(seen, [&](const std::string& atom) { return !watched_.contains(atom); });
}

Move System::start() const {
  Move start;
  for (const ir::Variable& variable : model_.variables) {
    if (variable.owner == ir::kNone) Scope{*this, root()}.declare(variable, start.target.values);
  }
  start.target.active = enter(root(), root(), start);
  noteEvents(start);
  return start;
}

State System::repeated(State state) {
  state.seen.clear();
  return state;
}

}  // namespace gradus::oracle
