#include "features/navigation.hpp"

#include <algorithm>
#include <utility>

#include "documents/uri.hpp"
#include "documents/words.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"
#include "request_error.hpp"

namespace gradus::lsp {
namespace {

using compiler::Symbol;
using compiler::SymbolKind;

bool isValue(SymbolKind kind) {
  return kind == SymbolKind::Constant || kind == SymbolKind::Member ||
         kind == SymbolKind::Variable || kind == SymbolKind::Channel ||
         kind == SymbolKind::Parameter || kind == SymbolKind::Binder;
}

/// Whether some text sees both.
bool areSeenTogether(const Symbol& a, const Symbol& b) {
  if (a.kind == SymbolKind::Binder && b.kind == SymbolKind::Binder) {
    return a.extent.contains(b.span) || b.extent.contains(a.span);
  }
  return a.machine == b.machine || a.machine == ir::kNone || b.machine == ir::kNone;
}

/// Whether the two may not have the same name.
bool shareScope(const Symbol& a, const Symbol& b) {
  if (standsInFormulas(a.kind) && standsInFormulas(b.kind)) return areSeenTogether(a, b);
  // In a guard, a clock would take the place of a value with its name.
  const bool clockMeetsValue = (a.kind == SymbolKind::Clock && isValue(b.kind)) ||
                               (b.kind == SymbolKind::Clock && isValue(a.kind));
  if (a.kind != b.kind && !clockMeetsValue) return false;
  return a.kind == SymbolKind::Spec ? a.span.file == b.span.file : areSeenTogether(a, b);
}

/// The occurrences of one symbol, as one compilation sees them.
struct Usage {
  struct Mention {
    Location location;
    bool declares = false;
  };

  std::map<std::pair<std::string, std::uint32_t>, Mention> mentions;  ///< By file and offset.
  std::optional<Location> rival;  ///< A symbol in its scope that has the new name.

