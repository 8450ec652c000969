#include "units/sharing.hpp"

namespace gradus::checker {

std::optional<Copy> Sharing::sharedBox(const State& state, const Copy& copy) const {
  const Layout layout(program_);
  const Copy inner = layout.inner(copy, layout.activeVertex(state, copy));
  return inner.instance == ir::kNone ? std::nullopt : std::optional(inner);
}

}  // namespace gradus::checker
