// Running a timed walk on the clocks, to see that it meets its guards.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gradus/oracle/flat.hpp"

namespace gradus::oracle {

/// Whether `value RELATION bound` is true.
template <class Number>
bool compare(const Number& value, ir::Relation relation, const Number& bound) {
  switch (relation) {
    case ir::Relation::Less:
      return value < bound;
    case ir::Relation::LessEqual:
      return value <= bound;
    case ir::Relation::Equal:
      return value == bound;
    case ir::Relation::GreaterEqual:
      return value >= bound;
    case ir::Relation::Greater:
      break;
  }
  return value > bound;
}

struct WalkStep {
  State state;
  std::optional<Edge> via;  ///< Nothing for the initial state and for a repeat.
  std::string time;         ///< A decimal, counted from the initial state.
};

/// What is wrong with a walk from the initial state, or the empty string. Each transition must be
/// offered and lead to its step's state, and times must not go back. Each guard must be true, and
/// for a `Box.*` the guards of all nearer transitions on its event must be false.
std::string timedWalkProblem(const ir::Model& model, ir::MachineId root,
                             const std::vector<WalkStep>& walk);

/// The same, for steps of any type with `state`, an optional `via` and `time`.
template <class Step>
std::string timedWalkProblem(const ir::Model& model, ir::MachineId root,
                             const std::vector<Step>& steps) {
  std::vector<WalkStep> walk;
  walk.reserve(steps.size());
  for (const Step& step : steps) walk.push_back({step.state, edgeOf(step.via), step.time});
  return timedWalkProblem(model, root, walk);
}

}  // namespace gradus::oracle
