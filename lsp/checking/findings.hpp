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
#include "gradus/engine/checker.hpp"

namespace gradus::lsp {

/// A snapshot without errors, and the tools to ask about it. Threads may share one.
class ValidModel {
 public:
  explicit ValidModel(std::shared_ptr<const Snapshot> snapshot);

  [[nodiscard]] const Snapshot& snapshot() const { return *snapshot_; }
  [[nodiscard]] const ir::Model& model() const { return snapshot_->model(); }
  [[nodiscard]] bool hasSameMachinesAs(const ValidModel& other) const {
    return machinesKey_ == other.machinesKey_;
  }
  [[nodiscard]] const checker::Stepper& stepper(ir::MachineId root) const;
  /// Lends a checker that keeps its work from one question to the next.
  void withChecker(const std::function<void(checker::Checker&)>& use) const;

 private:
  std::shared_ptr<const Snapshot> snapshot_;
  std::string machinesKey_;
  mutable std::mutex steppersMutex_;
  mutable std::map<ir::MachineId, checker::Stepper> steppers_;
  mutable std::mutex checkerMutex_;
  mutable std::optional<checker::Checker> checker_;
};

/// The result of one spec.
struct Outcome {
  std::shared_ptr<const ValidModel> source;
  std::size_t index = 0;  ///< Of the spec in `source`.
  SpecMeaning meaning;
  checker::SpecResult result;
  std::string id;         ///< Stands for `result`: it is the same only while that is.
  std::uint64_t run = 0;  ///< The last check that confirmed it.

  [[nodiscard]] const ir::Model& model() const { return source->model(); }
  [[nodiscard]] const ir::Spec& spec() const { return model().specs[index]; }
  [[nodiscard]] const checker::Stepper& stepper() const { return source->stepper(spec().root); }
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
