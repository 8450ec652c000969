// A model as a Mermaid state diagram, with each box drawn as a composite state.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gradus/semantics/system.hpp"

namespace gradus::exports {

/// Each copy of a machine is drawn, so a small model can have too many.
inline constexpr std::size_t kMaxStatechartSize = 1'000'000;

struct Statechart {
  std::string text;
  std::vector<std::string> notes;  ///< What the diagram cannot say as the model does.
};

/// Nothing if it would have more than kMaxStatechartSize states and transitions.
std::optional<Statechart> toStatechart(const checker::System& system);

}  // namespace gradus::exports
