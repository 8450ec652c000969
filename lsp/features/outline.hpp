// The declarations of a document, and of the whole project.
#pragma once

#include "documents/project.hpp"

namespace gradus::lsp {

/// The protocol's SymbolKind that stands for each of our things.
enum class OutlineKind : std::uint8_t {
  Machine = 5,
  Variable = 7,
  Enum = 10,
  Spec = 12,
  Clock = 13,
  Constant = 14,  ///< A define and a parameter too.
  Prop = 17,
  Channel = 18,
  Node = 22,  ///< A member of an enum too.
  Box = 23,
  Event = 24,
};

struct DocumentSymbol {
  std::string name;
  OutlineKind kind = OutlineKind::Machine;
  Range range;
  Range selectionRange;
  std::vector<DocumentSymbol> children;
};

struct SymbolInformation {
  std::string name;
  OutlineKind kind = OutlineKind::Machine;
  Location location;
  std::optional<std::string> containerName;
};

OutlineKind outlineKindOf(const ir::Model& model, const compiler::Symbol& symbol);

std::vector<DocumentSymbol> outlineOf(const Snapshot& snapshot);
/// The same as a flat list, of those that match.
std::vector<SymbolInformation> symbolsOf(const Snapshot& snapshot, std::string_view query = {});
std::vector<SymbolInformation> searchSymbols(const Project& project, std::string_view query,
                                             const std::stop_token& stop);

/// Whether the query's characters occur in the name in their order, in either ASCII case.
bool matchesQuery(std::string_view name, std::string_view query);

}  // namespace gradus::lsp
