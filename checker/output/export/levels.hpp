// A hierarchy sorted into levels.
#pragma once

#include <cstdint>
#include <vector>

namespace gradus::exports {

/// Those that `root` leads to, by level, where `below` lists what each holds. A level is the
/// greatest depth at which one occurs, so the root is alone in the first, and a box always leads to
/// a later one.
std::vector<std::vector<std::uint32_t>> sortIntoLevels(
    const std::vector<std::vector<std::uint32_t>>& below, std::uint32_t root);

}  // namespace gradus::exports
