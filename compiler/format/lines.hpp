// Formatted text as lines, whose comments at the end are aligned when they are joined.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::compiler {

inline constexpr std::size_t kLineWidth = 100;

struct Line {
  std::size_t indent = 0;
  std::string text;
  std::string_view comment;  ///< A line comment after the text.
};

std::string joinLines(const std::vector<Line>& lines, std::string_view ending);

}  // namespace gradus::compiler
