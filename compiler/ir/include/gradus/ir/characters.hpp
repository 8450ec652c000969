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

/// Whether a name without quotes may start with it. After that, the digits 0 to 9 may come too.
bool isLetter(char32_t character);
bool isSpace(char32_t character);

}  // namespace gradus::ir
