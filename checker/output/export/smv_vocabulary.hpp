// The names and the simplest expressions of an SMV export.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/ir/model.hpp"
#include "levels.hpp"

namespace gradus::exports {

/// `kind#name`. Each byte of the name that SMV does not allow becomes `#` and two hex digits.
std::string smvName(std::string_view kind, std::string_view name);

/// The terms joined by `|`, a line each if there are many; `FALSE` if there are none.
std::string smvAny(const std::vector<std::string>& terms);

/// Also collects the DEFINE section. No two names collide, and none is an SMV keyword: only a
/// vertex has a `$`, and every other name made from the user's text starts with its kind.
class SmvVocabulary {
 public:
  SmvVocabulary(const ir::Model& compiled, ir::MachineId top)
      : model(compiled), root(top), levels(compiled, top) {}

  [[nodiscard]] std::uint32_t levelCount() const {
    return static_cast<std::uint32_t>(levels.machines.size());
  }
  /// `Machine$vertex`
  [[nodiscard]] std::string value(ir::MachineId machine, ir::VertexId vertex) const;
  /// The state is at or inside the vertex.
  [[nodiscard]] std::string at(ir::MachineId machine, ir::VertexId vertex) const;
  /// The state has no vertex in the levels [begin, end), of which there must be some.
  std::string empty(std::uint32_t begin, std::uint32_t end) { return span(false, begin, end); }
  /// The step leaves the levels [begin, end) as they are.
  std::string kept(std::uint32_t begin, std::uint32_t end) { return span(true, begin, end); }

  void define(std::string_view name, std::string_view body);
  [[nodiscard]] const std::string& defines() const { return defines_; }

  const ir::Model& model;
  const ir::MachineId root;
  const Levels levels;

 private:
  std::string span(bool keep, std::uint32_t begin, std::uint32_t end);

  std::string defines_;
  std::set<std::string> spans_;
};

}  // namespace gradus::exports
