#include "evidence/next_traces.hpp"

#include <algorithm>

namespace gradus::checker {

NextTraces::NextTraces(const Stepper& stepper, Folds& folds, State start,
                       std::function<bool(const State&)> isGoal)
    : stepper_(stepper),
      folds_(folds),
      start_(std::move(start)),
      isGoal_(std::move(isGoal)),
      offered_(stepper.offered(start_)) {}

bool NextTraces::findNext(bool /*mayExtend*/) {
  while (tried_ < std::max<std::size_t>(offered_.size(), 1)) {
    const State next = offered_.empty() ? start_ : stepper_.target(start_, offered_[tried_]);
    ++tried_;
    if (!isGoal_(next) || !seen_.insert(next).second) continue;
    Draft draft(folds_, stepper_.root(), start_);
    draft.add({start_.back()});
    const auto shared = std::mismatch(next.begin(), next.end() - 1, start_.begin(), start_.end());
    draft.leaveTo(static_cast<std::size_t>(shared.first - next.begin()));
    for (auto box = shared.first; box != next.end() - 1; ++box) draft.enter(*box);
    draft.add({next.back()});
    found_.push_back(folds_.publish({draft.finish()}));
    return true;
  }
  return false;
}

}  // namespace gradus::checker
