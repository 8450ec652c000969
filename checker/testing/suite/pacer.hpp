// Fitting a test's walk to an implementation, which takes eventless moves by their deadlines.
//
// Without `after` and `urgent` the model never forces a step, so a walk may wait past a timeout. An
// implementation cannot.
#pragma once

#include <cstddef>
#include <vector>

#include "behaviour.hpp"
#include "gradus/base/budget.hpp"
#include "gradus/testing/suite.hpp"

namespace gradus::suite {

/// A timed walk of the model that waits past no deadline.
struct PacedWalk {
  std::vector<checker::Step> steps;
  /// For each step of the test, its index in `steps`. The others are detours, which come back to
  /// the state that they left. It stops short at a step to which no way was found.
  std::vector<std::size_t> places;
};

/// Each search that fails leaves less work for later ones.
class Pacer {
 public:
  explicit Pacer(const checker::System& system) : behaviour_(system) {}

  /// It looks for other times first, then for detours by moves with deadlines, then by inputs too.
  [[nodiscard]] PacedWalk pace(const std::vector<checker::Step>& steps, checker::Budget& budget);
  /// The test's own steps, if it is paced already.
  [[nodiscard]] PacedWalk walkOf(const Test& test, checker::Budget& budget);
  /// Gives a test the times of its paced walk, unless that has detours, and marks it as paced or as
  /// preempted. It returns how many of its steps an implementation can follow.
  std::size_t fit(Test& test, checker::Budget& budget);

  [[nodiscard]] Behaviour& behaviour() { return behaviour_; }

 private:
  /// How many steps can be followed in a system without clocks.
  std::size_t untimedPrefix(const std::vector<checker::Step>& steps);

  Behaviour behaviour_;
  std::size_t spareZones_ = 40000;
};

}  // namespace gradus::suite
