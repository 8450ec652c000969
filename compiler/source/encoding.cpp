#include "gradus/compiler/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "gradus/ir/characters.hpp"

namespace gradus::compiler {
namespace {

/// The characters of bytes 0x80 to 0x9F. The five unassigned bytes stand for themselves.
constexpr std::array<char32_t, 32> kWindows1252 = {
    0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
    0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};

/// How UTF-16 and UTF-32 lay out a code unit.
struct UnitLayout {
  std::size_t width;
  bool bigEndian;

  explicit UnitLayout(Charset charset)
      : width(charset == Charset::Utf16Le || charset == Charset::Utf16Be ? 2 : 4),
        bigEndian(charset == Charset::Utf16Be || charset == Charset::Utf32Be) {}

  [[nodiscard]] std::size_t shift(std::size_t byte) const {
    return 8 * (bigEndian ? width - 1 - byte : byte);
  }

  char32_t take(std::string_view& bytes) const {
    if (bytes.size() < width) return ir::kNotACharacter;
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit |= char32_t{static_cast<unsigned char>(bytes[i])} << shift(i);
    }
    bytes.remove_prefix(width);
    return unit;
  }

  void append(std::string& bytes, char32_t unit) const {
    for (std::size_t i = 0; i < width; ++i) bytes += static_cast<char>(unit >> shift(i) & 0xFFU);
  }
};

Encoding detectEncoding(std::string_view bytes) {
  // UTF-32's little-endian mark starts with that of UTF-16.
  for (const Charset charset :
       {Charset::Utf8, Charset::Utf32Le, Charset::Utf32Be, Charset::Utf16Le, Charset::Utf16Be}) {
    if (bytes.starts_with(encode("", {charset, true}))) return {charset, true};
  }
  // A model is largely ASCII, which in UTF-16 has a zero in every other byte.
  const std::string_view sample = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == '\0' ? 1 : 0;
  if (bytes.size() % 2 == 0 && zeros[0] + zeros[1] > sample.size() / 16) {
    if (zeros[1] > 4 * zeros[0]) return {Charset::Utf16Le, false};
    if (zeros[0] > 4 * zeros[1]) return {Charset::Utf16Be, false};
  }
  return {};
}

/// Decodes up to the first fault, and tells whether there was none.
bool decodeUnits(std::string_view bytes, const UnitLayout& layout, std::string& text) {
  while (!bytes.empty()) {
    char32_t character = layout.take(bytes);
    if (layout.width == 2 && character >= 0xD800 && character < 0xDC00) {
      const char32_t low = layout.take(bytes);
      if (low < 0xDC00 || low > 0xDFFF) return false;
      character = 0x10000 + ((character - 0xD800) << 10U) + (low - 0xDC00);
    }
    if (character >= ir::kNotACharacter || (character >= 0xD800 && character <= 0xDFFF)) {
      return false;
    }
    ir::appendCharacter(text, character);
  }
  return true;
}

std::size_t validUtf8Length(std::string_view bytes) {
  for (std::size_t offset = 0; offset < bytes.size();) {
    if (static_cast<unsigned char>(bytes[offset]) < 0x80) {
      ++offset;
    } else if (ir::nextCharacter(bytes, offset) == ir::kNotACharacter) {
      return offset - 1;
    }
  }
  return bytes.size();
}

/// Whether more of the characters beyond ASCII are valid UTF-8 than are not. In Windows-1252 few
/// are, by chance.
bool isMostlyUtf8(std::string_view bytes) {
  std::ptrdiff_t lead = 0;
  for (std::size_t offset = 0; offset < bytes.size();) {
    const char32_t character = ir::nextCharacter(bytes, offset);
    if (character >= 0x80) lead += character == ir::kNotACharacter ? -1 : 1;
  }
  return lead > 0;
}

std::string decodeWindows1252(std::string_view bytes, bool keepUtf8) {
  std::string text;
  text.reserve(bytes.size());
  for (std::size_t offset = 0; offset < bytes.size();) {
    const std::size_t start = offset;
    char32_t character = ir::nextCharacter(bytes, offset);
    if (!keepUtf8 || character == ir::kNotACharacter) {
      const auto byte = static_cast<unsigned char>(bytes[start]);
      character = byte >= 0x80 && byte < 0xA0 ? kWindows1252[byte - 0x80] : byte;
      offset = start + 1;
    }
    ir::appendCharacter(text, character);
  }
  return text;
}

char windows1252Byte(char32_t character) {
  if (character < 0x80 || (character >= 0xA0 && character <= 0xFF)) {
    return static_cast<char>(character);
  }
  const auto* found = std::find(kWindows1252.begin(), kWindows1252.end(), character);
  return found == kWindows1252.end() ? '?'
                                     : static_cast<char>(0x80 + (found - kWindows1252.begin()));
}

std::size_t lineAfter(std::string_view text) {
  return 1 + static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
}

bool looksBinary(std::string_view text) {
  const std::string_view sample = text.substr(0, 4096);
  const auto controls =
      static_cast<std::size_t>(std::count_if(sample.begin(), sample.end(), [](char byte) {
        return static_cast<unsigned char>(byte) < ' ' && (byte < '\t' || byte > '\r');
      }));
  return text.find('\0') != std::string_view::npos || controls > 4 + sample.size() / 20;
}

}  // namespace

Decoded decode(std::string bytes) {
  Encoding encoding = detectEncoding(bytes);
  bytes.erase(0, encode("", encoding).size());
  std::string text;
  std::string guess;
  bool whole = true;
  if (encoding.charset != Charset::Utf8) {
    whole = decodeUnits(bytes, UnitLayout(encoding.charset), text);
  } else if (const std::size_t valid = validUtf8Length(bytes);
             valid == bytes.size() || encoding.byteOrderMark) {
    whole = valid == bytes.size();
    text = std::move(bytes);
    text.resize(valid);
  } else {
    const bool mixed = isMostlyUtf8(bytes);
    if (!mixed) encoding.charset = Charset::Windows1252;
    text = decodeWindows1252(bytes, mixed);
    guess = fmt::format("line {} is not valid UTF-8, so {} read as Windows-1252",
                        lineAfter(std::string_view(bytes).substr(0, valid)),
                        mixed ? "such bytes were" : "the file was");
  }
  if (looksBinary(text) || (!whole && !encoding.byteOrderMark)) {
    return {std::nullopt, encoding, "it is binary data, not text"};
  }
  if (whole) return {std::move(text), encoding, "", std::move(guess)};
  const bool utf8 = encoding.charset == Charset::Utf8;
  return {std::nullopt, encoding,
          fmt::format("it is marked as UTF-{}, but line {} is not valid in that encoding",
                      utf8 ? 8 : 8 * UnitLayout(encoding.charset).width, lineAfter(text))};
}

std::string encode(std::string_view text, const Encoding& encoding) {
  if (encoding.charset == Charset::Utf8) {
    return std::string(encoding.byteOrderMark ? "\xEF\xBB\xBF" : "").append(text);
  }
  std::string bytes;
  const UnitLayout layout(encoding.charset);
  if (encoding.byteOrderMark) layout.append(bytes, 0xFEFF);
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t character = ir::nextCharacter(text, offset);
    if (encoding.charset == Charset::Windows1252) {
      bytes += windows1252Byte(character);
    } else if (layout.width == 2 && character >= 0x10000) {
      layout.append(bytes, 0xD800 + ((character - 0x10000) >> 10U));
      layout.append(bytes, 0xDC00 + (character & 0x3FFU));
    } else {
      layout.append(bytes, character);
    }
  }
  return bytes;
}

}  // namespace gradus::compiler
