#include "units/units.hpp"

#include "units/unit_builder.hpp"

namespace gradus::checker {

Units::Units(const Stepper& stepper, Budget& budget)
    : model_(stepper.model()), budget_(budget), wirer_(stepper, budget), wirings_(budget) {}

Word Units::intern(const Wiring& wiring) {
  const Word id = wirings_.intern(wiring.key());
  if (id == unitOfWiring_.size()) unitOfWiring_.push_back(ir::kNone);
  return id;
}

std::optional<UnitId> Units::root(ir::MachineId machine) {
  constexpr std::size_t kBytesOfEmptyUnit = 512;
  std::vector<std::pair<Word, UnitBuilder>> open;
  std::optional<Wiring> wanted = Wiring{.machine = machine, .isRoot = true};
  while (budget_.spend()) {
    Word wiring = 0;
    if (wanted) {
      wiring = intern(*wanted);
      if (unitOfWiring_[wiring] == ir::kNone) {
        open.emplace_back(wiring, UnitBuilder(model_, std::move(*wanted)));
      }
    } else {
      wiring = open.back().first;
      std::vector<Word> ports;
      auto unit = std::make_unique<const Unit>(open.back().second.finish(ports));
      budget_.hold(kBytesOfEmptyUnit +
                   (2 * unit->weight() + 2 * unit->local.size()) * sizeof(Word));
      unitOfWiring_[wiring] = static_cast<UnitId>(units_.size());
      units_.push_back(std::move(unit));
      reachedPorts_.push_back(std::move(ports));
      open.pop_back();
    }
    if (const UnitId done = unitOfWiring_[wiring]; done != ir::kNone) {
      if (open.empty()) return done;
      open.back().second.addChild(done, reachedPorts_[done]);
    }
    wanted = open.back().second.explore(wirer_, budget_);
  }
  return std::nullopt;
}

std::optional<Address> Units::addressOf(UnitId root, const State& state) const {
  Address address;
  address.reserve(state.size());
  const Unit* unit = units_[root].get();
  for (const ir::VertexId vertex : state) {
    if (unit == nullptr || vertex >= unit->local.size()) return std::nullopt;
    const Local v = unit->local[vertex];
    if (v == ir::kNone) return std::nullopt;
    address.push_back(v);
    unit = unit->isBox(v) ? units_[unit->children[v - unit->firstBox]].get() : nullptr;
  }
  return unit == nullptr ? std::optional(std::move(address)) : std::nullopt;
}

}  // namespace gradus::checker
