#include "diagnostics/suggestion.hpp"

#include <algorithm>
#include <array>

namespace gradus::compiler {
namespace {

constexpr std::size_t kLongestCompared = 64;

bool sameLetter(char a, char b) {
  const auto lower = [](char byte) {
    return byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte;
  };
  return lower(a) == lower(b);
}

/// Insertions, deletions, changes and swaps of neighbours, with case ignored. It gives up, with
/// `cap`, once it cannot be below that.
std::size_t editDistance(std::string_view a, std::string_view b, std::size_t cap) {
  std::array<std::array<std::size_t, kLongestCompared + 1>, 3> rows;
  for (std::size_t j = 0; j <= b.size(); ++j) rows[0][j] = j;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    std::size_t least = row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = above[j - 1] + (sameLetter(a[i - 1], b[j - 1]) ? 0 : 1);
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, change});
      if (i > 1 && j > 1 && sameLetter(a[i - 1], b[j - 2]) && sameLetter(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 1);
      }
      least = std::min(least, row[j]);
    }
    if (least >= cap) return cap;
  }
  return rows[a.size() % 3][b.size()];
}

}  // namespace

bool equalIgnoringCase(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), sameLetter);
}

Suggestion::Suggestion(std::string_view word)
    : word_(word),
      toBeat_(word.size() < 2 ? 1 : std::clamp<std::size_t>(word.size() / 3, 1, 3) + 1) {}

void Suggestion::consider(std::string_view candidate) {
  const std::size_t longer = std::max(word_.size(), candidate.size());
  const std::size_t shorter = std::min(word_.size(), candidate.size());
  if (longer > kLongestCompared || longer - shorter >= toBeat_ || candidate == word_) return;
  if (const std::size_t distance = editDistance(word_, candidate, toBeat_); distance < toBeat_) {
    toBeat_ = distance;
    best_ = candidate;
  }
}

}  // namespace gradus::compiler