  [[nodiscard]] bool overlaps(const Usage& other) const {
    return std::any_of(mentions.begin(), mentions.end(),
                       [&](const auto& mention) { return other.mentions.contains(mention.first); });
  }
};

/// Those of every symbol of the same kind and name as `wanted`.
std::map<compiler::SymbolId, Usage> usagesIn(const Snapshot& snapshot, const Symbol& wanted,
                                             const std::optional<std::string>& newName) {
  const auto& symbols = snapshot.index().symbols;
  std::map<compiler::SymbolId, Usage> usages;
  for (const compiler::Occurrence& use : snapshot.index().occurrences) {
    if (use.symbol == ir::kNone) continue;
    if (symbols[use.symbol].kind != wanted.kind ||
        !ir::sameName(symbols[use.symbol].name, wanted.name))
      continue;
    usages[use.symbol].mentions[{snapshot.identity(use.span.file), use.span.begin}] = {
        snapshot.location(use.span), use.declares};
  }
  for (const Symbol& other : symbols) {
    if (!newName || !ir::sameName(other.name, *newName) || ir::sameName(other.name, wanted.name))
      continue;
    for (auto& [id, usage] : usages) {
      if (shareScope(symbols[id], other)) usage.rival = snapshot.location(other.span);
    }
  }
  return usages;
}

/// Files see the same symbol if they agree on one of its occurrences, as two files that import a
/// third do. Namesakes in files that have nothing in common stay apart.
Usage usageInProject(const Snapshot& snapshot, compiler::SymbolId id,
                     const std::optional<std::string>& newName, const Project& project,
                     const std::stop_token& stop) {
  const Symbol& symbol = snapshot.index().symbols[id];
  Usage all = std::move(usagesIn(snapshot, symbol, newName)[id]);
  std::vector<Usage> namesakes;
  for (const std::string& path : project.paths(stop)) {
    if (stop.stop_requested()) break;
    if (project.sources.disk->identity(path) == snapshot.identity(0)) continue;
    for (auto& entry : usagesIn(Snapshot(project.sources, path, stop), symbol, newName)) {
      namesakes.push_back(std::move(entry.second));
    }
  }
  for (bool grew = true; grew;) {
    grew = false;
    for (Usage& usage : namesakes) {
      if (!usage.overlaps(all)) continue;
      all.mentions.merge(std::exchange(usage.mentions, {}));
      if (!all.rival) all.rival = usage.rival;
      grew = true;
    }
  }
  return all;
}

std::string nameTypedAs(const std::string& typed) {
  const Words words(typed);
  const bool isToken = words.size() == 1 && words.isName(0);
  std::string name = isToken && words[0].starts_with('"') ? nameSpelledBy(words[0]) : typed;
  const auto isControl = [](unsigned char c) { return c < ' '; };
  if (name.empty() || std::any_of(name.begin(), name.end(), isControl)) {
    throw RequestError(ErrorCode::RequestFailed, "A name is some text on one line.");
  }
  return name;
}

}  // namespace

bool standsInFormulas(SymbolKind kind) {
  return kind == SymbolKind::Prop || kind == SymbolKind::Define || isValue(kind);
}

std::optional<Location> definitionAt(const Snapshot& snapshot, Position position) {
  if (const compiler::Occurrence* name = snapshot.occurrenceAt(position)) {
    return snapshot.location(snapshot.index().symbols[name->symbol].span);
  }
  const std::uint32_t offset = offsetOf(snapshot.main(), position);
  for (const compiler::Import& import : snapshot.compilation().imports) {
    if (import.file != ir::kNone && import.span.contains({0, offset, offset})) {
      return Location{snapshot.uri(import.file), {}};
    }
  }
  return std::nullopt;
}

std::vector<Highlight> highlightsAt(const Snapshot& snapshot, Position position) {
  const compiler::Occurrence* name = snapshot.occurrenceAt(position);
  if (name == nullptr) return {};
  std::vector<Highlight> highlights;
  for (const compiler::Occurrence& use : snapshot.index().occurrences) {
    if (use.span.file != 0 || use.symbol != name->symbol) continue;
    highlights.push_back(
        {snapshot.range(use.span), use.declares ? HighlightKind::Write : HighlightKind::Read});
  }
  return highlights;
}

std::vector<Location> referencesAt(const Snapshot& snapshot, Position position,
                                   bool withDeclaration, const Project& project,
                                   const std::stop_token& stop) {
  const compiler::Occurrence* name = snapshot.occurrenceAt(position);
  if (name == nullptr) return {};
  const Usage usage = usageInProject(snapshot, name->symbol, std::nullopt, project, stop);
  std::vector<Location> locations;
  for (const auto& [place, mention] : usage.mentions) {
    if (withDeclaration || !mention.declares) locations.push_back(mention.location);
  }
  return locations;
}

std::optional<Range> renamableAt(const Snapshot& snapshot, Position position) {
  const compiler::Occurrence* name = snapshot.occurrenceAt(position);
  if (name == nullptr) return std::nullopt;
  return snapshot.range(name->span);
}

WorkspaceEdit renameAt(const Snapshot& snapshot, Position position, const std::string& newName,
                       const Project& project, const std::stop_token& stop) {
  const compiler::Occurrence* old = snapshot.occurrenceAt(position);
  if (old == nullptr) throw RequestError(ErrorCode::RequestFailed, "There is no name here.");
  const std::string name = nameTypedAs(newName);
  const Usage usage = usageInProject(snapshot, old->symbol, name, project, stop);
  if (usage.rival) {
    throw RequestError(ErrorCode::RequestFailed,
                       "'" + name + "' is taken, at " + baseName(pathOfUri(usage.rival->uri)) +
                           ":" + std::to_string(usage.rival->range.start.line + 1) + ".");
  }
  const std::string spelling = standsInFormulas(snapshot.index().symbols[old->symbol].kind)
                                   ? ir::printPropName(name)
                                   : ir::printName(name);
  WorkspaceEdit edit;
  for (const auto& [place, mention] : usage.mentions) {
    edit.changes[mention.location.uri].push_back({mention.location.range, spelling});
  }
  return edit;
}

}  // namespace gradus::lsp
