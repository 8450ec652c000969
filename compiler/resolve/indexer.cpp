#include "resolve/indexer.hpp"

#include <algorithm>
#include <tuple>

namespace gradus::compiler {

void Indexer::record(SymbolKind kind, std::uint32_t id, const syntax::Name& name,
                     const ir::Span* extent, ir::MachineId machine) {
  if (id == ir::kNone || name.id == ir::kNone) return;
  const bool isVertex = kind == SymbolKind::Vertex;
  if (isVertex && verticesByMachine_.size() <= machine) verticesByMachine_.resize(machine + 1);
  auto& symbols = isVertex ? verticesByMachine_[machine] : byKind_[static_cast<std::size_t>(kind)];
  if (symbols.size() <= id) symbols.resize(id + 1, ir::kNone);
  if (symbols[id] == ir::kNone) {
    symbols[id] = static_cast<SymbolId>(index_->symbols.size());
    index_->symbols.push_back({kind, std::string(names_[name.id]), id, machine, name.span,
                               extent != nullptr ? *extent : name.span});
  }
  index_->occurrences.push_back({name.span, symbols[id], extent != nullptr});
}

void Indexer::finish() {
  if (index_ == nullptr) return;
  auto& all = index_->occurrences;
  std::stable_sort(all.begin(), all.end(), [](const Occurrence& a, const Occurrence& b) {
    return std::tie(a.span.file, a.span.begin) < std::tie(b.span.file, b.span.begin);
  });
  // A path in a define is resolved once for each root. The first stands.
  const auto samePlace = [](const Occurrence& a, const Occurrence& b) { return a.span == b.span; };
  all.erase(std::unique(all.begin(), all.end(), samePlace), all.end());
}

}  // namespace gradus::compiler
