#include "mermaid_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include "picture_text.hpp"

namespace gradus::exports {
namespace {

/// Mermaid reads HTML, Markdown, mathematics, icons and directives even inside quotes, so only
/// characters that can start none of them stay as they are.
bool isPlainInMermaid(std::string_view line, std::size_t at) {
  const auto inWord = [&](std::size_t i) {
    const auto byte = static_cast<unsigned char>(i < line.size() ? line[i] : '\0');
    return byte >= 0x80 || std::isalnum(byte) != 0;
  };
  if (line[at] == '_') return inWord(at - 1) && inWord(at + 1);
  if (line[at] == ' ') return at > 0 && !line.substr(0, at).ends_with("direction");
  const std::string_view before = line.substr(0, at);
  if (line[at] == '.')  // `1.` starts a list, and `www.` a link.
    return before.find_first_not_of("0123456789") != std::string_view::npos &&
           !before.ends_with("www");
  for (const std::string_view sign : {"+ ", "- ", "< ", "> ", "<= ", ">= "}) {
    if (line.substr(at).starts_with(sign)) return at > 1 && before.ends_with(' ');
  }
  return inWord(at) || std::string_view(",{}()=!/").find(line[at]) != std::string_view::npos;
}

/// Mermaid acts on these pairs even when they are written as entities. An invisible word joiner
/// between the two halves stops it.
bool splitsMermaidMarkup(std::string_view line, std::size_t at) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kPairs{
      {{"$", "$"}, {"\\", "n"}, {":", "fa-"}, {"\uFB02", "\u00B0"}, {"\u00B6", "\u00DF"}}};
  return std::any_of(kPairs.begin(), kPairs.end(), [&](const auto& pair) {
    return line.substr(0, at).ends_with(pair.first) && line.substr(at).starts_with(pair.second);
  });
}

}  // namespace

std::string mermaidText(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : fitLines(lines)) {
    if (!text.empty()) text += "<br>";
    for (std::size_t at = 0; at < line.size(); ++at) {
      if (splitsMermaidMarkup(line, at)) text += "#8288;";
      text += isPlainInMermaid(line, at) ? line.substr(at, 1) : fmt::format("#{};", int{line[at]});
    }
  }
  return text;
}

}  // namespace gradus::exports
