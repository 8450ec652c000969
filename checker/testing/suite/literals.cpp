#include "literals.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "gradus/output/escape.hpp"

namespace gradus::suite {

std::string codeString(std::string_view text) {
  // The start of a trigraph, the line breaks of Unicode, and the marks that reorder text.
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 13> kEscapes{{
      {"??", "?\\077"},
      {"\xC2\x85", "\\u0085"},
      {"\xE2\x80\xA8", "\\u2028"},
      {"\xE2\x80\xA9", "\\u2029"},
      {"\xE2\x80\xAA", "\\u202a"},
      {"\xE2\x80\xAB", "\\u202b"},
      {"\xE2\x80\xAC", "\\u202c"},
      {"\xE2\x80\xAD", "\\u202d"},
      {"\xE2\x80\xAE", "\\u202e"},
      {"\xE2\x81\xA6", "\\u2066"},
      {"\xE2\x81\xA7", "\\u2067"},
      {"\xE2\x81\xA8", "\\u2068"},
      {"\xE2\x81\xA9", "\\u2069"},
  }};
  std::string json = report::jsonString(text);
  if (json.find_first_of("?\xC2\xE2") == std::string::npos) return json;
  std::string literal;
  for (std::string_view rest = json; !rest.empty();) {
    const auto* escape = std::find_if(kEscapes.begin(), kEscapes.end(), [&](const auto& pair) {
      return rest.starts_with(pair.first);
    });
    literal += escape != kEscapes.end() ? escape->second : rest.substr(0, 1);
    rest.remove_prefix(escape != kEscapes.end() ? escape->first.size() : 1);
  }
  return literal;
}

void appendOutcomes(std::string& out, const checker::System& system,
                    const std::vector<Outcome>& outcomes, Brackets brackets,
                    std::string (*literal)(std::string_view)) {
  const auto appendItem = [&](std::string_view item) {
    if (out.back() != brackets.open) out += ", ";
    out += item;
  };
  const std::string open(1, brackets.open);
  out += open;
  for (const Outcome& outcome : outcomes) {
    appendItem(open + open);
    for (const std::string& name : system.names(system.view(outcome.state).common))
      appendItem(literal(name));
    out += brackets.close;
    appendItem(open);
    for (const checker::EventId event : outcome.outputs)
      appendItem(literal(system.program().nameOf(event)));
    out.append(2, brackets.close);
  }
  out += brackets.close;
}

}  // namespace gradus::suite
