// The comment `// gradus: allow(CODE)`, which silences a warning within one declaration.
#pragma once

#include <vector>

#include "syntax/piece_parser.hpp"
#include "syntax/token_window.hpp"

namespace gradus::compiler {

/// Where the declarations of a file stand.
struct Outline {
  std::vector<ir::Span> declarations;  ///< In order; of a machine, only its head.
  std::vector<ir::Span> machines;      ///< From `machine` to `}`, in the order in which they end.
};

/// Adds the file's suppressions, and warns of comments that cannot silence anything.
void applyDirectives(const std::vector<Directive>& directives, const Outline& outline,
                     const Destination& destination);

}  // namespace gradus::compiler
