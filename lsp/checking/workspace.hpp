// The open documents, and how a change in one file reaches the others.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "checking/closed_files.hpp"
#include "checking/document.hpp"
#include "documents/project.hpp"

namespace gradus::lsp {

/// Used on the Main lane only. A URI that is not open gives a RequestError.
class Workspace {
 public:
  Workspace(Host& host, Editor& editor) : services_{host, editor} {}

  void open(const std::string& uri, std::string text, std::int32_t version);
  void change(const std::string& uri, const std::vector<ContentChange>& changes,
              std::int32_t version);
  void save(const std::string& uri);
  void close(const std::string& uri);
  void closeAll();

  /// Checks now, whatever the settings say.
  Document& check(const std::string& uri);
  void cancelRun(std::uint64_t run);
  /// Stops all checks, and starts no more by itself.
  void cancelChecks();
  void configure(const Settings& settings);

  /// Catches up with the imports that have changed on disk.
  void pollDisk();
  /// Does so from now on, since not every editor watches files, and none outside its folders.
  void keepPollingDisk();

  void addFolder(const std::string& uri);
  void removeFolder(const std::string& uri);

  [[nodiscard]] Document& document(const std::string& uri) const;
  [[nodiscard]] ClosedFiles& closedFiles() { return closed_; }
  [[nodiscard]] Project project() const { return {sources(), folders_}; }

 private:
  enum class Recheck : std::uint8_t { No, AfterPause, Now };

  [[nodiscard]] Sources sources() const;
  [[nodiscard]] bool isAutomatic() const { return services_.settings.checkOn != CheckOn::Manual; }
  [[nodiscard]] bool differsFromDisk(const Document& document) const;
  void updateImporters(const Document& imported, Recheck recheck);

  Services services_;
  std::map<std::string, std::shared_ptr<Document>> documents_;  ///< By path.
  std::set<std::string> folders_;
  ClosedFiles closed_{services_, folders_};
};

}  // namespace gradus::lsp
