// Pieces of replay's messages, and the error of a file that cannot be read.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/testing/replay.hpp"

namespace gradus::replay {

using Names = std::vector<std::string>;

/// The longest list in a message.
inline constexpr std::size_t kMostListed = 20;

/// Thrown by the readers, and caught by `replay`.
struct BadFile {
  Finding finding;

  BadFile(std::size_t line, std::string message, Names hints = {});
};

/// The start of a text, for a message.
std::string excerptOf(std::string_view text);
/// Names as the language spells them, with a separator between them.
std::string printNames(const Names& names, std::string_view separator);
/// Ends a list with how many of `total` it leaves out, if any.
void noteCut(Names& list, std::size_t total);
/// Why Time::parse refuses a text.
std::string describeBadTime(std::string_view text);
/// From the `what()` of the JSON library's parse error.
std::string describeBadJson(std::string_view error);

}  // namespace gradus::replay
