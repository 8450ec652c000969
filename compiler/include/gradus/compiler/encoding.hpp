// From the bytes of a file to UTF-8, and back.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gradus::compiler {

enum class Charset : std::uint8_t { Utf8, Utf16Le, Utf16Be, Utf32Le, Utf32Be, Windows1252 };

struct Encoding {
  Charset charset = Charset::Utf8;
  bool byteOrderMark = false;

  friend bool operator==(const Encoding&, const Encoding&) = default;
};

struct Decoded {
  std::optional<std::string> text;  ///< Valid UTF-8 without a byte-order mark; line endings stay.
  Encoding encoding;
  std::string problem;  ///< Without text: why, as in "it is binary data, not text".
  std::string guess;    ///< If bytes were taken as Windows-1252: why, for odd characters.
};

/// Goes by the byte-order mark. Without one, it takes UTF-16 if the zero bytes say so, then UTF-8
/// if that is valid, and else Windows-1252. Stray bytes in what is mostly UTF-8 are taken as
/// Windows-1252.
Decoded decode(std::string bytes);

/// The inverse of `decode`, but for stray bytes. A character that Windows-1252 lacks becomes `?`.
std::string encode(std::string_view text, const Encoding& encoding);

}  // namespace gradus::compiler
