// Counting the flat states, of which one may stand in several units.
#include <map>
#include <tuple>

#include "gradus/base/descend.hpp"
#include "gradus/base/sorted.hpp"
#include "units/units.hpp"

namespace gradus::checker {

std::optional<Natural> Units::countStates(UnitId root) const {
  /// The union of some units of one instance, and of some single states of it.
  struct Union {
    InstanceId instance = ir::kNone;
    std::vector<UnitId> units;
    std::vector<State> states;

    bool operator<(const Union& other) const {
      return std::tie(instance, units, states) <
             std::tie(other.instance, other.units, other.states);
    }
  };
  const Layout& layout = workshop_.layout;
  std::map<Union, Natural> counts;
  std::vector<std::size_t> nodes;
  const auto open = [&](const Union& all, std::vector<Union>& below) {
    const Copy top = layout.root(all.instance);
    std::map<State, Union> visits;  // By what lies around them.
    const auto visitOf = [&](const State& state, const Copy& box) -> Union& {
      return visits.try_emplace(layout.around(state, top, box), Union{box.instance}).first->second;
    };
    StateTable own;
    const auto addState = [&](const State& state) {
      const std::optional<Copy> box = workshop_.sharing.sharedBox(state, top);
      if (box) visitOf(state, *box).states.push_back(layout.within(state, *box));
      if (!box) own.intern(state);
    };
    for (const State& state : all.states) addState(state);
    const bool isAlone = all.units.size() == 1 && all.states.empty();
    std::size_t unlisted = 0;
    for (const UnitId id : all.units) {
      const Unit& unit = *units_[id];
      workshop_.budget.charge(unit.weight());
      if (isAlone) unlisted = unit.nodes() - 1;
      for (Local node = 0; node < (isAlone ? 1 : unit.nodes()); ++node) addState(unit.state(node));
      for (Word box = 0; box < unit.boxes(); ++box) {
        visitOf(unit.state(unit.firstBox + box), unit.fillings[box])
            .units.push_back(unit.children[box]);
      }
    }
    nodes.push_back(own.size() + unlisted);
    for (auto& [around, visit] : visits) {
      sortUnique(visit.units);
      sortUnique(visit.states);
      below.push_back(std::move(visit));
    }
  };
  const auto close = [&](const Union& all, std::span<const Natural> visits) {
    Natural total = nodes.back();
    nodes.pop_back();
    for (const Natural& count : visits) total += count;
    return counts[all] = total;
  };
  return descend<Natural>(
      Union{units_[root]->instance, {root}}, workshop_.budget,
      [&](const Union& all) { return lookUp(counts, all); }, open, close);
}

}  // namespace gradus::checker
