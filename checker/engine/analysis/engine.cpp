#include "analysis/engine.hpp"

namespace gradus::checker {

const Frontier* Engine::frontierOf(const System& system) const {
  const bool fits = frontier && frontier->system.root() == system.root() &&
                    frontier->system.watched() == system.watched();
  return fits ? &*frontier : nullptr;
}

std::optional<UnitId> Engine::elaborate(const System& system) {
  if (frontierOf(system) != nullptr) return std::nullopt;
  return units.root(system, frontier);
}

}  // namespace gradus::checker
