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
  For,  ///< After a spec's name.
  Machine,
  Member,  ///< The start of a declaration or transition in a machine.
  Target,
  Exit,  ///< Of the box `path[0]`.
  Clause,
  Event,
  Clock,
  Prop,
  Operand,
  Location,  ///< After `@` and `path`.
  VertexOf,  ///< After `@Machine::`, where the machine is `path[0]`.
};

struct Cursor {
  Expect expect = Expect::Nothing;
  /// The machine around the cursor, or that a spec is `for`.
  std::optional<std::string> machine;
  std::vector<std::string> path;
  /// The name that is being typed; empty at the cursor if there is none.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

Cursor cursorAt(std::string_view text, std::uint32_t offset);

}  // namespace gradus::lsp
