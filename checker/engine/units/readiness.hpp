// Which of the declared transitions the data has been seen to allow, or to forbid.
#pragma once

#include <cstdint>
#include <vector>

#include "gradus/semantics/program.hpp"

namespace gradus::checker {

class Readiness {
 public:
  explicit Readiness(const Program& program) : program_(&program) {}

  /// Its source was active in a reachable state.
  void note(const Transition& transition, bool isReady) {
    if (first_.empty()) makeRoom();
    marks_[first_[transition.machine] + transition.definition] |= isReady ? kReady : kBlocked;
  }
  void add(const Readiness& other) {
    if (first_.empty()) makeRoom();
    for (std::size_t i = 0; i < other.marks_.size(); ++i) marks_[i] |= other.marks_[i];
  }
  [[nodiscard]] bool isAlwaysBlocked(ir::MachineId machine, ir::TransitionId transition) const {
    return !first_.empty() && marks_[first_[machine] + transition] == kBlocked;
  }

 private:
  static constexpr std::uint8_t kBlocked = 1;
  static constexpr std::uint8_t kReady = 2;

  void makeRoom() {
    for (const ir::Machine& machine : program_->model().machines) {
      first_.push_back(marks_.size());
      marks_.resize(marks_.size() + machine.transitions.size());
    }
  }

  const Program* program_;
  std::vector<std::size_t> first_;  ///< For each machine, in `marks_`.
  std::vector<std::uint8_t> marks_;
};

}  // namespace gradus::checker
