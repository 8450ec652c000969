// What checks have found out about a document. Each piece keeps the text that it is about.
#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "checking/meaning.hpp"
#include "documents/snapshot.hpp"
#include "gradus/checker/verdicts.hpp"

namespace gradus::lsp {

/// A snapshot without errors, and the tools to ask about it. Threads may share one.
class ValidModel {
 public:
  explicit ValidModel(const std::shared_ptr<const Snapshot>& snapshot)
      : ValidModel(snapshot, snapshot->program()) {}
  /// With a program of the same machines that has other specs.
  ValidModel(std::shared_ptr<const Snapshot> snapshot,
             std::shared_ptr<const checker::Program> program)
      : snapshot_(std::move(snapshot)), program_(std::move(program)) {}

  [[nodiscard]] const Snapshot& snapshot() const { return *snapshot_; }
  [[nodiscard]] const std::shared_ptr<const Snapshot>& sharedSnapshot() const { return snapshot_; }
  [[nodiscard]] const ir::Model& model() const { return program_->model(); }
  [[nodiscard]] const std::shared_ptr<const checker::Program>& program() const { return program_; }
  [[nodiscard]] const Meaning& machines() const;
  /// Lends a checker that keeps its work from one question to the next.
  void withChecker(const std::function<void(checker::Checker&)>& use) const;

  /// The same text with more at its end. The last few are kept, with their checkers, since a
  /// debugger asks the same at every step.
  struct Extension {
    std::shared_ptr<const ValidModel> model;  ///< Null if there is an error.
    std::string error;
  };
  [[nodiscard]] Extension extendedBy(const std::string& text, const std::stop_token& stop) const;

 private:
  std::shared_ptr<const Snapshot> snapshot_;
  std::shared_ptr<const checker::Program> program_;
  mutable std::once_flag machinesOnce_;
  mutable Meaning machines_;
  mutable std::mutex checkerMutex_;
  mutable std::optional<checker::Checker> checker_;
  mutable std::mutex extensionsMutex_;
  mutable std::deque<std::pair<std::string, Extension>> extensions_;
};

/// A spec in one text.
struct Question {
  std::shared_ptr<const ValidModel> source;
  std::size_t index = 0;
  Meaning meaning;

  [[nodiscard]] const ir::Model& model() const { return source->model(); }
  [[nodiscard]] const ir::Spec& spec() const { return model().specs[index]; }
};

/// What the checker said to a question. The ids and spans in `result` are those of its text.
struct Decision : Question {
  checker::SpecResult result;
  std::string id;       ///< Stands for `result`: it is the same only while that is.
  bool isBare = false;  ///< It has only the verdict so far.
  std::chrono::nanoseconds verdictTime{};  ///< When it was first sought.
  std::vector<checker::Remark> remarks;    ///< On the verdict.
  std::vector<checker::Remark> advice;     ///< The remarks with a fix, also on the first traces.

  /// Fills those two from `result`.
  void findRemarks();
  /// The words beside the verdict.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] checker::System system() const { return {source->program(), spec()}; }
};

/// Why an `EF` or an `E[f U g]` has no witness.
struct NearMiss {
  std::string text;
  /// About a weaker goal, in the text of the spec's own decision. Null if there is no such path.
  std::shared_ptr<const Decision> attempt;
};

/// A spec with its decision, which may have been made about an earlier text that meant the same.
struct Outcome : Question {
  std::shared_ptr<const Decision> decision;
  std::uint64_t run = 0;  ///< The last check that confirmed it.
  std::optional<NearMiss> nearMiss;

  [[nodiscard]] checker::Verdict verdict() const { return decision->result.verdict; }
  /// Where a piece of the decision's text is in this one.
  [[nodiscard]] std::optional<ir::Span> spanOf(const ir::Span& decided) const;
  /// About this text, whose comments may silence them.
  [[nodiscard]] std::vector<ir::Diagnostic> vacuityWarnings() const;
};

struct ModelWarnings {
  std::shared_ptr<const ValidModel> source;
  std::optional<std::vector<ir::Diagnostic>> list;  ///< Nothing if the budget ran out.
  std::vector<checker::RangeError> errors;          ///< In the roots that no spec is about.
};

using Outcomes = std::map<std::string, std::shared_ptr<const Outcome>>;

struct Findings {
  std::shared_ptr<const ValidModel> latest;  ///< The last text that was checked without errors.
  Outcomes outcomes;                         ///< By the name of the spec.
  std::shared_ptr<const ModelWarnings> warnings;
  std::uint64_t run = 0;  ///< The check under way, or 0.
};

}  // namespace gradus::lsp
