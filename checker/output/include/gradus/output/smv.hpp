// A model as input for NuSMV, to confirm verdicts with a second checker.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "gradus/semantics/system.hpp"

namespace gradus::exports {

/// SMV cannot name a temporal formula, so such a define is written out at each use. A spec that
/// this makes larger than this many operators and atoms is left out.
inline constexpr std::size_t kMaxSmvFormula = 1000000;

/// The export is refused if its data, arguments and regions, written out, come to more than this.
inline constexpr std::uint64_t kMaxSmvTerms = 5'000'000;
/// The same if regions lie deeper within regions than this.
inline constexpr std::size_t kMaxSmvRegionDepth = 100;

struct OmittedSpec {
  std::size_t spec = 0;  ///< An index into Model::specs.
  std::string reason;
};

struct SmvExport {
  std::string text;
  std::vector<OmittedSpec> omitted;
  std::string refusal;  ///< Why there is no text, if there is none.
};

/// The system, with a variable for each level of its hierarchy, and those of the specs with
/// these indexes that SMV can state. The reachable states are those of the flat model, one to one.
SmvExport toSmv(const checker::System& system, const std::vector<std::size_t>& specs);

}  // namespace gradus::exports
