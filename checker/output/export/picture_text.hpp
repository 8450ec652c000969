// What the renderers of a Diagram share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gradus::exports {

inline constexpr std::string_view kMarkColour = "#c62828";
inline constexpr std::string_view kMarkFill = "#fde7e7";

/// The lines as a picture shows them: control characters made visible, long lines broken, and a
/// text too long to draw cut short with `...`.
std::vector<std::string> fitLines(const std::vector<std::string>& lines);

}  // namespace gradus::exports
