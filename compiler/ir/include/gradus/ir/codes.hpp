// The catalogue of diagnostic codes. A released code keeps its spelling and its meaning.
#pragma once

#include <string_view>

namespace gradus::ir::codes {

// Warnings that need the checker.
inline constexpr std::string_view kUnreachableState = "unreachable-state";
inline constexpr std::string_view kDeadlock = "deadlock";
inline constexpr std::string_view kUnreachableLocation = "unreachable-location";
inline constexpr std::string_view kVacuousSpec = "vacuous-spec";

}  // namespace gradus::ir::codes
