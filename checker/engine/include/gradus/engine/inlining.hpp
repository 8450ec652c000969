// A choice that changes what checking costs, and never what it finds.
#pragma once

#include <cstdint>

namespace gradus::checker {

/// When a box is explored as part of its owner, and not once for all its copies.
enum class Inlining : std::uint8_t { WhereItPays, OnlyWhereNeeded };

}  // namespace gradus::checker
