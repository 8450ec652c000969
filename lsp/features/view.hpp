// All that a feature sees of a document.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "checking/findings.hpp"
#include "checking/settings.hpp"
#include "documents/relocator.hpp"

namespace gradus::lsp {

/// A document at one moment. It is cheap to make, and any thread may turn it into a View.
struct Moment {
  std::int32_t version = 0;
  std::shared_ptr<const ir::SourceFile> buffer;
  std::shared_ptr<LazySnapshot> snapshot;
  Findings findings;
  Settings settings;
};

/// Says where a piece of some text is now, unless it has been edited.
using Locator = std::function<std::optional<Location>(const ir::Span&)>;

/// The present text, and the findings, which may be about earlier ones. One thread may use it.
class View {
 public:
  /// Compiles the text if no other thread has.
  explicit View(Moment moment);

  [[nodiscard]] const Moment& moment() const { return moment_; }
  [[nodiscard]] const Snapshot& snapshot() const { return *snapshot_; }
  [[nodiscard]] const ir::Model& model() const { return snapshot_->model(); }
  [[nodiscard]] bool compiles() const { return snapshot_->compilation().ok; }

  /// Null if the spec is unchecked, as one that held is while the text has errors.
  [[nodiscard]] const Outcome* findOutcome(const std::string& spec) const;
  /// These throw a RequestError if there is none.
  [[nodiscard]] const Outcome& outcome(const std::string& spec) const;
  /// The spec's own, or that of its near miss.
  [[nodiscard]] std::shared_ptr<const Decision> decision(const std::string& spec,
                                                         const std::string& id) const;
  /// The last text that was checked without errors, or else the present one.
  [[nodiscard]] std::shared_ptr<const ValidModel> validModel() const;
  /// The present text, or else the last one that was checked without errors.
  [[nodiscard]] std::shared_ptr<const ValidModel> newestModel() const;
  /// Throws a RequestError if the present text has errors.
  void requireNoErrors() const;

  [[nodiscard]] bool isStale(const ValidModel& source) const;
  /// For the spans of an earlier text. `source` must outlive the view.
  [[nodiscard]] Locator locator(const ValidModel& source) const;
  /// For the spans of the outcome's decision.
  [[nodiscard]] Locator locator(const Outcome& outcome) const;

 private:
  [[nodiscard]] std::optional<Location> locate(const ValidModel& source,
                                               const ir::Span& span) const;

  Moment moment_;
  std::shared_ptr<const Snapshot> snapshot_;
  mutable std::shared_ptr<const ValidModel> present_;
  mutable std::map<const ValidModel*, bool> stale_;
  mutable std::map<const ValidModel*, Relocator> relocators_;
};

}  // namespace gradus::lsp
