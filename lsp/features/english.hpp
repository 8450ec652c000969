// A formula in plain English.
#pragma once

#include <string>

#include "documents/snapshot.hpp"

namespace gradus::lsp {

/// One sentence. It works in a model with errors, and quotes the source for what lies very deep.
std::string inEnglish(const Snapshot& snapshot, ir::FormulaId formula, bool isTimed = false);

/// The source text on one line, cut short if it is long.
std::string excerpt(const Snapshot& snapshot, const ir::Span& span);

}  // namespace gradus::lsp
