#include "levels.hpp"

#include <algorithm>
#include <utility>

namespace gradus::exports {

std::vector<std::vector<std::uint32_t>> sortIntoLevels(
    const std::vector<std::vector<std::uint32_t>>& below, std::uint32_t root) {
  std::vector<std::size_t> users(below.size());
  for (std::vector<std::uint32_t> pending{root}; !pending.empty();) {
    const std::uint32_t outer = pending.back();
    pending.pop_back();
    for (const std::uint32_t inner : below[outer]) {
      if (users[inner]++ == 0) pending.push_back(inner);
    }
  }
  std::vector<std::vector<std::uint32_t>> levels;
  for (std::vector<std::uint32_t> level{root}; !level.empty();) {
    std::vector<std::uint32_t> next;
    for (const std::uint32_t outer : level) {
      for (const std::uint32_t inner : below[outer]) {
        if (--users[inner] == 0) next.push_back(inner);
      }
    }
    std::sort(next.begin(), next.end());
    levels.push_back(std::exchange(level, std::move(next)));
  }
  return levels;
}

}  // namespace gradus::exports
