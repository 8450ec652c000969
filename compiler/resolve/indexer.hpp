// Builds the symbol index. Without an index to fill, it does nothing.
#pragma once

#include <array>
#include <vector>

#include "gradus/compiler/symbols.hpp"
#include "syntax/names.hpp"
#include "syntax/tree.hpp"

namespace gradus::compiler {

class Indexer {
 public:
  Indexer(SymbolIndex* index, const Names& names) : index_(index), names_(names) {}

  /// Records a declaration. `id` and `machine` are as in Symbol.
  void declare(SymbolKind kind, std::uint32_t id, const syntax::Name& name, const ir::Span& extent,
               ir::MachineId machine = ir::kNone) {
    if (index_ != nullptr) record(kind, id, name, &extent, machine);
  }
  /// Records a use. The first use of something undeclared, such as an event, makes its symbol.
  void mention(SymbolKind kind, std::uint32_t id, const syntax::Name& name,
               ir::MachineId machine = ir::kNone) {
    if (index_ != nullptr) record(kind, id, name, nullptr, machine);
  }
  void finish();

 private:
  void record(SymbolKind kind, std::uint32_t id, const syntax::Name& name, const ir::Span* extent,
              ir::MachineId machine);

  SymbolIndex* index_;
  const Names& names_;
  std::array<std::vector<SymbolId>, static_cast<std::size_t>(SymbolKind::Binder) + 1> byKind_;
  std::vector<std::vector<SymbolId>> verticesByMachine_;
};

}  // namespace gradus::compiler
