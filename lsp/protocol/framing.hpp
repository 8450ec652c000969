// The base protocol: messages with a Content-Length header in a stream of bytes.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace gradus::lsp {

struct Frame {
  std::string body;
  std::string problem;  ///< If not empty, there is no body, and this says why.
};

/// After a header that it cannot use, it reports that once and skips to the next Content-Length.
class FrameReader {
 public:
  void append(std::string_view bytes);
  /// Nothing until more bytes come.
  std::optional<Frame> next();

 private:
  [[nodiscard]] std::string_view unread() const { return std::string_view(buffer_).substr(read_); }
  bool skipToHeader();
  /// Sets `length_` if the header is all there, or returns what is wrong with it.
  std::optional<std::string> readHeader();

  std::string buffer_;
  std::size_t read_ = 0;
  std::optional<std::size_t> length_;  ///< Of the body that comes next.
  bool lost_ = false;
};

std::string framed(std::string_view body);

}  // namespace gradus::lsp
