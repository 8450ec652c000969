// Unicode can write `é` as one character, or as `e` and a combining accent. Both look the same.
#pragma once

#include <string>
#include <string_view>

namespace gradus::compiler {

/// The text with each letter and its accents as one character, for Latin, modern Greek, Cyrillic,
/// kana and Hangul.
std::string composeAccents(std::string_view text);

}  // namespace gradus::compiler
