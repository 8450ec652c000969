// One open document: when it is compiled, checked and published.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "checking/check_run.hpp"
#include "checking/diagnostic_board.hpp"
#include "checking/editor.hpp"
#include "features/view.hpp"

namespace gradus::lsp {

/// What all documents share.
struct Services {
  Host& host;
  Editor& editor;
  DiagnosticBoard board{editor};
  Settings settings;
  std::uint64_t lastRun = 0;
};

/// Used on the Main lane only. Its jobs hold it weakly, so they end with it.
class Document : public std::enable_shared_from_this<Document> {
 public:
  Document(Services& services, Buffer buffer, std::int32_t version);

  [[nodiscard]] const Buffer& buffer() const { return buffer_; }
  [[nodiscard]] const std::string& identity() const { return identity_; }
  [[nodiscard]] Moment moment() const;
  /// Null while the present text is not compiled.
  [[nodiscard]] std::shared_ptr<const Snapshot> compiled() const { return snapshot_->peek(); }
  /// Whether it uses this file, as far as is known.
  [[nodiscard]] bool uses(const std::string& identity) const;
  /// The check under way, or 0.
  [[nodiscard]] std::uint64_t run() const { return findings_.run; }

  /// To be followed by `recompile`.
  void edit(const std::vector<ContentChange>& changes, std::int32_t version);
  void recompile(Sources sources);

  /// Starts a check, in place of any that is under way or planned.
  void check();
  void checkAfter(std::chrono::milliseconds delay);
  void cancelCheck();
  /// Makes the next check start from nothing.
  void forgetResults() { reuse_ = false; }
  /// Calls back once no check is under way and all is published; never, if the check is
  /// cancelled or the document closed.
  void whenSettled(std::function<void(const Results&)> callback);
  /// Says whether `old` was still the outcome of its spec.
  bool replaceOutcome(const Outcome* old, std::shared_ptr<const Outcome> outcome);

  /// Stops all work and takes back its diagnostics.
  void close();

 private:
  class Courier;

  static void checkOnWorker(const CheckRun& run, LazySnapshot& snapshot, const Courier& courier);
  void stopRun();
  void acceptOutcomes(const std::shared_ptr<const ValidModel>& source, const OutcomeList& outcomes);
  void finishRun(std::shared_ptr<const ModelWarnings> warnings);
  void finishBrokenRun();

  void markChanged();
  void publishIfDue();
  void publish(const Results& results, DiagnosticsByUri diagnostics);

  Services* services_;
  Buffer buffer_;
  std::string identity_;
  std::int32_t version_;
  std::stop_source closing_;
  std::shared_ptr<LazySnapshot> snapshot_;
  std::shared_ptr<const Snapshot> lastCompiled_;

  Findings findings_;
  OutcomeList shelved_;  ///< No longer shown since a save with errors, but still good for reuse.
  bool reuse_ = true;
  std::uint64_t firstReusableRun_ = 0;
  std::stop_source stopRun_;
  std::size_t decided_ = 0;
  std::uint64_t plans_ = 0;  ///< Counts up to call off a planned check.

  bool changed_ = false;  ///< Since the last publication was started.
  bool publishing_ = false;
  bool resting_ = false;  ///< During a check, so that many quick verdicts go out together.
  std::vector<SpecStatus> published_;
  std::vector<std::function<void(const Results&)>> waiting_;
};

}  // namespace gradus::lsp
