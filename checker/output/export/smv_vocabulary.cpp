#include "smv_vocabulary.hpp"

#include <fmt/format.h>

#include <bit>
#include <cctype>

namespace gradus::exports {
namespace {

std::string escapeSmv(std::string_view name) {
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte == '_' || (byte < 0x80 && std::isalnum(byte) != 0)) {
      text += c;
    } else {
      text += fmt::format("#{:02X}", byte);
    }
  }
  return text;
}

}  // namespace

std::string smvName(std::string_view kind, std::string_view name) {
  return fmt::format("{}#{}", kind, escapeSmv(name));
}

std::string smvAny(const std::vector<std::string>& terms) {
  if (terms.empty()) return "FALSE";
  return fmt::to_string(fmt::join(terms, terms.size() > 2 ? "\n    | " : " | "));
}

std::string SmvVocabulary::value(ir::MachineId machine, ir::VertexId vertex) const {
  const std::string owner = escapeSmv(model.machines[machine].name);
  const bool startsWell = !owner.empty() && std::isalpha(owner[0]) != 0;
  return fmt::format("{}{}${}", startsWell ? "" : "_", owner,
                     escapeSmv(model.machines[machine].vertices[vertex].name));
}

std::string SmvVocabulary::at(ir::MachineId machine, ir::VertexId vertex) const {
  if (levels.of[machine] == ir::kNone) return "FALSE";
  return fmt::format("level{} = {}", levels.of[machine], value(machine, vertex));
}

void SmvVocabulary::define(std::string_view name, std::string_view body) {
  defines_ += fmt::format("  {} := {};\n", name, body);
}

// A span is cut where its levels' highest differing bit changes, so spans share their halves, and
// each adds only logarithmically many defines and calls.
std::string SmvVocabulary::span(bool keep, std::uint32_t begin, std::uint32_t end) {
  const std::uint32_t last = end - 1;
  if (begin == last) {
    return keep ? fmt::format("next(level{0}) = level{0}", last)
                : fmt::format("level{} = none", last);
  }
  std::string name = fmt::format("{}#{}#{}", keep ? "kept" : "empty", begin, last);
  if (spans_.insert(name).second) {
    const std::uint32_t middle = last & ~(std::bit_floor(begin ^ last) - 1);
    const std::string front = span(keep, begin, middle);
    define(name, front + " & " + span(keep, middle, end));
  }
  return name;
}

}  // namespace gradus::exports
