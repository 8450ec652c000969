// Seeded random models, as source text. A seed gives the same text everywhere.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace gradus::oracle {

struct RandomOptions {
  bool wildcards = true;  ///< `Box.*` transitions.
  bool timed = false;     ///< Clocks, guards, resets and emits.
  std::size_t specs = 10;
  bool data = false;       ///< Variables, channels, parameters, `for`, and events in formulas.
  bool careless = false;   ///< With data: values may go out of range.
  bool charts = false;     ///< Parallel machines, paths into and out of boxes, and actions.
  bool fair = false;       ///< Fair transitions and regions.
  bool deadlines = false;  ///< `after`, `urgent` and clocks. Every other spec is timed.
};

/// A model without errors, mostly of under 100 states. Its last machine, `Top`, is the root of
/// every spec; other machines may be unused.
std::string randomModel(std::uint64_t seed, const RandomOptions& options = {});

/// The seeds that a property test runs: [first, last).
struct SeedRange {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
};

/// The first `usual` seeds, unless GRADUS_SEEDS gives another number, or a range as `FIRST-LAST`.
SeedRange seedRange(std::uint64_t usual);

}  // namespace gradus::oracle
