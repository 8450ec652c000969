// Finding a flat state among the units.
#include <boost/unordered/unordered_flat_set.hpp>

#include "gradus/base/descend.hpp"
#include "units/units.hpp"

namespace gradus::checker {

std::vector<Local> Units::boxesAround(UnitId id, const State& around) const {
  constexpr Word kFewBoxes = 8;
  const Unit& unit = *units_[id];
  const Layout& layout = workshop_.layout;
  const auto aroundOf = [&](Local box) {
    return layout.around(unit.state(box), layout.root(unit.instance),
                         unit.fillings[box - unit.firstBox]);
  };
  if (unit.boxes() <= kFewBoxes) {
    std::vector<Local> boxes;
    for (Local box = unit.firstBox; box < unit.firstReturn; ++box) {
      if (aroundOf(box) == around) boxes.push_back(box);
    }
    return boxes;
  }
  auto& index = boxesAround_[id];
  if (index.empty()) {
    for (Local box = unit.firstBox; box < unit.firstReturn; ++box) {
      index[aroundOf(box)].push_back(box);
    }
  }
  return lookUp(index, around).value_or(std::vector<Local>());
}

std::optional<Address> Units::addressOf(UnitId root, const State& state) const {
  // Several visits to one box may have different units, so this is a depth-first search.
  struct Level {
    const Unit* unit;
    Copy box;
    std::vector<Local> untried;
  };
  const Layout& layout = workshop_.layout;
  std::vector<Level> levels;
  boost::unordered_flat_set<UnitId> tried;
  Address address;
  UnitId id = root;
  for (Copy copy = layout.root(units_[root]->instance);;) {
    const Unit& unit = *units_[id];
    const std::optional<Copy> box = workshop_.sharing.sharedBox(state, copy);
    // Of the nodes, only the entry can lie within a box.
    if (!box || workshop_.sharing.sharedBox(unit.state(Unit::kEntry), layout.root(unit.instance))) {
      const auto found = unit.states.find(layout.within(state, copy));
      if (found && unit.isNode(unit.vertexOf(*found))) {
        address.push_back(unit.vertexOf(*found));
        return address;
      }
    }
    if (box) levels.push_back({&unit, *box, boxesAround(id, layout.around(state, copy, *box))});
    if (box) address.push_back(ir::kNone);
    do {
      for (; !levels.empty() && levels.back().untried.empty(); levels.pop_back())
        address.pop_back();
      if (levels.empty()) return std::nullopt;
      Level& level = levels.back();
      address.back() = level.untried.back();
      level.untried.pop_back();
      id = level.unit->children[address.back() - level.unit->firstBox];
      copy = level.box;
    } while (!tried.insert(id).second);
  }
}

}  // namespace gradus::checker
