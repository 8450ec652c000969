// What may be written at the cursor, judged from the tokens before it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::lsp {

enum class Expect : std::uint8_t {
  Nothing,
  Declaration,
  Machine,
  Member,  ///< The start of a declaration or transition in a machine.
  Region,  ///< The start of a declaration in a parallel machine.
  Vertex,  ///< A target, or the vertex of an action, within the boxes `path`.
  Exit,    ///< What a source goes on with, after the boxes `path`.
  Clause,
  Effect,  ///< The next clause of an action.
  Event,
  Clock,
  Prop,
  Type,
  Value,
  Guard,
  Variable,  ///< One to assign.
  Channel,
  Own,      ///< In a formula: a variable, clock or box of the copy at `path`.
  Keyword,  ///< Only `keyword`.
  ImportPath,
  Operand,
  Location,  ///< After `@` and `path`.
  VertexOf,  ///< After `@Machine::`, where the machine is `path[0]`.
};

struct Cursor {
  Expect expect = Expect::Nothing;
  /// The machine around the cursor, or that a spec is `for`.
  std::optional<std::string> machine;
  std::vector<std::string> path;  ///< Without the indexes of regions.
  const char* keyword = "";
  std::vector<std::string> bound;  ///< The names that `for`, `forall` and the like have bound.
  bool isTimed = false;            ///< In a timed spec.
  /// The name that is being typed; empty at the cursor if there is none.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

Cursor cursorAt(std::string_view text, std::uint32_t offset);

}  // namespace gradus::lsp
