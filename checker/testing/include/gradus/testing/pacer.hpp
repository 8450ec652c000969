// Fitting a test's walk to an implementation, which takes eventless transitions when they are due.
//
// The model never forces a step, so a walk may wait past a timeout. An implementation cannot.
#pragma once

#include <cstddef>
#include <vector>

#include "gradus/clocks/clock_space.hpp"
#include "gradus/testing/suite.hpp"

namespace gradus::suite {

/// A timed walk of the model that waits past nothing that is due.
struct PacedWalk {
  std::vector<checker::Step> steps;
  /// For each step of the test, its index in `steps`. The others are detours, which come back to
  /// the state that they left. It stops short at a step to which no way was found.
  std::vector<std::size_t> places;
};

/// Each search that fails leaves less work for later ones.
class Pacer {
 public:
  explicit Pacer(const checker::System& system) : space_(system, checker::Preserve::Refusals) {}

  /// It looks for other times first, then for detours by due transitions, then by inputs too.
  [[nodiscard]] PacedWalk pace(const std::vector<checker::Step>& steps);
  /// Whether all the steps can be paced.
  [[nodiscard]] bool canFollow(const std::vector<checker::Step>& steps) {
    return pace(steps).places.size() == steps.size();
  }
  [[nodiscard]] const checker::ClockSpace& space() const { return space_; }

 private:
  checker::ClockSpace space_;
  std::size_t spareZones_ = 40000;
};

/// The tests that wait past a due transition however they are paced.
std::vector<const Test*> overdueTests(const Suite& suite);

}  // namespace gradus::suite
