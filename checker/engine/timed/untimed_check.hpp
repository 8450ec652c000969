// The shortcut past the zones: a state that no path reaches is reached by no timed run.
#pragma once

#include <cstddef>
#include <cstdint>

#include "gradus/engine/result.hpp"

namespace gradus::checker {

enum class UntimedOutcome : std::uint8_t {
  Unreachable,  ///< The `AG` holds, or the `EF` fails, and nothing is out of range.
  NeedsZones,
  NeedsMoreWork,
};

/// Checks an `AG p` or `EF p` with the clocks ignored, for a limited amount of work. It has an
/// engine of its own, so what it leaves unfinished is never taken for another spec's result.
UntimedOutcome checkUntimed(const System& system, const ir::Spec& spec, const Limits& limits,
                            std::size_t work);

}  // namespace gradus::checker
