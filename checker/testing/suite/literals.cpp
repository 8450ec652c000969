#include "literals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "gradus/base/sorted.hpp"
#include "gradus/ir/print.hpp"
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

std::string rangesOf(std::vector<std::uint32_t> numbers) {
  checker::sortUnique(numbers);
  std::string text;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    text += fmt::format("{}{}", first == 0 ? "" : " ", numbers[first]);
    if (last > first) text += fmt::format("-{}", numbers[last]);
  }
  return text;
}

std::string goalLiterals(const Call& call) {
  std::vector<std::string> literals;
  bool meetsAny = false;
  for (const std::vector<std::uint32_t>& goals : call.goals) {
    literals.push_back(codeString(rangesOf(goals)));
    meetsAny = meetsAny || !goals.empty();
  }
  return meetsAny ? fmt::format("{}", fmt::join(literals, ", ")) : "";
}

std::string textOf(const ir::Model& model, const checker::Binding& binding) {
  std::vector<std::string> items;
  items.reserve(binding.contents.size());
  for (const std::int64_t value : binding.contents) {
    items.push_back(ir::nameOfValue(model, binding.type, {value}));
  }
  return binding.isChannel ? fmt::format("[{}]", fmt::join(items, ", ")) : items.front();
}

OutcomeWriter::Parts OutcomeWriter::partsOf(const checker::System& system,
                                            const checker::State& state) {
  constexpr std::size_t kMostNames = 12;
  const checker::Program& program = system.program();
  checker::StateView view = system.view(state);
  Parts parts{.values = std::move(view.values)};
  for (const checker::Binding& binding : parts.values) valueNames_.insert(binding.name);
  checker::InstanceId instance = system.root();
  for (std::size_t depth = 0; depth < view.common.size(); ++depth) {
    const checker::VertexId vertex = view.common[depth];
    const auto name = [&] { return language_.literal(program.nameOf(instance, vertex)); };
    if (view.common.size() > kMostNames && depth + 2 < view.common.size()) {
      const auto [box, isNew] = boxIds_.try_emplace({instance, parts.box, vertex}, boxes_.size());
      if (isNew) boxes_.push_back({parts.box, name()});
      parts.box = box->second;
    } else {
      parts.state.push_back(name());
    }
    instance = program[instance].vertices[vertex].inner;
  }
  if (view.active.size() == 1) return parts;
  for (const checker::Place& place : view.active) {
    std::vector<std::string>& path = parts.active.emplace_back();
    for (const std::string& name : system.names(place)) path.push_back(language_.literal(name));
  }
  return parts;
}

std::string OutcomeWriter::write(const checker::System& system,
                                 const std::vector<Outcome>& outcomes) {
  std::vector<std::string> items;
  for (const Outcome& outcome : outcomes) {
    const auto [text, isNew] = texts_.try_emplace(outcome.at);
    if (isNew) text->second = language_.state(system.model(), partsOf(system, outcome.at->state));
    std::vector<std::string> outputs;
    outputs.reserve(outcome.outputs.size());
    for (const checker::EventId event : outcome.outputs) {
      outputs.push_back(language_.literal(system.program().nameOf(event)));
    }
    items.push_back(fmt::format("{0}{2}, {0}{3}{1}{4}{1}", language_.open, language_.close,
                                text->second.first, fmt::join(outputs, ", "), text->second.second));
  }
  return fmt::format("{}{}{}", language_.open, fmt::join(items, ", "), language_.close);
}

}  // namespace gradus::suite
