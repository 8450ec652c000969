// Small tools for the readers.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::importer {

struct Line {
  std::size_t number = 0;  ///< In the file, from 1.
  std::string_view text;   ///< Without its ending.
};
using Lines = std::span<const Line>;

/// Lines end at LF, CRLF or a lone CR.
std::vector<Line> splitLines(std::string_view text);

/// Without spaces, tabs and no-break spaces at its ends.
std::string_view stripped(std::string_view text);
/// With one space for each run of white space and control characters, and none at its ends.
std::string oneLine(std::string_view text);
/// The start of a text on one line, for a message.
std::string excerpt(std::string_view text);

/// A letter, a digit, `_`, or a byte of a character beyond ASCII.
bool isWordByte(char c);
bool isWord(std::string_view text);

/// Each takes something from the start of a text, with the blanks after it, if it is there.
bool take(std::string_view& text, std::string_view start);
/// In any case, and not if a word goes on after it.
bool takeKeyword(std::string_view& text, std::string_view keyword);
/// Empty if there is none.
std::string_view takeWord(std::string_view& text);

}  // namespace gradus::importer
