// A text one line at a time, in the memory of its longest line.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "gradus/testing/replay.hpp"

namespace gradus::replay {

/// Lines end at LF, CRLF or a lone CR. A view lasts until the next call. It throws BadFile rather
/// than hold more than kMaxRecordBytes.
class Lines {
 public:
  explicit Lines(TextSource& source) : source_(source) {}

  /// The next line without its ending, or nothing at the end.
  std::optional<std::string_view> next();
  /// Of the line last given, from 1.
  [[nodiscard]] std::size_t number() const { return number_; }

  /// From now on it keeps what it reads, until `backToStart`. Call it before the first line.
  void lookAhead() { isKeeping_ = true; }
  void backToStart();
  /// All of the text. Call it in place of `backToStart`.
  std::string whole();

 private:
  bool fill();

  TextSource& source_;
  std::string buffer_;
  std::size_t next_ = 0;
  std::size_t number_ = 0;
  bool isKeeping_ = false;
  bool followsCarriageReturn_ = false;
};

}  // namespace gradus::replay
