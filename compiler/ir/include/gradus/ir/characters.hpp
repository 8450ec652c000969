// Characters: UTF-8, and the classes of them that the language knows.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace gradus::ir {

/// What `nextCharacter` gives for a byte that starts no valid sequence.
inline constexpr char32_t kNotACharacter = 0x110000;

/// The character at `offset`, which must be inside the text, and moves `offset` past it.
char32_t nextCharacter(std::string_view text, std::size_t& offset);
void appendCharacter(std::string& text, char32_t character);

/// Whether the byte is one of a character's, but not its first.
constexpr bool continuesCharacter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}
std::size_t characterCount(std::string_view text);
/// The text or, if it is longer, the whole characters in its first `maxBytes` and then `...`.
std::string cutShort(std::string_view text, std::size_t maxBytes);
/// The text without the bytes of `padding` at its two ends.
std::string_view trimmed(std::string_view text, std::string_view padding);

/// The NFC form, or the text itself if it is not UTF-8. Two names are equal when these forms are. A
/// model keeps each name as it was first spelled, so a table of its names needs this for its keys.
std::string normalized(std::string_view text);
/// Whether the two have the same NFC form.
bool sameName(std::string_view a, std::string_view b);

/// Whether a name without quotes may start with it. After that, the digits 0 to 9 may come too.
bool isLetter(char32_t character);
bool isSpace(char32_t character);

}  // namespace gradus::ir
