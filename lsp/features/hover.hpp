// What the name or the formula under the pointer is.
#pragma once

#include "features/view.hpp"

namespace gradus::lsp {

struct Hover {
  Range range;
  std::string code;                     ///< Source text.
  std::vector<std::string> paragraphs;  ///< Plain text.
};

std::optional<Hover> hoverAt(const View& view, Position position);

}  // namespace gradus::lsp
