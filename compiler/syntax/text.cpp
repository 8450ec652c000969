#include "syntax/text.hpp"

#include <algorithm>

#include "gradus/ir/characters.hpp"

namespace gradus::compiler {

std::string_view lineEndingOf(std::string_view text) {
  std::ptrdiff_t pairs = 0;
  for (auto at = text.find("\r\n"); at != std::string_view::npos; at = text.find("\r\n", at + 2)) {
    ++pairs;
  }
  const std::ptrdiff_t feeds = std::count(text.begin(), text.end(), '\n') - pairs;
  const std::ptrdiff_t returns = std::count(text.begin(), text.end(), '\r') - pairs;
  if (feeds >= std::max(pairs, returns)) return "\n";
  return pairs >= returns ? "\r\n" : "\r";
}

std::string_view withoutLeadingSpace(std::string_view text) {
  while (!text.empty()) {
    std::size_t length = 0;
    if (!ir::isSpace(ir::nextCharacter(text, length))) break;
    text.remove_prefix(length);
  }
  return text;
}

}  // namespace gradus::compiler
