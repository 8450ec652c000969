// Colouring. No word is reserved, so only the compiler can tell a name from a keyword.
#pragma once

#include "documents/snapshot.hpp"

namespace gradus::lsp {

struct SemanticTokensLegend {
  std::vector<std::string> tokenTypes;
  std::vector<std::string> tokenModifiers;
};

SemanticTokensLegend semanticTokensLegend();

struct SemanticTokens {
  std::vector<std::uint32_t> data;  ///< Five numbers a token, as the protocol packs them.
};

SemanticTokens semanticTokensOf(const Snapshot& snapshot);

}  // namespace gradus::lsp
