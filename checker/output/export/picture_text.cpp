#include "picture_text.hpp"

#include "gradus/ir/characters.hpp"
#include "gradus/output/escape.hpp"

namespace gradus::exports {

std::vector<std::string> fitLines(const std::vector<std::string>& lines) {
  constexpr std::size_t kLineBytes = 100;
  constexpr std::size_t kMostLines = 12;
  std::vector<std::string> fitted;
  for (const std::string& line : lines) {
    const std::string visible = report::escapeControls(line);
    for (std::string_view rest = visible; !rest.empty();) {
      if (fitted.size() == kMostLines) {
        fitted.back() += "...";
        return fitted;
      }
      std::size_t end = rest.size();
      if (end > kLineBytes) {
        const std::size_t space = rest.rfind(' ', kLineBytes);
        end = space != std::string_view::npos && space > kLineBytes / 2 ? space + 1 : kLineBytes;
        while (end < rest.size() && ir::continuesCharacter(rest[end])) --end;
      }
      fitted.emplace_back(rest.substr(0, end));
      rest.remove_prefix(end);
    }
  }
  return fitted;
}

}  // namespace gradus::exports
