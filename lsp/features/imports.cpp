#include "features/imports.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "documents/uri.hpp"
#include "documents/words.hpp"
#include "gradus/compiler/encoding.hpp"

namespace gradus::lsp {
namespace {

using FilePath = std::filesystem::path;

FilePath afterRenames(const FilePath& path, const std::vector<FileRename>& renames) {
  const std::string text = path.generic_string();
  for (const FileRename& rename : renames) {
    std::string old = pathOfUri(rename.oldUri);
    if (old.ends_with('/')) old.pop_back();
    if (text != old && !text.starts_with(old + '/')) continue;
    return FilePath(pathOfUri(rename.newUri) + text.substr(old.size())).lexically_normal();
  }
  return path;
}

/// Its file is null if it cannot be read.
Buffer bufferAt(const std::string& path, const Sources& sources) {
  const auto open = sources.buffers.find(sources.disk->identity(path));
  if (open != sources.buffers.end()) return open->second;
  std::optional<std::string> text = sources.disk->read(path).bytes;
  if (text) text = compiler::decode(std::move(*text)).text;
  if (!text) return {};
  return {uriOfPath(path), std::make_shared<const ir::SourceFile>(path, std::move(*text))};
}

}  // namespace

std::vector<std::string> importablePaths(const Snapshot& snapshot, const Project& project,
                                         const std::stop_token& stop) {
  const FilePath folder = FilePath(snapshot.main().path()).parent_path();
  if (!folder.is_absolute()) return {};
  Project searched = project;
  if (searched.folders.empty()) searched.folders.insert(folder.generic_string());
  std::vector<std::string> paths;
  for (const std::string& path : searched.paths(stop)) {
    if (project.sources.disk->identity(path) == snapshot.identity(0)) continue;
    std::string relative = FilePath(path).lexically_relative(folder).generic_string();
    if (!relative.empty()) paths.push_back(std::move(relative));
  }
  // The nearest come first, since a long list is cut.
  std::stable_partition(paths.begin(), paths.end(),
                        [](const std::string& path) { return !path.starts_with("../"); });
  return paths;
}

std::string quotedPath(const std::string& path) {
  std::string text = "\"";
  for (const char c : path) {
    if (c == '"' || c == '\\') text += '\\';
    text += c;
  }
  return text + '"';
}

WorkspaceEdit followRenames(const std::vector<FileRename>& renames, const Project& project,
                            const std::stop_token& stop) {
  WorkspaceEdit edit;
  for (const std::string& path : project.paths(stop)) {
    if (stop.stop_requested()) break;
    const Buffer buffer = bufferAt(path, project.sources);
    if (!buffer.file || !FilePath(path).is_absolute()) continue;
    const FilePath folder = afterRenames(path, renames).parent_path();
    const Words words(buffer.file->text());
    const Positions positions(buffer.file);
    for (std::size_t i = 1; i < words.size(); ++i) {
      const bool startsStatement =
          words.startsLine(i - 1) || words[i - 2] == ";" || words[i - 2] == "}";
      if (words[i - 1] != "import" || !startsStatement || !words.isName(i) ||
          !words[i].starts_with('"'))
        continue;
      const FilePath written = nameSpelledBy(words[i]);
      const FilePath target =
          afterRenames((FilePath(path).parent_path() / written).lexically_normal(), renames);
      if ((folder / written).lexically_normal() == target) continue;
      const FilePath relative = target.lexically_relative(folder);
      const FilePath& mended = written.is_absolute() || relative.empty() ? target : relative;
      const compiler::Token& token = words.tokens()[i];
      edit.changes[buffer.uri].push_back(
          {positions.between(token.begin, token.end), quotedPath(mended.generic_string())});
    }
  }
  return edit;
}

}  // namespace gradus::lsp
