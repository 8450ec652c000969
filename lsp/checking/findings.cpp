#include "checking/findings.hpp"

#include <utility>

namespace gradus::lsp {

ValidModel::ValidModel(std::shared_ptr<const Snapshot> snapshot)
    : snapshot_(std::move(snapshot)), machinesKey_(machinesKey(snapshot_->model())) {}

const checker::Stepper& ValidModel::stepper(ir::MachineId root) const {
  const std::lock_guard lock(steppersMutex_);
  if (steppers_.empty()) steppers_.try_emplace(root, model(), root);
  return steppers_.try_emplace(root, steppers_.begin()->second.withRoot(root)).first->second;
}

void ValidModel::withChecker(const std::function<void(checker::Checker&)>& use) const {
  const std::lock_guard lock(checkerMutex_);
  if (!checker_) checker_.emplace(snapshot_->compilation().model);
  use(*checker_);
}

}  // namespace gradus::lsp
