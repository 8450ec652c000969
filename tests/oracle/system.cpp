// Copies, clocks and atoms. moves.cpp has the steps.
#include "gradus/oracle/system.hpp"

#include <algorithm>
#include <utility>

#include "gradus/ir/queries.hpp"
#include "scope.hpp"

namespace gradus::oracle {

using ir::Op;

System::System(const ir::Model& model, ir::MachineId root, std::vector<ir::Value> arguments)
    : model_(model) {
  sites_.push_back({.machine = root, .arguments = std::move(arguments)});
}

System::System(const ir::Model& model, const ir::Spec& spec)
    : System(model, spec.root, spec.arguments) {
  for (const ir::FormulaId id : partsOf(model, spec.formula)) {
    const ir::Formula& part = model.formulas[id];
    if (part.op == Op::On) watched_.insert("on " + part.path[0]);
    if (part.op == Op::Emit) watched_.insert("emit " + part.path[0]);
  }
}

const std::vector<Place>& System::within(Place box) const {
  const auto [entry, isNew] = within_.try_emplace(box);
  if (!isNew || !box->isBox()) return entry->second;
  const std::vector<ir::Vertex>& vertices = model_.machines[box->machine].vertices;
  const Scope owner{*this, box};
  for (ir::VertexId id = 0; id < vertices.size(); ++id) {
    const ir::Vertex& vertex = vertices[id];
    const bool isArray = vertex.binder != ir::kNone;
    for (const Scope& scope : isArray ? owner.each(vertex.binder) : std::vector{owner}) {
      Site site{box, vertex.name, "", box->depth + 1, box->machine, id, vertex.machine};
      if (isArray) {
        site.index = scope.bound.at(vertex.binder);
        site.name += "[" + scope.spell(model_.binders[vertex.binder].domain.type, site.index) + "]";
      }
      site.path = box->depth == 0 ? site.name : box->path + "." + site.name;
      for (const ir::ExprId argument : vertex.arguments)
        site.arguments.push_back(scope.value(argument));
      entry->second.push_back(&sites_.emplace_back(std::move(site)));
    }
  }
  return entry->second;
}

Place System::along(Place box, const std::vector<ir::PathStep>& path, const Bound& bound) const {
  const Scope scope{*this, box, bound};
  for (const ir::PathStep& step : path) {
    const std::int64_t index = step.index == ir::kNone ? 0 : scope.number(step.index);
    const std::vector<Place>& inner = within(box);
    const auto found = std::find_if(inner.begin(), inner.end(), [&](Place place) {
      return place->vertex == step.vertex && place->index == index;
    });
    if (found == inner.end()) throw OutOfRange("there is no such region in " + box->path);
    box = *found;
  }
  return box;
}

std::vector<Place> System::places(const State& state) {
  std::vector<Place> all;
  for (const Place node : state.active) {
    const auto end = std::ssize(all);
    for (Place place = node; place->depth > 0; place = place->parent) {
      if (std::count(all.begin(), all.end(), place) == 0) all.insert(all.begin() + end, place);
    }
  }
  return all;
}

const std::vector<Firing>& System::written(Place scope) const {
  const auto [entry, isNew] = written_.try_emplace(scope);
  if (!isNew || !scope->isBox()) return entry->second;
  const std::vector<ir::Transition>& transitions = model_.machines[scope->machine].transitions;
  for (ir::TransitionId id = 0; id < transitions.size(); ++id) {
    const ir::Transition& t = transitions[id];
    std::vector<Scope> copies{{*this, scope}};
    for (const ir::BinderId binder : t.binders) {
      for (const Scope& outer : std::exchange(copies, {})) {
        for (Scope& inner : outer.each(binder)) copies.push_back(std::move(inner));
      }
    }
    for (const Scope& names : copies) {
      Firing firing{scope, id, &t, names.bound,
                    along(scope, ir::sourcePath(model_, scope->machine, t), names.bound)};
      if (t.event != ir::kNone) firing.input = names.label(model_.events[t.event], t.eventIndex);
      const auto test = [&](const Clock& clock, ir::Relation relation, ir::ExprId bound) {
        firing.tests.push_back({clock, relation, ticksOf(names.value(bound))});
      };
      for (const ir::Comparison& c : t.guard)
        test(clockOf(scope, c.clock), c.relation, c.expression);
      if (t.latest != ir::kNone) {
        test({firing.source, ir::kNone}, ir::Relation::GreaterEqual, t.earliest);
        test({firing.source, ir::kNone}, ir::Relation::LessEqual, t.latest);
      }
      entry->second.push_back(std::move(firing));
    }
  }
  return entry->second;
}

bool System::mayStop(const State& state) const {
  return std::all_of(state.active.begin(), state.active.end(), [&](Place node) {
    if (declarationOf(node).isFinal) return true;
    Place box = node->parent->parent;
    while (box != nullptr && model_.machines[box->machine].isParallel) box = box->parent;
    return declarationOf(node).isExit && box == nullptr;
  });
}

bool System::holds(const ir::Formula& atom, const State& state) const {
  if (atom.op == Op::True || atom.op == Op::False) return atom.op == Op::True;
  if (atom.op == Op::On) return state.seen.contains("on " + atom.path[0]);
  if (atom.op == Op::Emit) return state.seen.contains("emit " + atom.path[0]);
  if (atom.op == Op::Data) return Scope{*this, root(), {}, &state.values}.number(atom.ref) != 0;
  const std::vector<Place> active = places(state);
  return std::any_of(active.begin(), active.end(), [&](Place place) {
    if (atom.op == Op::AtVertex) return place->owner == atom.ref && place->vertex == atom.vertex;
    if (atom.op == Op::Prop) {
      const std::vector<ir::PropId>& props = declarationOf(place).props;
      return std::count(props.begin(), props.end(), atom.ref) > 0;
    }
    if (place->depth != atom.path.size()) return false;
    while (place->depth > 0 && place->name == atom.path[place->depth - 1]) place = place->parent;
    return place->depth == 0;
  });
}

Clock System::clockOf(Place scope, ir::ClockId clock) const {
  return {model_.clocks[clock].owner == ir::kNone ? nullptr : scope, clock};
}

bool System::hasTimer(Place place) const {
  for (Place scope = place->parent; scope != nullptr; scope = scope->parent) {
    for (const Firing& firing : written(scope)) {
      if (firing.source == place && firing.transition->latest != ir::kNone) return true;
    }
  }
  return false;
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
    if (hasTimer(place)) keep({place, ir::kNone});
    if (!place->isBox()) continue;
    for (const ir::ClockId clock : model_.machines[place->machine].clocks) keep({place, clock});
  }
  return clocks;
}

