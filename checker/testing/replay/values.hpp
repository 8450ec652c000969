// The values of a state, as logs and saved suites spell them: `2`, `true`, `syn` or `[syn, ack]`.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gradus/semantics/system.hpp"
#include "wording.hpp"

namespace gradus::replay {

/// The contents of a channel.
std::string listText(const Names& items);

/// `fork[0]` of `Table.seat[1].fork[0]`.
std::string_view withoutPath(std::string_view name);

/// Whether a variable or a channel holds this. A name without a path stands for that of any active
/// copy. Nothing if none is active.
std::optional<bool> hasValue(const checker::System& system, const checker::StateView& view,
                             std::string_view name, std::string_view text);

/// `Try1.Wait (tries = 2)`
std::string printWithValues(const checker::System& system, const checker::State& state);

}  // namespace gradus::replay
