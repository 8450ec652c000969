// Small questions about a text and its white space.
#pragma once

#include <algorithm>
#include <string_view>

namespace gradus::compiler {

inline bool hasLineBreak(std::string_view text) {
  return text.find_first_of("\r\n") != std::string_view::npos;
}

inline bool isAscii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char byte) { return (byte & 0x80) == 0; });
}

/// The most common of LF, CRLF and CR in the text; LF if it has none.
std::string_view lineEndingOf(std::string_view text);

std::string_view withoutLeadingSpace(std::string_view text);

}  // namespace gradus::compiler
