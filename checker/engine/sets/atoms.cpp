#include "sets/atoms.hpp"

#include <algorithm>

#include "gradus/base/descend.hpp"
#include "sets/waiting.hpp"

namespace gradus::checker {

Atoms::Atoms(const Units& units, SetStore& sets, Budget& budget)
    : program_(units.program()),
      layout_(program_),
      units_(units),
      sets_(sets),
      budget_(budget),
      sitesOfProp_(program_.model().props.size()),
      users_(program_.model().machines.size()),
      markOfOwner_(users_.size()),
      markOfMachine_(users_.size()) {
  Word allVertices = 0;
  for (ir::MachineId m = 0; m < users_.size(); ++m) {
    const std::vector<ir::Vertex>& vertices = program_.model().machines[m].vertices;
    firstVertex_.push_back(allVertices);
    allVertices += static_cast<Word>(vertices.size());
    for (ir::VertexId v = 0; v < vertices.size(); ++v) {
      for (const ir::PropId prop : vertices[v].props) sitesOfProp_[prop].push_back({m, v});
      if (!vertices[v].isBox()) continue;
      std::vector<ir::MachineId>& users = users_[vertices[v].machine];
      if (users.empty() || users.back() != m) users.push_back(m);
    }
  }
  markOfVertex_.resize(allVertices);
}

SetId Atoms::setOf(const System& system, UnitId root, const ir::Formula& atom) {
  if (atom.op == ir::Op::Deadlock) return listed(root, &Unit::deadlocks, deadlocks_);
  if (atom.op == ir::Op::Data || atom.op == ir::Op::On || atom.op == ir::Op::Emit) {
    const auto id = static_cast<ir::FormulaId>(&atom - program_.model().formulas.data());
    return where(root, Condition(system, id), false);
  }
  if (atom.op == ir::Op::AtPath) {
    const Place place = system.resolve(atom.path);
    return place.size() == atom.path.size() ? atPlace(root, place) : kEmpty;
  }
  if (atom.op == ir::Op::AtVertex) {
    const Site site{atom.ref, atom.vertex};
    return atSites(root, {&site, 1});
  }
  if (const auto known = lookUp(props_, pairKey(root, atom.ref))) return *known;
  const SetId set = atSites(root, sitesOfProp_[atom.ref]);
  if (!budget_.exhausted()) props_.emplace(pairKey(root, atom.ref), set);
  return set;
}

SetId Atoms::atSites(UnitId root, std::span<const Site> sites) {
  // Marking the machines that contain a site makes a rare proposition cheap in a large model.
  ++mark_;
  markOfUnit_.resize(units_.size());
  std::vector<ir::MachineId> pending;
  const auto reach = [&](ir::MachineId machine) {
    if (std::exchange(markOfMachine_[machine], mark_) != mark_) pending.push_back(machine);
  };
  for (const Site& site : sites) {
    markOfVertex_[firstVertex_[site.machine] + site.vertex] = markOfOwner_[site.machine] = mark_;
    reach(site.machine);
  }
  while (!pending.empty()) {
    const ir::MachineId machine = pending.back();
    pending.pop_back();
    for (const ir::MachineId user : users_[machine]) reach(user);
  }

  const auto isMarked = [&](const Copy& copy, VertexId vertex) {
    const Instance& instance = program_[copy.instance];
    return markOfVertex_[firstVertex_[instance.machine] + instance.vertices[vertex].definition] ==
           mark_;
  };
  State state;
  const auto isAtSite = [&](const Unit& unit, Local v) {
    const Copy top = layout_.root(unit.instance);
    if (unit.isShallow) return isMarked(top, layout_.activeVertex(unit.limbs(v), top));
    bool found = false;
    state.assign(unit.limbs(v));
    layout_.forActive(state, top, [&](const Copy& copy, VertexId vertex) {
      found = found || isMarked(copy, vertex);
      return !found && copy.depth + 1 != unit.childDepth(v);
    });
    return found;
  };
  constexpr UnitId kWhole = ir::kNone;  // A box that is at a site.
  BitStack bits;
  const auto known = [&](UnitId id) -> std::optional<SetId> {
    if (id == kWhole) return kFull;
    if (markOfMachine_[program_[units_[id].instance].machine] != mark_) return kEmpty;
    return markOfUnit_[id].first == mark_ ? std::optional(markOfUnit_[id].second) : std::nullopt;
  };
  const auto open = [&](UnitId id, std::vector<UnitId>& below) {
    const Unit& unit = units_[id];
    Word* words = bits.push(unit);
    const std::size_t first = below.size();
    below.insert(below.end(), unit.children.begin(), unit.children.end());
    if (unit.isShallow && markOfOwner_[program_[unit.instance].machine] != mark_) return;
    for (Local v = 0; v < unit.firstReturn && budget_.spend(); ++v) {
      if (!isAtSite(unit, v)) continue;
      if (unit.isNode(v)) setBit(words, v);
      if (unit.isBox(v)) below[first + v - unit.firstBox] = kWhole;
    }
  };
  const auto close = [&](UnitId id, std::span<const SetId> children) {
    markOfUnit_[id] = {mark_, bits.pop(sets_, id, children)};
    return markOfUnit_[id].second;
  };
  return descend<SetId>(root, budget_, known, open, close).value_or(kEmpty);
}

SetId Atoms::atPlace(UnitId root, const Place& place) {
  using Key = std::pair<UnitId, std::size_t>;  // And how much of the place lies outside the unit.
  constexpr UnitId kElsewhere = ir::kNone;
  boost::unordered_flat_map<Key, SetId> done;
  BitStack bits;
  State state;
  const auto known = [&](const Key& key) -> std::optional<SetId> {
    if (key.first == kElsewhere) return kEmpty;
    return key.second >= place.size() ? kFull : lookUp(done, key);
  };
  const auto open = [&](const Key& key, std::vector<Key>& below) {
    const Unit& unit = units_[key.first];
    const std::span<const VertexId> rest = std::span(place).subspan(key.second);
    Word* words = bits.push(unit);
    budget_.charge(unit.firstReturn);
    for (Local v = 0; v < unit.firstReturn; ++v) {
      state.assign(unit.limbs(v));
      const std::size_t own = std::min<std::size_t>(rest.size(), unit.childDepth(v));
      const bool isThere = layout_.isActive(state, layout_.root(unit.instance), rest.first(own));
      if (unit.isBox(v)) {
        below.emplace_back(isThere ? unit.children[v - unit.firstBox] : kElsewhere,
                           key.second + own);
      } else if (isThere) {
        setBit(words, v);
      }
    }
  };
  const auto close = [&](const Key& key, std::span<const SetId> children) {
    return done[key] = bits.pop(sets_, key.first, children);
  };
  return descend<SetId>(Key(root, 0), budget_, known, open, close).value_or(kEmpty);
}

SetId Atoms::where(UnitId root, const Condition& atom, bool isOutOfRange) {
  /// A unit at its place in the flat state, with what the atom reads outside it.
  struct Context {
    UnitId unit;
    Copy copy;
    State outside;
  };
  const auto test = [&](const State& state) {
    return isOutOfRange ? atom.faultIn(state).has_value() : atom.holdsIn(state);
  };
  boost::unordered_flat_map<std::pair<std::uint64_t, State>, SetId> done;
  const auto keyOf = [&](const Context& context) {
    return std::pair(pairKey(context.unit, atom.positionOf(context.copy)), context.outside);
  };
  BitStack bits;
  State state;
  State part;
  const auto known = [&](const Context& context) -> std::optional<SetId> {
    if (context.copy.depth == 0 || atom.dependsOn(context.outside, context.copy)) {
      return lookUp(done, keyOf(context));
    }
    return test(context.outside) ? kFull : kEmpty;
  };
  const auto open = [&](const Context& context, std::vector<Context>& below) {
    const Unit& unit = units_[context.unit];
    Word* words = bits.push(unit);
    for (Local v = 0; v < unit.firstReturn && budget_.spend(); ++v) {
      part.assign(unit.limbs(v));
      state = context.outside;
      atom.gather(part, context.copy, state);
      if (unit.isNode(v)) {
        if (test(state)) setBit(words, v);
        continue;
      }
      const Word box = v - unit.firstBox;
      below.push_back(
          {unit.children[box], layout_.placed(unit.fillings[box], context.copy), state});
    }
  };
  const auto close = [&](const Context& context, std::span<const SetId> children) {
    return done[keyOf(context)] = bits.pop(sets_, context.unit, children);
  };
  const Context whole{root, layout_.root(units_[root].instance), {}};
  return descend<SetId>(whole, budget_, known, open, close).value_or(kEmpty);
}

SetId Atoms::waiting(const System& system, UnitId root) {
  if (const auto known = lookUp(waiting_, root)) return *known;
  const SetId set = waitingStates(system, root, units_, sets_, budget_);
  if (!budget_.exhausted()) waiting_.emplace(root, set);
  return set;
}

SetId Atoms::listed(UnitId root, std::vector<Local> Unit::*list, SetsByUnit& done) {
  BitStack bits;
  const auto known = [&](UnitId id) { return lookUp(done, id); };
  const auto open = [&](UnitId id, std::vector<UnitId>& below) {
    Word* words = bits.push(units_[id]);
    for (const Local node : units_[id].*list) setBit(words, node);
    below.insert(below.end(), units_[id].children.begin(), units_[id].children.end());
  };
  const auto close = [&](UnitId id, std::span<const SetId> children) {
    return done[id] = bits.pop(sets_, id, children);
  };
  return descend<SetId>(root, budget_, known, open, close).value_or(kEmpty);
}

}  // namespace gradus::checker
