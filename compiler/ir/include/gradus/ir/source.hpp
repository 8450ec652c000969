// Source text and places in it. A place is a file and byte offsets; lines come only at the edge.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::ir {

/// The value of any id that names nothing.
inline constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

using FileId = std::uint32_t;

/// The bytes [begin, end) of a file's decoded text.
struct Span {
  FileId file = kNone;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] bool contains(const Span& other) const {
    return file == other.file && begin <= other.begin && other.end <= end;
  }
  friend bool operator==(const Span&, const Span&) = default;
};

/// A place as people count it: both from 1, the column in code points.
struct LineColumn {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
};

/// One file as valid UTF-8, without a byte-order mark and with its line endings as they were.
class SourceFile {
 public:
  SourceFile(std::string path, std::string text);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::string& text() const { return text_; }

  /// Lines end at LF, CRLF or a lone CR, and are indexed from 0 here.
  [[nodiscard]] std::uint32_t lineCount() const;
  [[nodiscard]] std::uint32_t lineOf(std::uint32_t offset) const;
  [[nodiscard]] std::uint32_t lineStart(std::uint32_t line) const { return lineStarts_[line]; }
  /// The line without its ending.
  [[nodiscard]] std::string_view lineText(std::uint32_t line) const;
  [[nodiscard]] LineColumn locate(std::uint32_t offset) const;

 private:
  std::string path_;
  std::string text_;
  std::vector<std::uint32_t> lineStarts_;
};

}  // namespace gradus::ir
