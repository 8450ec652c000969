// Every declaration and reference with its place, for editors. It is filled despite errors.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::compiler {

using SymbolId = std::uint32_t;

enum class SymbolKind : std::uint8_t {
  Machine,
  Vertex,
  Prop,
  Event,
  Clock,
  Define,
  Spec,
  Enum,
  Constant,
  Member,  ///< Of an enum. Its id is a ConstantId.
  Variable,
  Channel,  ///< Its id is a VariableId.
  Parameter,
  Binder,  ///< Its extent is the text in which it is bound.
};

struct Symbol {
  SymbolKind kind = SymbolKind::Machine;
  std::string name;
  std::uint32_t id = ir::kNone;       ///< Its index in the model's table of that kind.
  ir::MachineId machine = ir::kNone;  ///< The machine that declares it, if one does.
  ir::Span span;    ///< The declaring name; the first mention if nothing declares it.
  ir::Span extent;  ///< The whole declaration, around `span`.
};

/// A name in the text, quotes included.
struct Occurrence {
  ir::Span span;
  SymbolId symbol = ir::kNone;
  bool declares = false;
};

struct Import {
  ir::Span span;     ///< The quoted path.
  std::string path;  ///< As asked of the provider, also if it could not be read.
  ir::FileId file = ir::kNone;
};

struct SymbolIndex {
  std::vector<Symbol> symbols;
  std::vector<Occurrence> occurrences;  ///< Ordered by file, then by offset.
};

}  // namespace gradus::compiler
