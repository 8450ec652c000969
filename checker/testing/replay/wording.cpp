#include "wording.hpp"

#include <fmt/format.h>

#include <utility>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::replay {

BadFile::BadFile(std::size_t line, std::string message, Names hints)
    : finding{.line = line, .message = std::move(message), .hints = std::move(hints)} {}

std::string excerptOf(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  return ir::cutShort(text, kLongest);
}

std::string printNames(const Names& names, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    // Of a long list, only the two ends.
    const bool isShown = i < kMostListed / 2 || i + kMostListed / 2 >= names.size();
    if (!isShown && i > kMostListed / 2) continue;
    if (i > 0) text += separator;
    text += isShown ? excerptOf(ir::printName(names[i]))
                    : fmt::format("<{} more>", names.size() - kMostListed);
  }
  return text;
}

void noteCut(Names& list, std::size_t total) {
  if (total > list.size()) list.push_back(fmt::format("and {} more", total - list.size()));
}

std::string describeBadTime(std::string_view text) {
  return fmt::format(
      "'{}' is not a time: expected a number such as 2.5, not below 0, with at most {} digits "
      "before the point and {} after it",
      excerptOf(text), checker::Time::kMaxWholeDigits, checker::Time::kMaxPlaces);
}

std::string describeBadJson(std::string_view error) {
  for (const std::string_view lead : {"] ", ": ", " - "}) {
    const std::size_t found = error.substr(0, 80).find(lead);
    if (found != std::string_view::npos) error.remove_prefix(found + lead.size());
  }
  return "this is not valid JSON: " + excerptOf(error);
}

}  // namespace gradus::replay
