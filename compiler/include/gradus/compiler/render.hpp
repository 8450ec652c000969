// Diagnostics for a terminal.
#pragma once

#include <string>

#include "gradus/ir/diagnostic.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::compiler {

/// The message, the source line with a caret, the notes and the fixes. Ends with a line break.
std::string renderDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic, bool colour);

}  // namespace gradus::compiler
