// The file system.
#pragma once

#include "gradus/lsp/host.hpp"

namespace gradus::lsp {

/// The most files of one workspace folder that are searched.
inline constexpr std::size_t kMaxWorkspaceFiles = 10000;

class RealDisk : public Disk {
 public:
  [[nodiscard]] compiler::ReadResult read(const std::string& path) const override;
  [[nodiscard]] std::string identity(const std::string& path) const override;
  [[nodiscard]] std::string stamp(const std::string& path) const override;
  /// Leaves out hidden folders and `node_modules`.
  [[nodiscard]] std::vector<std::string> modelsIn(const std::string& folder,
                                                  const std::stop_token& stop) const override;

 private:
  compiler::DiskProvider files_;
};

}  // namespace gradus::lsp
