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
};

struct WorkspaceEdit {
  std::map<std::string, std::vector<TextEdit>> changes;  ///< By URI.
};

}  // namespace gradus::lsp
