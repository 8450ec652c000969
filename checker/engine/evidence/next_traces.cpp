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
    found_.push_back(folds_.publish(stepper_.root(), {start_, next}));
    return true;
  }
  return false;
}

}  // namespace gradus::checker
