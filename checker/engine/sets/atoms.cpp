#include "sets/atoms.hpp"

#include <algorithm>

#include "gradus/base/descend.hpp"

namespace gradus::checker {

Atoms::Atoms(const ir::Model& model, const Units& units, SetStore& sets, Budget& budget)
    : model_(model),
      units_(units),
      sets_(sets),
      budget_(budget),
      sitesOfProp_(model.props.size()),
      users_(model.machines.size()),
      markOfMachine_(model.machines.size()),
      names_(model.machines.size()) {
  for (ir::MachineId m = 0; m < model.machines.size(); ++m) {
    const std::vector<ir::Vertex>& vertices = model.machines[m].vertices;
    for (ir::VertexId v = 0; v < vertices.size(); ++v) {
      for (const ir::PropId prop : vertices[v].props) sitesOfProp_[prop].emplace_back(m, v);
      if (!vertices[v].isBox()) continue;
      std::vector<ir::MachineId>& users = users_[vertices[v].machine];
      if (users.empty() || users.back() != m) users.push_back(m);
    }
  }
}

SetId Atoms::setOf(UnitId root, const ir::Formula& atom) {
  if (atom.op == ir::Op::Deadlock) return deadlocks(root);
  if (atom.op == ir::Op::AtPath) return atPath(root, atom.path);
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
  for (const Site& site : sites) reach(site.first);
  while (!pending.empty()) {
    const ir::MachineId machine = pending.back();
    pending.pop_back();
    for (const ir::MachineId user : users_[machine]) reach(user);
  }

  constexpr UnitId kWhole = ir::kNone;  // A box that is itself a site.
  BitStack bits;
  const auto known = [&](UnitId id) -> std::optional<SetId> {
    if (id == kWhole) return kFull;
    if (markOfMachine_[units_[id].machine] != mark_) return kEmpty;
    return markOfUnit_[id].first == mark_ ? std::optional(markOfUnit_[id].second) : std::nullopt;
  };
  const auto open = [&](UnitId id, std::vector<UnitId>& below) {
    const Unit& unit = units_[id];
    Word* words = bits.push(unit);
    const std::size_t first = below.size();
    below.insert(below.end(), unit.children.begin(), unit.children.end());
    auto site = std::lower_bound(sites.begin(), sites.end(), Site(unit.machine, 0));
    for (; site != sites.end() && site->first == unit.machine; ++site) {
      const Local v = unit.local[site->second];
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

ir::VertexId Atoms::vertexNamed(ir::MachineId machine, std::string_view name) {
  auto& names = names_[machine];
  const std::vector<ir::Vertex>& vertices = model_.machines[machine].vertices;
  if (names.empty()) {
    for (ir::VertexId v = 0; v < vertices.size(); ++v) names.emplace(vertices[v].name, v);
  }
  return lookUp(names, name).value_or(ir::kNone);
}

SetId Atoms::atPath(UnitId root, const std::vector<std::string>& path) {
  std::vector<std::pair<UnitId, Local>> levels;
  UnitId id = root;
  for (const std::string& name : path) {
    if (id == ir::kNone) return kEmpty;
    const Unit& unit = units_[id];
    const ir::VertexId vertex = vertexNamed(unit.machine, name);
    if (vertex == ir::kNone || unit.local[vertex] == ir::kNone) return kEmpty;
    const Local v = unit.local[vertex];
    levels.emplace_back(id, v);
    id = unit.isBox(v) ? unit.children[v - unit.firstBox] : ir::kNone;
  }
  SetId set = kFull;
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    const Unit& unit = units_[level->first];
    std::vector<Word> bits(wordsForBits(unit.nodes()));
    std::vector<SetId> children(unit.boxes(), kEmpty);
    if (unit.isNode(level->second)) setBit(bits.data(), level->second);
    if (unit.isBox(level->second)) children[level->second - unit.firstBox] = set;
    set = sets_.make(level->first, bits.data(), children);
  }
  return set;
}

SetId Atoms::deadlocks(UnitId root) {
  BitStack bits;
  const auto known = [&](UnitId id) { return lookUp(deadlocks_, id); };
  const auto open = [&](UnitId id, std::vector<UnitId>& below) {
    Word* words = bits.push(units_[id]);
    for (const Local node : units_[id].deadlocks) setBit(words, node);
    below.insert(below.end(), units_[id].children.begin(), units_[id].children.end());
  };
  const auto close = [&](UnitId id, std::span<const SetId> children) {
    return deadlocks_[id] = bits.pop(sets_, id, children);
  };
  return descend<SetId>(root, budget_, known, open, close).value_or(kEmpty);
}

}  // namespace gradus::checker
