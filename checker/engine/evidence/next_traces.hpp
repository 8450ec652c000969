// The traces of X: one step each.
#pragma once

#include <functional>
#include <set>
#include <vector>

#include "evidence/trace_source.hpp"

namespace gradus::checker {

class NextTraces : public TraceSource {
 public:
  NextTraces(const System& system, State start, std::function<bool(const State&)> isGoal);

  bool findNext(bool mayExtend) override;
  Path path(std::size_t index) override { return found_[index]; }
  Natural shownAt(std::size_t /*index*/) override { return 1; }

 private:
  const System& system_;
  State start_;
  std::function<bool(const State&)> isGoal_;
  std::vector<State> successors_;
  std::size_t tried_ = 0;
  std::set<State> seen_;
  std::vector<Path> found_;
};

}  // namespace gradus::checker
