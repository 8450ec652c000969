// A walk told step by step, each step at its place in the source.
#pragma once

#include <cstddef>
#include <vector>

#include "features/diagnostics.hpp"
#include "features/walk.hpp"

namespace gradus::lsp {

/// Of a walk longer than `maxSteps`, it tells the start, the steps around the focus, and the end.
/// What has no place of its own goes to `fallback`.
std::vector<RelatedInformation> narrate(const View& view, const Walk& walk, std::size_t maxSteps,
                                        const Location& fallback);

}  // namespace gradus::lsp
