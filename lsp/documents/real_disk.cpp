#include "documents/real_disk.hpp"

#include <algorithm>
#include <filesystem>

#include "gradus/system/system.hpp"

namespace gradus::lsp {

compiler::ReadResult RealDisk::read(const std::string& path) const {
  // Reading a pipe would hang, and reading standard input would swallow the editor's messages.
  if (path == "-" || isStream(path)) {
    return {.problem = "it is not a regular file"};
  }
  return files_.read(path);
}

std::string RealDisk::identity(const std::string& path) const { return files_.identity(path); }

std::string RealDisk::stamp(const std::string& path) const {
  return system::fileStamp(path).value_or("missing");
}

std::vector<std::string> RealDisk::modelsIn(const std::string& folder,
                                            const std::stop_token& stop) const {
  namespace fs = std::filesystem;
  std::vector<std::string> paths;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                         error);
  for (; !error && entry != fs::end(entry); entry.increment(error)) {
    if (stop.stop_requested() || paths.size() == kMaxWorkspaceFiles) break;
    const std::string name = entry->path().filename().string();
    if (name.starts_with('.') || name == "node_modules") {
      entry.disable_recursion_pending();
    } else if (name.ends_with(".shsm")) {
      paths.push_back(entry->path().generic_string());
    }
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

}  // namespace gradus::lsp
