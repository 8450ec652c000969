// The traces of X: one step each.
#pragma once

#include <functional>
#include <set>
#include <vector>

#include "evidence/folds.hpp"
#include "evidence/trace_source.hpp"

namespace gradus::checker {

class NextTraces : public TraceSource {
 public:
  NextTraces(const Stepper& stepper, Folds& folds, State start,
             std::function<bool(const State&)> isGoal);

  bool findNext(bool mayExtend) override;
  Path path(std::size_t index) override { return found_[index]; }

 private:
  const Stepper& stepper_;
  Folds& folds_;
  State start_;
  std::function<bool(const State&)> isGoal_;
  std::vector<TransitionRef> offered_;
  std::size_t tried_ = 0;
  std::set<State> seen_;
  std::vector<Path> found_;
};

}  // namespace gradus::checker