bool System::mayWait(const State& state, const Clocks& clocks, Ticks delay) const {
  if (delay <= 0) return delay == 0;
  const std::vector<Firing> firings = ready(state);
  return std::none_of(firings.begin(), firings.end(), [&](const Firing& firing) {
    if (firing.transition->latest == ir::kNone) return firing.transition->isUrgent;
    const ClockTest& end = firing.tests.back();
    return clocks.at(end.clock) <= end.bound && end.bound < clocks.at(end.clock) + delay;
  });
}

std::set<Ticks> System::bounds() const {
  std::set<Ticks> found;
  for (std::vector<Place> pending{root()}; !pending.empty();) {
    const Place scope = pending.back();
    pending.pop_back();
    pending.insert(pending.end(), within(scope).begin(), within(scope).end());
    for (const Firing& firing : written(scope)) {
      for (const ClockTest& test : firing.tests) found.insert(test.bound);
    }
  }
  return found;
}

Clocks later(Clocks clocks, Ticks delay) {
  for (auto& [clock, value] : clocks) value += delay;
  return clocks;
}

std::set<ir::FormulaId> partsOf(const ir::Model& model, ir::FormulaId formula) {
  std::set<ir::FormulaId> parts{formula};
  for (const ir::FormulaId operand : model.formulas[formula].operands) {
    parts.merge(partsOf(model, operand));
  }
  return parts;
}

bool connect(Op op, const std::vector<bool>& operands) {
  const auto falsehoods = std::count(operands.begin(), operands.end(), false);
  switch (op) {
    case Op::Not:
      return !operands[0];
    case Op::Or:
      return falsehoods < std::ssize(operands);
    case Op::Implies:
      return operands.back() || falsehoods > 1;
    case Op::Iff:
      return falsehoods % 2 == 0;
    default:
      return falsehoods == 0;
  }
}

}  // namespace gradus::oracle
