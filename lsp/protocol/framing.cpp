#include "protocol/framing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "gradus/ir/characters.hpp"
#include "gradus/lsp/server.hpp"

namespace gradus::lsp {
namespace {

constexpr std::string_view kLengthField = "content-length:";
constexpr std::string_view kHeaderEnd = "\r\n\r\n";
constexpr std::size_t kMaxHeaderBytes = 8192;

/// The size of the text if the field is not in it.
std::size_t findLengthField(std::string_view text) {
  const auto sameLetter = [](unsigned char a, char b) { return std::tolower(a) == b; };
  return std::search(text.begin(), text.end(), kLengthField.begin(), kLengthField.end(),
                     sameLetter) -
         text.begin();
}

}  // namespace

void FrameReader::append(std::string_view bytes) {
  if (read_ > 0) buffer_ = buffer_.substr(std::exchange(read_, 0));
  buffer_ += bytes;
}

std::optional<Frame> FrameReader::next() {
  if (lost_ && !skipToHeader()) return std::nullopt;
  if (!length_) {
    if (auto problem = readHeader()) {
      lost_ = true;
      return Frame{.problem = std::move(*problem)};
    }
  }
  if (!length_ || unread().size() < *length_) return std::nullopt;
  Frame frame{std::string(unread().substr(0, *length_))};
  read_ += *std::exchange(length_, std::nullopt);
  return frame;
}

bool FrameReader::skipToHeader() {
  const std::size_t size = unread().size();
  const std::size_t field = findLengthField(unread());
  lost_ = field == size;
  // The field's name may have been cut by the end of the read.
  read_ += lost_ ? size - std::min(size, kLengthField.size()) : field;
  return !lost_;
}

std::optional<std::string> FrameReader::readHeader() {
  std::string_view header = unread().substr(0, kMaxHeaderBytes);
  const std::size_t end = header.find(kHeaderEnd);
  if (end == std::string_view::npos) {
    if (header.size() < kMaxHeaderBytes) return std::nullopt;
    ++read_;
    return fmt::format("a header is longer than {} bytes", kMaxHeaderBytes);
  }
  header = header.substr(0, end);
  read_ += end + kHeaderEnd.size();
  const std::size_t field = findLengthField(header);
  if (field == header.size()) return "a header has no Content-Length";

  std::string_view value = header.substr(field + kLengthField.size());
  value = ir::trimmed(value.substr(0, value.find('\r')), " \t");
  std::size_t length = 0;
  const auto [past, error] = std::from_chars(value.data(), value.data() + value.size(), length);
  if (value.empty() || past != value.data() + value.size()) return "Content-Length is no number";
  if (error != std::errc() || length > kMaxMessageBytes) {
    return fmt::format("a message is larger than the limit of {} MiB", kMaxMessageBytes >> 20U);
  }
  length_ = length;
  return std::nullopt;
}

std::string framed(std::string_view body) {
  return fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
}

}  // namespace gradus::lsp
