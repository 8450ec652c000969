// The formatter.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/ir/diagnostic.hpp"

namespace gradus::compiler {

/// A UTF-8 text in the standard layout, with its comments and line endings. Nothing if the text has
/// a syntax error.
std::optional<std::string> formatText(std::string_view text);

/// The errors that keep a text from being formatted, with their spans in file 0.
std::vector<ir::Diagnostic> syntaxErrors(std::string_view text);

}  // namespace gradus::compiler
