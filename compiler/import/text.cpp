#include "text.hpp"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

#include "gradus/ir/characters.hpp"

namespace gradus::importer {

std::vector<Line> splitLines(std::string_view text) {
  std::vector<Line> lines;
  while (!text.empty()) {
    const auto length = static_cast<std::size_t>(
        std::find_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; }) -
        text.begin());
    lines.push_back({lines.size() + 1, text.substr(0, length)});
    text.remove_prefix(length);
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  }
  return lines;
}

std::string_view stripped(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    while (text.starts_with(' ') || text.starts_with('\t')) text.remove_prefix(1);
    while (text.ends_with(' ') || text.ends_with('\t')) text.remove_suffix(1);
    if (text.starts_with(kNoBreakSpace)) text.remove_prefix(2);
    if (text.ends_with(kNoBreakSpace)) text.remove_suffix(2);
  }
  return text;
}

std::string oneLine(std::string_view text) {
  std::string line;
  bool isSpaceDue = false;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t c = ir::nextCharacter(text, offset);
    if (c <= ' ' || (c >= 0x7F && (c <= 0xA0 || c == ir::kNotACharacter || ir::isSpace(c)))) {
      isSpaceDue = !line.empty();
      continue;
    }
    if (isSpaceDue) line += ' ';
    isSpaceDue = false;
    ir::appendCharacter(line, c);
  }
  return line;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  return ir::cutShort(oneLine(text), kLongest);
}

bool isWordByte(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

bool isWord(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), isWordByte);
}

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text = stripped(text.substr(start.size()));
  return true;
}

bool takeKeyword(std::string_view& text, std::string_view keyword) {
  // The test of the first letter spares most calls the cost of a locale.
  if (text.size() < keyword.size() || (text[0] | ' ') != (keyword[0] | ' ') ||
      (text.size() > keyword.size() && isWordByte(text[keyword.size()])) ||
      !boost::istarts_with(text, keyword)) {
    return false;
  }
  text = stripped(text.substr(keyword.size()));
  return true;
}

std::string_view takeWord(std::string_view& text) {
  const std::string_view word =
      text.substr(0, static_cast<std::size_t>(
                         std::find_if_not(text.begin(), text.end(), isWordByte) - text.begin()));
  take(text, word);
  return word;
}

}  // namespace gradus::importer
