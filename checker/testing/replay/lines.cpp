#include "lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "wording.hpp"

namespace gradus::replay {
namespace {

/// The length of a text's first line. It searches a stretch at a time, since a text whose lines end
/// in CR may have no LF at all.
std::size_t firstLineLength(std::string_view text) {
  constexpr std::size_t kStretch = 512;
  for (std::size_t start = 0; start < text.size(); start += kStretch) {
    const std::string_view stretch = text.substr(start, kStretch);
    const std::size_t feed = stretch.find('\n');
    const std::size_t end = std::min(feed, stretch.substr(0, feed).find('\r'));
    if (end != std::string_view::npos) return start + end;
  }
  return text.size();
}

}  // namespace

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
    length += firstLineLength(std::string_view(buffer_).substr(next_ + length));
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
