#include "wildcards.hpp"

#include <boost/dynamic_bitset.hpp>

namespace gradus::testgen {
namespace {

/// The events that a `*` transition shares with another transition.
IdSet sharedWildcardEvents(const Hierarchy& hierarchy) {
  std::vector<std::size_t> uses(hierarchy.model().events.size());
  IdSet events;
  for (const ir::MachineId machine : hierarchy.machines()) {
    for (const ir::Transition& t : hierarchy.model().machines[machine].transitions) {
      if (t.event == ir::kNone) continue;
      ++uses[t.event];
      if (t.kind == ir::SourceKind::Anywhere) events.push_back(t.event);
    }
  }
  std::erase_if(events, [&](ir::EventId event) { return uses[event] < 2; });
  sortUnique(events);
  return events;
}

}  // namespace

std::vector<Exposure> exposuresOf(const Hierarchy& hierarchy, checker::Budget& budget) {
  using Bits = boost::dynamic_bitset<>;
  const ir::Model& model = hierarchy.model();
  const std::vector<ir::MachineId>& machines = hierarchy.machines();
  std::vector<Exposure> exposures(model.machines.size());
  const IdSet events = sharedWildcardEvents(hierarchy);
  budget.hold(model.machines.size() * events.size() / 4);
  if (budget.exhausted()) return exposures;

  std::vector<Bits> above(model.machines.size(), Bits(events.size()));
  std::vector<Bits> inside = above;
  const auto add = [&](Bits& bits, ir::EventId event) {
    const auto place = std::lower_bound(events.begin(), events.end(), event);
    if (place != events.end() && *place == event) bits.set(place - events.begin());
  };
  for (const ir::MachineId id : machines) {
    const ir::Machine& machine = model.machines[id];
    for (const ir::Vertex& box : machine.vertices) {
      if (!box.isBox()) continue;
      above[box.machine] |= above[id];
      if (exposures[id].interruptible) exposures[box.machine].interruptible = true;
    }
    for (const ir::Transition& t : machine.transitions) {
      add(inside[id], t.event);
      if (t.kind != ir::SourceKind::Anywhere) continue;
      add(above[machine.vertices[t.source].machine], t.event);
      exposures[machine.vertices[t.source].machine].interruptible = true;
    }
  }
  for (auto id = machines.rbegin(); id != machines.rend() && budget.spend(); ++id) {
    for (const ir::Vertex& box : model.machines[*id].vertices) {
      if (box.isBox()) inside[*id] |= inside[box.machine];
    }
    const Bits both = above[*id] & inside[*id];
    for (auto bit = both.find_first(); bit != Bits::npos; bit = both.find_next(bit)) {
      exposures[*id].contested.push_back(events[bit]);
    }
    budget.hold(both.count() * sizeof(ir::EventId));
  }
  return exposures;
}

}  // namespace gradus::testgen
