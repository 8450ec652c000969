// The checker's states and moves in the oracle's terms, read only through views. For tests that
// link gradus::checker and gradus::oracle.
#pragma once

#include <fmt/format.h>

#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "gradus/oracle/flat.hpp"
#include "gradus/oracle/walk.hpp"
#include "gradus/semantics/step.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::support {

inline std::string pathOf(const checker::System& system, const checker::Place& place) {
  return fmt::format("{}", fmt::join(system.names(place), "."));
}

/// The text that oracle::describe gives for the same state.
inline std::string describe(const checker::System& system, const checker::State& state) {
  const checker::StateView view = system.view(state);
  std::vector<std::string> active;
  active.reserve(view.active.size());
  for (const checker::Place& place : view.active) active.push_back(pathOf(system, place));
  std::map<std::string, std::string> values;
  for (const checker::Binding& binding : view.values) {
    std::erase(values[binding.name] = checker::printContents(system.model(), binding), ' ');
  }
  return oracle::describeState(active, values);
}

/// The text that oracle::describe gives for the same move.
inline std::string describe(const checker::System& system, const checker::State& from,
                            const checker::Move& move) {
  const checker::Program& program = system.program();
  std::vector<std::pair<std::string, ir::TransitionId>> firings;
  for (const checker::Firing& firing : move.firings) {
    firings.emplace_back(pathOf(system, system.placeOf(from, firing.copy)),
                         firing.transition->definition);
  }
  std::vector<std::string> outputs;
  outputs.reserve(move.outputs.size());
  for (const checker::EventId output : move.outputs) outputs.push_back(program.nameOf(output));
  return oracle::describeMove(firings, move.input == ir::kNone ? "" : program.nameOf(move.input),
                              outputs);
}

inline std::vector<oracle::WalkStep> walkOf(const checker::System& system,
                                            const std::vector<checker::Step>& steps) {
  std::vector<oracle::WalkStep> walk;
  walk.reserve(steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const checker::Step& step = steps[i];
    walk.push_back({describe(system, step.state),
                    i > 0 && step.move ? describe(system, steps[i - 1].state, *step.move) : "",
                    step.time ? step.time->str() : ""});
  }
  return walk;
}

/// The checker's state for each of the oracle's, found by taking the checker's moves. Neither may
/// watch event atoms.
inline std::vector<checker::State> statesOf(const checker::System& system,
                                            const oracle::Flat& flat) {
  std::map<std::string, checker::State> met{{describe(system, system.initial()), system.initial()}};
  std::vector<checker::State> states;
  for (const oracle::State& state : flat.states) {
    const auto found = met.find(oracle::describe(state));
    if (found == met.end()) throw std::domain_error("no move leads to " + oracle::describe(state));
    states.push_back(found->second);
    for (const checker::Move& move : system.moves(states.back())) {
      met.emplace(describe(system, move.target), move.target);
    }
  }
  return states;
}

/// What the oracle finds wrong with timed steps from the initial state, or the empty string.
inline std::string timedWalkProblem(const checker::System& system,
                                    const std::vector<checker::Step>& steps) {
  const checker::Instance& root = system.program()[system.root()];
  const oracle::System defined(system.model(), root.machine, root.arguments);
  return oracle::timedWalkProblem(defined, walkOf(system, steps));
}

}  // namespace gradus::support
