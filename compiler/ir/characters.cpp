#include "gradus/ir/characters.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>

namespace gradus::ir {
namespace {

struct CharacterRange {
  char32_t first;
  char32_t last;
};

// Both as in GradusLexer.g4.
constexpr auto kLetters = std::to_array<CharacterRange>(
    {{'A', 'Z'},         {'_', '_'},        {'a', 'z'},       {0xAA, 0xAA},     {0xB5, 0xB5},
     {0xBA, 0xBA},       {0xC0, 0xD6},      {0xD8, 0xF6},     {0xF8, 0x37D},    {0x37F, 0x61B},
     {0x61D, 0x167F},    {0x1681, 0x1FFF},  {0x200C, 0x200D}, {0x2071, 0x209F}, {0x2100, 0x214F},
     {0x2C00, 0x2DFF},   {0x3005, 0x3007},  {0x3021, 0x302F}, {0x3031, 0xD7FF}, {0xF900, 0xFDFF},
     {0xFE70, 0xFEFC},   {0xFF10, 0xFF19},  {0xFF21, 0xFF3A}, {0xFF41, 0xFF5A}, {0xFF66, 0xFFDC},
     {0x10000, 0x1EFFF}, {0x20000, 0x3FFFF}});
constexpr auto kSpaces = std::to_array<CharacterRange>({{'\t', '\r'},
                                                        {' ', ' '},
                                                        {0x85, 0x85},
                                                        {0xA0, 0xA0},
                                                        {0x1680, 0x1680},
                                                        {0x2000, 0x200B},
                                                        {0x2028, 0x2029},
                                                        {0x202F, 0x202F},
                                                        {0x205F, 0x2060},
                                                        {0x3000, 0x3000},
                                                        {0xFEFF, 0xFEFF}});

bool inRanges(std::span<const CharacterRange> ranges, char32_t character) {
  const auto range = std::partition_point(
      ranges.begin(), ranges.end(), [&](const CharacterRange& r) { return r.last < character; });
  return range != ranges.end() && range->first <= character;
}

/// Below U+0300, where the combining marks start, every text is its own NFC form.
bool isPlainlyNormal(std::string_view text) {
  return std::all_of(text.begin(), text.end(),
                     [](char byte) { return static_cast<unsigned char>(byte) < 0xCC; });
}

}  // namespace

char32_t nextCharacter(std::string_view text, std::size_t& offset) {
  const auto lead = static_cast<unsigned char>(text[offset++]);
  if (lead < 0x80) return lead;
  const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || text.size() - offset < more) return kNotACharacter;
  char32_t character = lead & (0x3FU >> more);
  for (std::size_t i = 0; i < more; ++i) {
    const auto byte = static_cast<unsigned char>(text[offset + i]);
    if ((byte & 0xC0U) != 0x80U) return kNotACharacter;
    character = character << 6U | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 4> kLeast = {0, 0x80, 0x800, 0x10000};
  const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < kLeast[more] || character >= kNotACharacter || surrogate) return kNotACharacter;
  offset += more;
  return character;
}

void appendCharacter(std::string& text, char32_t character) {
  constexpr std::array<char32_t, 4> kLeads = {0, 0xC0, 0xE0, 0xF0};
  unsigned more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads[more] | character >> (6 * more));
  while (more-- > 0) text += static_cast<char>(0x80U | (character >> (6 * more) & 0x3FU));
}

std::size_t characterCount(std::string_view text) {
  return text.size() -
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continuesCharacter));
}

std::string cutShort(std::string_view text, std::size_t maxBytes) {
  if (text.size() <= maxBytes) return std::string(text);
  while (maxBytes > 0 && continuesCharacter(text[maxBytes])) --maxBytes;
  return std::string(text.substr(0, maxBytes)) + "...";
}

std::string_view trimmed(std::string_view text, std::string_view padding) {
  text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
  return text.substr(0, text.find_last_not_of(padding) + 1);
}

std::string normalized(std::string_view text) {
  if (isPlainlyNormal(text)) return std::string(text);
  utf8proc_uint8_t* bytes = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                   static_cast<utf8proc_ssize_t>(text.size()), &bytes,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(bytes, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return size < 0 ? std::string(text) : std::string(bytes, bytes + size);
}

bool sameName(std::string_view a, std::string_view b) {
  return a == b || (!(isPlainlyNormal(a) && isPlainlyNormal(b)) && normalized(a) == normalized(b));
}

bool isLetter(char32_t character) { return inRanges(kLetters, character); }

bool isSpace(char32_t character) { return inRanges(kSpaces, character); }

}  // namespace gradus::ir
