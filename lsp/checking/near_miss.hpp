// Why a goal cannot be reached: the checker is asked about weaker goals, the nearest first.
#pragma once

#include <chrono>
#include <optional>

#include "checking/findings.hpp"

namespace gradus::lsp {

/// Nothing unless the spec is an `EF` or an `E[f U g]` that has no witness at all. Past the
/// deadline it only says so.
std::optional<NearMiss> findNearMiss(const Decision& decision, checker::Limits limits,
                                     std::chrono::steady_clock::time_point deadline);

}  // namespace gradus::lsp
