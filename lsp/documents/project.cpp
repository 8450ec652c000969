#include "documents/project.hpp"

#include <utility>

namespace gradus::lsp {

std::vector<std::string> Project::paths(const std::stop_token& stop) const {
  std::vector<std::string> result;
  std::set<std::string> seen;
  for (const auto& [identity, buffer] : sources.buffers) {
    seen.insert(identity);
    result.push_back(buffer.file->path());
  }
  for (const std::string& folder : folders) {
    for (std::string& path : sources.disk->modelsIn(folder, stop)) {
      if (seen.insert(sources.disk->identity(path)).second) result.push_back(std::move(path));
    }
  }
  return result;
}

}  // namespace gradus::lsp
