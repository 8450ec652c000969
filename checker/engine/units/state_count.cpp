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
    boost::container::small_vector<UnitId, 2> units;
    std::vector<State> states;

    [[nodiscard]] bool isOneUnit() const { return units.size() == 1 && states.empty(); }
    bool operator<(const Union& other) const {
      return std::tie(instance, units, states) <
             std::tie(other.instance, other.units, other.states);
    }
  };
  const Layout& layout = workshop_.layout;
  std::vector<Natural> countOfUnit(units_.size());  // 0 until it is known.
  std::map<Union, Natural> counts;
  std::vector<std::size_t> nodes;
  StateTable arounds;  // They tell the visits to boxes apart.
  StateTable own;
  const auto open = [&](const Union& all, std::vector<Union>& below) {
    const Copy top = layout.root(all.instance);
    const std::size_t first = below.size();
    arounds.clear();
    own.clear();
    const auto visitOf = [&](const State& state, const Copy& box) -> Union& {
      const std::size_t at = first + arounds.intern(layout.around(state, top, box));
      if (at == below.size()) below.emplace_back().instance = box.instance;
      return below[at];
    };
    const auto addState = [&](const State& state) {
      const std::optional<Copy> box = workshop_.sharing.sharedBox(state, top);
      if (box) visitOf(state, *box).states.push_back(layout.within(state, *box));
      if (!box) own.intern(state);
    };
    for (const State& state : all.states) addState(state);
    const bool isAlone = all.isOneUnit();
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
    for (std::size_t at = first; at < below.size(); ++at) {
      sortUnique(below[at].units);
      sortUnique(below[at].states);
    }
  };
  const auto close = [&](const Union& all, std::span<const Natural> visits) {
    Natural total = nodes.back();
    nodes.pop_back();
    for (const Natural& count : visits) total += count;
    return (all.isOneUnit() ? countOfUnit[all.units[0]] : counts[all]) = total;
  };
  const auto known = [&](const Union& all) -> std::optional<Natural> {
    if (!all.isOneUnit()) return lookUp(counts, all);
    const Natural& count = countOfUnit[all.units[0]];
    return count > 0 ? std::optional(count) : std::nullopt;
  };
  return descend<Natural>(Union{units_[root]->instance, {root}}, workshop_.budget, known, open,
                          close);
}

}  // namespace gradus::checker
