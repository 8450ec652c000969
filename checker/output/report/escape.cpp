#include "gradus/output/escape.hpp"

#include <fmt/format.h>

#include <cctype>

#include "gradus/ir/characters.hpp"

namespace gradus::report {
namespace {

constexpr std::string_view kReplacement = "\xEF\xBF\xBD";

/// Appends the text, with `escape(c)` in place of each code point for which `special(c)`.
template <class Special, class Escape>
void appendEscaped(std::string& out, std::string_view text, Special special, Escape escape) {
  std::size_t copied = 0;
  for (std::size_t next = 0; next < text.size();) {
    const std::size_t start = next;
    char32_t character = static_cast<unsigned char>(text[start]);
    if (character < 0x80) {
      ++next;
    } else {
      character = ir::nextCharacter(text, next);
    }
    if (character != ir::kNotACharacter && !special(character)) continue;
    out += text.substr(copied, start - copied);
    out += character == ir::kNotACharacter ? std::string(kReplacement) : escape(character);
    copied = next;
  }
  out += text.substr(copied);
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

std::string escapeUriPath(std::string_view path) {
  std::string uri;
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != uri.npos;
    uri += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

}  // namespace gradus::report
