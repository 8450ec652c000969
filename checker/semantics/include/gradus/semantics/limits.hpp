// The most that a model's instances may come to.
#pragma once

#include <cstdint>

namespace gradus::checker {

/// Of machines with parameters, over all their arguments.
inline constexpr std::uint32_t kMaxInstances = 100'000;
/// The values of one name of a `for`, `forall`, `exists` or array of regions.
inline constexpr std::uint32_t kMaxBoundValues = 100'000;
/// The vertices and transitions that parameters, `for` and arrays of regions add to those written.
inline constexpr std::uint32_t kMaxWrittenOut = 500'000;
/// The operators and operands that all of that, `forall`, `exists` and defines add.
inline constexpr std::uint32_t kMaxTerms = 5'000'000;
/// The variables and channels of the file, or of one machine.
inline constexpr std::uint32_t kMaxDataBits = 1U << 17U;
/// All that can be active at once.
inline constexpr std::uint32_t kMaxStateBits = 1U << 22U;
/// The ways in which the regions of one state can take its inputs together.
inline constexpr std::uint32_t kMaxJointMoves = 1'000'000;

}  // namespace gradus::checker
