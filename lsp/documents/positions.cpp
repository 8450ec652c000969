#include "documents/positions.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

namespace gradus::lsp {
namespace {

std::uint32_t utf8Bytes(char lead) {
  const auto byte = static_cast<unsigned char>(lead);
  if (byte < 0xC0U) return 1;
  if (byte < 0xE0U) return 2;
  return byte < 0xF0U ? 3 : 4;
}

std::uint32_t utf16Units(char lead) { return utf8Bytes(lead) == 4 ? 2 : 1; }

struct Splice {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::string_view text;
};

Splice spliceFor(const ir::SourceFile& file, const ContentChange& change) {
  if (!change.range) return {0, file.text().size(), change.text};
  const std::uint32_t start = offsetOf(file, change.range->start);
  const std::uint32_t end = offsetOf(file, change.range->end);
  return {std::min(start, end), std::max(start, end), change.text};
}

}  // namespace

Positions::Positions(std::shared_ptr<const ir::SourceFile> file) : file_(std::move(file)) {
  const std::string_view text = file_->text();
  std::uint32_t surplus = 0;
  for (std::uint32_t offset = 0; offset < text.size();) {
    const char lead = text[offset];
    const std::uint32_t bytes = utf8Bytes(lead);
    offset += bytes;
    if (bytes == 1) continue;
    surplus += bytes - utf16Units(lead);
    wide_.push_back({offset, surplus});
  }
}

std::uint32_t Positions::unitsBefore(std::uint32_t offset) const {
  const auto after = std::partition_point(wide_.begin(), wide_.end(),
                                          [&](const Wide& wide) { return wide.end <= offset; });
  return after == wide_.begin() ? offset : offset - (after - 1)->surplus;
}

Position Positions::at(std::uint32_t offset) const {
  const std::uint32_t line = file_->lineOf(offset);
  return {line, unitsBefore(offset) - unitsBefore(file_->lineStart(line))};
}

std::uint32_t offsetOf(const ir::SourceFile& file, Position position) {
  if (position.line >= file.lineCount()) return static_cast<std::uint32_t>(file.text().size());
  const std::string_view line = file.lineText(position.line);
  std::uint32_t bytes = 0;
  for (std::uint32_t units = 0; bytes < line.size(); bytes += utf8Bytes(line[bytes])) {
    units += utf16Units(line[bytes]);
    if (units > position.character) break;
  }
  return file.lineStart(position.line) + bytes;
}

std::shared_ptr<const ir::SourceFile> applyChanges(std::shared_ptr<const ir::SourceFile> file,
                                                   const std::vector<ContentChange>& changes) {
  for (auto next = changes.begin(); next != changes.end();) {
    // Editors send the many changes of one rename from the bottom up. Those do not move each other,
    // so one pass over the text makes them all.
    std::vector<Splice> splices;
    for (; next != changes.end(); ++next) {
      const Splice splice = spliceFor(*file, *next);
      if (!splices.empty() && splice.end >= splices.back().begin) break;
      splices.push_back(splice);
    }
    std::reverse(splices.begin(), splices.end());
    std::string text;
    std::size_t copied = 0;
    for (const Splice& splice : splices) {
      text.append(file->text(), copied, splice.begin - copied).append(splice.text);
      copied = splice.end;
    }
    text.append(file->text(), copied);
    file = std::make_shared<const ir::SourceFile>(file->path(), std::move(text));
  }
  return file;
}

}  // namespace gradus::lsp
