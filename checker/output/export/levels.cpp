#include "levels.hpp"

#include <algorithm>
#include <utility>

namespace gradus::exports {

Levels::Levels(const ir::Model& model, ir::MachineId root) : of(model.machines.size(), ir::kNone) {
  std::vector<std::size_t> users(model.machines.size());
  for (std::vector<ir::MachineId> pending{root}; !pending.empty();) {
    const ir::Machine& machine = model.machines[pending.back()];
    pending.pop_back();
    for (const ir::Vertex& vertex : machine.vertices) {
      if (vertex.isBox() && users[vertex.machine]++ == 0) pending.push_back(vertex.machine);
    }
  }
  for (std::vector<ir::MachineId> level{root}; !level.empty();) {
    std::vector<ir::MachineId> below;
    for (const ir::MachineId machine : level) {
      of[machine] = static_cast<std::uint32_t>(machines.size());
      for (const ir::Vertex& vertex : model.machines[machine].vertices) {
        if (vertex.isBox() && --users[vertex.machine] == 0) below.push_back(vertex.machine);
      }
    }
    std::sort(below.begin(), below.end());
    machines.push_back(std::exchange(level, std::move(below)));
  }
}

}  // namespace gradus::exports
