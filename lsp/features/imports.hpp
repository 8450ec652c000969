// The paths of imports: which can be written, and how they follow a file that is renamed.
#pragma once

#include <string>
#include <vector>

#include "documents/project.hpp"
#include "features/edits.hpp"

namespace gradus::lsp {

/// The other models of the project, relative to the file.
std::vector<std::string> importablePaths(const Snapshot& snapshot, const Project& project,
                                         const std::stop_token& stop);

/// As an import spells it.
std::string quotedPath(const std::string& path);

/// Of a file or a folder.
struct FileRename {
  std::string oldUri;
  std::string newUri;
};

/// What keeps every import of the project right. It is to be applied before the files move.
WorkspaceEdit followRenames(const std::vector<FileRename>& renames, const Project& project,
                            const std::stop_token& stop);

}  // namespace gradus::lsp
