#include "evidence/next_traces.hpp"

#include <utility>

namespace gradus::checker {

NextTraces::NextTraces(const System& system, State start, std::function<bool(const State&)> isGoal)
    : system_(system), start_(std::move(start)), isGoal_(std::move(isGoal)) {
  for (Move& move : system.moves(start_)) successors_.push_back(std::move(move.target));
  if (successors_.empty()) successors_.push_back(system.repeated(start_));
}

bool NextTraces::findNext(bool /*mayExtend*/) {
  while (tried_ < successors_.size()) {
    const State& next = successors_[tried_++];
    if (!seen_.insert(next).second || !isGoal_(next)) continue;
    found_.emplace_back(system_, std::vector{start_, next});
    return true;
  }
  return false;
}

}  // namespace gradus::checker
