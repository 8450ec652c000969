// The machines of a text whose only errors are in its specs and defines.
#pragma once

#include <memory>
#include <stop_token>

#include "documents/snapshot.hpp"

namespace gradus::lsp {

/// A snapshot without errors in which the specs, and the defines that are wrong, are blanked out,
/// so that all else has the same offsets. Null if other errors remain.
std::shared_ptr<const Snapshot> withoutBrokenFormulas(const Snapshot& snapshot,
                                                      const std::stop_token& stop);

}  // namespace gradus::lsp
