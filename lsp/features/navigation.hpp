// Where the name at a position is declared and used.
#pragma once

#include "documents/project.hpp"
#include "features/edits.hpp"

namespace gradus::lsp {

/// Whether such a name needs quotes when it is spelled like a formula keyword.
bool standsInFormulas(compiler::SymbolKind kind);

/// Of a name, or the file of an import.
std::optional<Location> definitionAt(const Snapshot& snapshot, Position position);

enum class HighlightKind : std::uint8_t { Read = 2, Write = 3 };

struct Highlight {
  Range range;
  HighlightKind kind = HighlightKind::Read;
};

std::vector<Highlight> highlightsAt(const Snapshot& snapshot, Position position);

/// In every file of the project, open or not.
std::vector<Location> referencesAt(const Snapshot& snapshot, Position position,
                                   bool withDeclaration, const Project& project,
                                   const std::stop_token& stop);

std::optional<Range> renamableAt(const Snapshot& snapshot, Position position);

/// The new name may come with or without quotes. Throws a RequestError if it is no name or is
/// taken.
WorkspaceEdit renameAt(const Snapshot& snapshot, Position position, const std::string& newName,
                       const Project& project, const std::stop_token& stop);

}  // namespace gradus::lsp
