#include "gradus/ir/source.hpp"

#include <algorithm>
#include <utility>

#include "gradus/ir/characters.hpp"

namespace gradus::ir {

SourceFile::SourceFile(std::string path, std::string text)
    : path_(std::move(path)), text_(std::move(text)), lineStarts_{0} {
  for (std::uint32_t i = 0; i < text_.size(); ++i) {
    if (text_[i] == '\n' || (text_[i] == '\r' && text_[i + 1] != '\n')) {
      lineStarts_.push_back(i + 1);
    }
  }
}

std::uint32_t SourceFile::lineCount() const {
  return static_cast<std::uint32_t>(lineStarts_.size());
}

std::uint32_t SourceFile::lineOf(std::uint32_t offset) const {
  const auto next = std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset);
  return static_cast<std::uint32_t>(next - lineStarts_.begin() - 1);
}

std::string_view SourceFile::lineText(std::uint32_t line) const {
  const std::size_t end = line + 1 < lineCount() ? lineStarts_[line + 1] : text_.size();
  auto text = std::string_view(text_).substr(lineStarts_[line], end - lineStarts_[line]);
  while (text.ends_with('\n') || text.ends_with('\r')) text.remove_suffix(1);
  return text;
}

LineColumn SourceFile::locate(std::uint32_t offset) const {
  const std::uint32_t line = lineOf(offset);
  const auto before = std::string_view(text_).substr(lineStarts_[line], offset - lineStarts_[line]);
  return {line + 1, static_cast<std::uint32_t>(characterCount(before)) + 1};
}

}  // namespace gradus::ir
