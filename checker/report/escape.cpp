#include "gradus/report/escape.hpp"

#include <fmt/format.h>

namespace gradus::report {
namespace {

constexpr std::string_view kReplacement = "\xEF\xBF\xBD";

struct CodePoint {
  char32_t value = 0;
  std::size_t bytes = 0;  ///< 0 if the text does not start with valid UTF-8.
};

CodePoint firstCodePoint(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) return {};
  char32_t value = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80U) return {};
    value = (value << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  const bool overlong = (bytes == 3 && value < 0x800) || (bytes == 4 && value < 0x10000);
  const bool surrogate = value >= 0xD800 && value <= 0xDFFF;
  return overlong || surrogate || value > 0x10FFFF ? CodePoint() : CodePoint{value, bytes};
}

/// Appends the text, with `escape(c)` in place of each code point for which `special(c)`.
template <class Special, class Escape>
void appendEscaped(std::string& out, std::string_view text, Special special, Escape escape) {
  std::size_t plain = 0;
  while (plain < text.size()) {
    const CodePoint point = firstCodePoint(text.substr(plain));
    if (point.bytes != 0 && !special(point.value)) {
      plain += point.bytes;
      continue;
    }
    out += text.substr(0, plain);
    out += point.bytes == 0 ? std::string(kReplacement) : escape(point.value);
    text.remove_prefix(plain + (point.bytes == 0 ? 1 : point.bytes));
    plain = 0;
  }
  out += text;
}

}  // namespace

void appendJsonString(std::string& out, std::string_view text) {
  out += '"';
  appendEscaped(
      out, text, [](char32_t c) { return c < 0x20 || c == '"' || c == '\\'; },
      [](char32_t c) {
        if (c == '\n') return std::string("\\n");
        return c < 0x20 ? fmt::format("\\u{:04x}", unsigned{c})
                        : std::string{'\\', static_cast<char>(c)};
      });
  out += '"';
}

std::string jsonString(std::string_view text) {
  std::string out;
  appendJsonString(out, text);
  return out;
}

std::string escapeMarkup(std::string_view text) {
  std::string out;
  appendEscaped(
      out, text,
      [](char32_t c) {
        return (c < 0x20 && c != '\n' && c != '\t') || c == '<' || c == '>' || c == '&' ||
               c == '"' || c == 0xFFFE || c == 0xFFFF;
      },
      [](char32_t c) -> std::string {
        if (c == '<') return "&lt;";
        if (c == '>') return "&gt;";
        if (c == '&') return "&amp;";
        return std::string(c == '"' ? "&quot;" : kReplacement);
      });
  return out;
}

std::string escapeControls(std::string_view text) {
  std::string out;
  appendEscaped(
      out, text, [](char32_t c) { return c < 0x20 || (c >= 0x7F && c < 0xA0); },
      [](char32_t c) { return fmt::format("\\x{:02x}", unsigned{c}); });
  return out;
}

}  // namespace gradus::report
