// Changes that the server proposes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "documents/positions.hpp"

namespace gradus::lsp {

struct TextEdit {
  Range range;
  std::string newText;

  friend bool operator==(const TextEdit&, const TextEdit&) = default;
};

struct WorkspaceEdit {
  std::map<std::string, std::vector<TextEdit>> changes;  ///< By URI.

  friend bool operator==(const WorkspaceEdit&, const WorkspaceEdit&) = default;
};

}  // namespace gradus::lsp
