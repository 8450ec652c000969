#include "features/outline.hpp"

#include <cctype>
#include <utility>

#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxFoundSymbols = 2000;

/// Those of the main file, in source order.
std::vector<const compiler::Symbol*> declaredSymbols(const Snapshot& snapshot) {
  std::vector<const compiler::Symbol*> symbols;
  for (const compiler::Occurrence& occurrence : snapshot.index().occurrences) {
    if (occurrence.span.file != 0 || !occurrence.declares) continue;
    const compiler::Symbol& symbol = snapshot.index().symbols[occurrence.symbol];
    if (symbol.kind == compiler::SymbolKind::Binder) continue;
    if (symbol.span == occurrence.span) symbols.push_back(&symbol);
  }
  return symbols;
}

/// Editors refuse a symbol with a blank name.
std::string shownName(const std::string& name) {
  return name.find_first_not_of(" \t") == std::string::npos ? ir::printName(name) : name;
}

}  // namespace

OutlineKind outlineKindOf(const ir::Model& model, const compiler::Symbol& symbol) {
  switch (symbol.kind) {
    case compiler::SymbolKind::Machine:
      return OutlineKind::Machine;
    case compiler::SymbolKind::Prop:
      return OutlineKind::Prop;
    case compiler::SymbolKind::Event:
      return OutlineKind::Event;
    case compiler::SymbolKind::Clock:
      return OutlineKind::Clock;
    case compiler::SymbolKind::Define:
    case compiler::SymbolKind::Constant:
    case compiler::SymbolKind::Parameter:
    case compiler::SymbolKind::Binder:
      return OutlineKind::Constant;
    case compiler::SymbolKind::Enum:
      return OutlineKind::Enum;
    case compiler::SymbolKind::Member:
      return OutlineKind::Node;
    case compiler::SymbolKind::Variable:
      return OutlineKind::Variable;
    case compiler::SymbolKind::Channel:
      return OutlineKind::Channel;
    case compiler::SymbolKind::Spec:
      return OutlineKind::Spec;
    case compiler::SymbolKind::Vertex:
      break;
  }
  const bool isBox =
      symbol.id != ir::kNone && model.machines[symbol.machine].vertices[symbol.id].isBox();
  return isBox ? OutlineKind::Box : OutlineKind::Node;
}

std::vector<DocumentSymbol> outlineOf(const Snapshot& snapshot) {
  std::vector<DocumentSymbol> outline;
  for (const compiler::Symbol* symbol : declaredSymbols(snapshot)) {
    const ir::Span& extent = symbol->extent.contains(symbol->span) ? symbol->extent : symbol->span;
    DocumentSymbol item{shownName(symbol->name), outlineKindOf(snapshot.model(), *symbol),
                        snapshot.range(extent), snapshot.range(symbol->span)};
    const bool isInside =
        !outline.empty() &&
        (outline.back().kind == OutlineKind::Machine || outline.back().kind == OutlineKind::Enum) &&
        item.range.end <= outline.back().range.end;
    (isInside ? outline.back().children : outline).push_back(std::move(item));
  }
  return outline;
}

std::vector<SymbolInformation> symbolsOf(const Snapshot& snapshot, std::string_view query) {
  std::vector<SymbolInformation> found;
  for (const compiler::Symbol* symbol : declaredSymbols(snapshot)) {
    if (!matchesQuery(symbol->name, query)) continue;
    found.push_back({shownName(symbol->name), outlineKindOf(snapshot.model(), *symbol),
                     snapshot.location(symbol->span)});
    if (symbol->machine != ir::kNone) {
      found.back().containerName = snapshot.model().machines[symbol->machine].name;
    }
  }
  return found;
}

std::vector<SymbolInformation> searchSymbols(const Project& project, std::string_view query,
                                             const std::stop_token& stop) {
  std::vector<SymbolInformation> found;
  for (const std::string& path : project.paths(stop)) {
    if (stop.stop_requested()) break;
    for (SymbolInformation& symbol : symbolsOf(Snapshot(project.sources, path, stop), query)) {
      if (found.size() == kMaxFoundSymbols) return found;
      found.push_back(std::move(symbol));
    }
  }
  return found;
}

bool matchesQuery(std::string_view name, std::string_view query) {
  const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  for (const char c : name) {
    if (!query.empty() && lower(c) == lower(query.front())) query.remove_prefix(1);
  }
  return query.empty();
}

}  // namespace gradus::lsp
