// All the models that the user works on, open or not.
#pragma once

#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "documents/snapshot.hpp"

namespace gradus::lsp {

struct Project {
  Sources sources;
  std::set<std::string> folders;

  /// The open files, then the others in the folders, each once.
  [[nodiscard]] std::vector<std::string> paths(const std::stop_token& stop) const;
};

}  // namespace gradus::lsp
