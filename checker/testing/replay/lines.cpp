#include "lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "wording.hpp"

namespace gradus::replay {

bool Lines::fill() {
  if (!isKeeping_) buffer_.erase(0, std::exchange(next_, 0));
  if (buffer_.size() > kMaxRecordBytes) {
    throw BadFile(isKeeping_ ? 1 : number_ + 1,
                  fmt::format("a suite, or one line of a log, may have no more than {} MB",
                              kMaxRecordBytes >> 20U));
  }
  const std::string_view piece = source_.read();
  buffer_ += piece;
  return !piece.empty();
}

std::optional<std::string_view> Lines::next() {
  if (next_ == buffer_.size() && !fill()) return std::nullopt;
  if (std::exchange(followsCarriageReturn_, false) && buffer_[next_] == '\n') {
    if (++next_ == buffer_.size() && !fill()) return std::nullopt;
  }
  std::size_t length = 0;
  do {
    const std::string_view rest = std::string_view(buffer_).substr(next_ + length);
    length += static_cast<std::size_t>(
        std::find_if(rest.begin(), rest.end(), [](char c) { return c == '\n' || c == '\r'; }) -
        rest.begin());
  } while (next_ + length == buffer_.size() && fill());
  const std::string_view line = std::string_view(buffer_).substr(next_, length);
  next_ += length;
  if (next_ < buffer_.size()) followsCarriageReturn_ = buffer_[next_++] == '\r';
  ++number_;
  return line;
}

void Lines::backToStart() {
  next_ = 0;
  number_ = 0;
  isKeeping_ = false;
  followsCarriageReturn_ = false;
}

std::string Lines::whole() {
  while (fill()) {
  }
  return std::move(buffer_);
}

}  // namespace gradus::replay
