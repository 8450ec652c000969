// The tests of a suite as they are added, with the goals that each covers.
#pragma once

#include <vector>

#include "gradus/testing/suite.hpp"
#include "graph.hpp"
#include "suite/pacer.hpp"

namespace gradus::testgen {

class TestList {
 public:
  TestList(const Goals& goals, checker::Budget& budget);

  [[nodiscard]] suite::Behaviour& behaviour() { return pacer_.behaviour(); }
  [[nodiscard]] bool covers(GoalId goal) const { return covered_[goal]; }
  /// Whether some walk met the goal only after an implementation would have left it.
  [[nodiscard]] bool isPreempted(GoalId goal) const { return preempted_[goal]; }

  /// Makes a test of as much of a timed walk as an implementation can follow, if that covers a
  /// goal.
  void add(const Graph& graph, const Walk& walk, std::vector<checker::Step> steps);
  /// The tests, and after them the walks to preempted goals.
  std::vector<suite::Test> finish();

 private:
  [[nodiscard]] std::vector<suite::Hit> hitsAlong(const Graph& graph, const Walk& walk,
                                                  const checker::State& end) const;
  void append(suite::Test test, std::string description);

  const Goals& goals_;
  checker::Budget& budget_;
  suite::Pacer pacer_;
  std::vector<bool> covered_;
  std::vector<bool> preempted_;
  std::vector<suite::Test> tests_;
  std::vector<suite::Test>
      preemptedTests_;  ///< Their hits are the goals that they came too late for.
};

}  // namespace gradus::testgen
