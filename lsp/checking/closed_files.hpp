// The models of the workspace that are not open. They are checked one at a time in the background,
// from the disk, as `gradus check` would see them.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "checking/document.hpp"

namespace gradus::lsp {

/// Used on the Main lane only. Files go by their identity.
class ClosedFiles {
 public:
  ClosedFiles(Services& services, const std::set<std::string>& folders)
      : services_(&services), folders_(&folders) {}

  /// Nothing is read before this.
  void start();
  /// For good.
  void stop();
  /// Looks for files that are new, gone or changed. It also does so by itself from time to time.
  void rescan();
  /// Checks all again, or drops all, as the settings now say.
  void reconfigure();

  /// The user is typing, so no further check starts for a moment.
  void giveWay();

  void open(const std::string& identity);
  void close(const std::string& identity);

  /// Calls back once a new scan has left nothing to check.
  void whenSettled(std::function<void(const WorkspaceResults&)> callback);

 private:
  /// All that is kept of a check: neither the model nor the traces.
  struct Report {
    Results results;
    DiagnosticsByUri diagnostics;
    std::map<std::string, std::string> identities;  ///< Of the files in `diagnostics`, by URI.
    Stamps stamps;
  };
  struct File {
    std::string path;
    std::shared_ptr<const Report> report;  ///< Null before its first check.
  };
  using Files = std::map<std::string, File>;
  struct Scan {
    std::map<std::string, std::string> paths;  ///< By identity.
    std::vector<std::shared_ptr<const Report>> outdated;
    std::chrono::steady_clock::duration spent{};
  };

  static Scan scan(const Disk& disk, const std::set<std::string>& folders, const Files& known,
                   const std::stop_token& stop);
  static std::shared_ptr<const Report> check(const Disk& disk, const std::string& path,
                                             const Settings& settings, const std::stop_token& stop);

  [[nodiscard]] bool isOn() const;
  void acceptScan(const Scan& found);
  void checkNext();
  void acceptReport(const std::string& identity, std::shared_ptr<const Report> report);
  void cancelCheck();
  void drop(const std::string& identity);
  /// An open file shows only what is said about its buffer.
  void post(const Report& report);
  void repostWhatConcerns(const std::string& identity);
  void publishSoon();
  void publish();
  [[nodiscard]] std::size_t pending() const { return due_.size() + (checking_ ? 1 : 0); }

  Services* services_;
  const std::set<std::string>* folders_;
  bool started_ = false;
  std::stop_source stopped_;
  std::multiset<std::string> open_;  ///< A file may be open under two names.
  Files files_;
  std::set<std::string> due_;

  bool scanning_ = false;
  bool scanAgain_ = false;
  std::uint64_t scans_ = 0;  ///< Counts up to call off a planned scan.
  std::size_t pauses_ = 0;   ///< Those of `giveWay` that have not ended.
  std::optional<std::string> checking_;
  std::stop_source stopCheck_;

  std::set<std::string> changed_;  ///< Since the last notification.
  std::set<std::string> removed_;  ///< Likewise, by URI.
  bool publishing_ = false;
  std::vector<std::function<void(const WorkspaceResults&)>> waiting_;
};

}  // namespace gradus::lsp
