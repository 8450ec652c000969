// What checks have found out about a document. Each piece keeps the text that it is about.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "checking/meaning.hpp"
#include "documents/snapshot.hpp"
#include "gradus/checker/verdicts.hpp"

namespace gradus::lsp {

/// A snapshot without errors, and the tools to ask about it. Threads may share one.
class ValidModel {
 public:
  explicit ValidModel(std::shared_ptr<const Snapshot> snapshot);

  [[nodiscard]] const Snapshot& snapshot() const { return *snapshot_; }
  [[nodiscard]] const ir::Model& model() const { return snapshot_->model(); }
  [[nodiscard]] const Meaning& machines() const { return machines_; }
  [[nodiscard]] const std::shared_ptr<const checker::Program>& program() const {
    return snapshot_->program();
  }
  /// Lends a checker that keeps its work from one question to the next.
  void withChecker(const std::function<void(checker::Checker&)>& use) const;

 private:
  std::shared_ptr<const Snapshot> snapshot_;
  Meaning machines_;
  mutable std::mutex checkerMutex_;
  mutable std::optional<checker::Checker> checker_;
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
  std::string id;  ///< Stands for `result`: it is the same only while that is.

  [[nodiscard]] checker::System system() const { return {source->program(), spec()}; }
};

/// A spec with its decision, which may have been made about an earlier text that meant the same.
struct Outcome : Question {
  std::shared_ptr<const Decision> decision;
  std::uint64_t run = 0;  ///< The last check that confirmed it.

  [[nodiscard]] checker::Verdict verdict() const { return decision->result.verdict; }
  /// Where a piece of the decision's text is in this one.
  [[nodiscard]] std::optional<ir::Span> spanOf(const ir::Span& decided) const;
  /// About this text, whose comments may silence them.
  [[nodiscard]] std::vector<ir::Diagnostic> vacuityWarnings() const;
};

struct ModelWarnings {
  std::shared_ptr<const ValidModel> source;
  std::optional<std::vector<ir::Diagnostic>> list;  ///< Nothing if the budget ran out.
};

using Outcomes = std::map<std::string, std::shared_ptr<const Outcome>>;

struct Findings {
  std::shared_ptr<const ValidModel> latest;  ///< The last text that was checked without errors.
  Outcomes outcomes;                         ///< By the name of the spec.
  std::shared_ptr<const ModelWarnings> warnings;
  std::uint64_t run = 0;  ///< The check under way, or 0.
};

}  // namespace gradus::lsp
