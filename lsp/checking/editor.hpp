// What the server tells the editor without being asked.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "features/diagnostics.hpp"
#include "features/results.hpp"

namespace gradus::lsp {

/// Called on the Main lane only.
class Editor {
 public:
  virtual ~Editor() = default;

  virtual void publishDiagnostics(const std::string& uri, std::optional<std::int32_t> version,
                                  const std::vector<Diagnostic>& diagnostics) = 0;
  virtual void publishResults(const Results& results) = 0;
  virtual void publishWorkspace(const WorkspaceResults& results) = 0;
  virtual void refreshLenses() = 0;
  virtual void showError(const std::string& message) = 0;

  virtual void beginProgress(std::uint64_t run, const std::string& title) = 0;
  virtual void reportProgress(std::uint64_t run, std::size_t done, std::size_t total) = 0;
  /// How many states the search under way has found.
  virtual void reportStates(std::uint64_t run, std::size_t states) = 0;
  virtual void endProgress(std::uint64_t run) = 0;
};

}  // namespace gradus::lsp
