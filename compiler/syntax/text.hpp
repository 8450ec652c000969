// Small questions about white space.
#pragma once

#include <string_view>

namespace gradus::compiler {

inline bool hasLineBreak(std::string_view text) {
  return text.find_first_of("\r\n") != std::string_view::npos;
}

/// The most common of LF, CRLF and CR in the text; LF if it has none.
std::string_view lineEndingOf(std::string_view text);

std::string_view withoutLeadingSpace(std::string_view text);

}  // namespace gradus::compiler
