// The words of the language, each with a line of help.
#pragma once

#include <optional>
#include <string_view>

namespace gradus::lsp {

struct Keyword {
  std::string_view example;  ///< Source text.
  std::string_view help;
};

/// No word is reserved, so the caller must know that it is not used as a name.
std::optional<Keyword> keywordSpelled(std::string_view word);

}  // namespace gradus::lsp
