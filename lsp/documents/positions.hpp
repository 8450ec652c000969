// Between byte offsets and the protocol's lines and UTF-16 columns.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::lsp {

struct Position {
  std::uint32_t line = 0;
  std::uint32_t character = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the comparison of an ordering with 0.
  friend auto operator<=>(const Position&, const Position&) = default;
};

struct Range {
  Position start;
  Position end;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the comparison of an ordering with 0.
  friend auto operator<=>(const Range&, const Range&) = default;
};

struct Location {
  std::string uri;
  Range range;

  friend auto operator<=>(const Location&, const Location&) = default;
};

/// Finds positions in logarithmic time, however long the line.
class Positions {
 public:
  explicit Positions(std::shared_ptr<const ir::SourceFile> file);

  [[nodiscard]] Position at(std::uint32_t offset) const;
  [[nodiscard]] Range between(std::uint32_t begin, std::uint32_t end) const {
    return {at(begin), at(end)};
  }

 private:
  /// A character of several bytes.
  struct Wide {
    std::uint32_t end = 0;
    std::uint32_t surplus = 0;  ///< Bytes less UTF-16 units, of the whole text up to `end`.
  };

  [[nodiscard]] std::uint32_t unitsBefore(std::uint32_t offset) const;

  std::shared_ptr<const ir::SourceFile> file_;
  std::vector<Wide> wide_;
};

/// A position past the end of its line, or of the text, means that end.
std::uint32_t offsetOf(const ir::SourceFile& file, Position position);

struct ContentChange {
  std::optional<Range> range;  ///< Nothing for the whole text.
  std::string text;
};

/// Each change is about the text that the one before leaves.
std::shared_ptr<const ir::SourceFile> applyChanges(std::shared_ptr<const ir::SourceFile> file,
                                                   const std::vector<ContentChange>& changes);

}  // namespace gradus::lsp
