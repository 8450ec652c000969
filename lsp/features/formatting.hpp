// Formatting a document.
#pragma once

#include "features/edits.hpp"

namespace gradus::lsp {

/// No edits if the text is in the standard layout or has a syntax error.
std::vector<TextEdit> formattingEdits(const std::shared_ptr<const ir::SourceFile>& buffer);

}  // namespace gradus::lsp
