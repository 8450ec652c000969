// Where a simulation stands, and how it can go on. docs/editors.md describes the fields.
#pragma once

#include "features/windows.hpp"

namespace gradus::lsp {

struct SimulateParams {
  std::optional<std::string> root;
  std::vector<Action> history;
  std::optional<StepRef> from;
};

struct ChoiceInfo {
  std::string id;
  std::string label;
  std::vector<TransitionInfo> transitions;
  StateInfo target;
  bool possible = false;
  std::optional<std::string> wait;
  std::optional<std::string> when;
};

struct FaultInfo {
  std::string message;
  std::optional<Location> location;
};

struct SimulationInfo {
  TraceRef trace;
  std::vector<Action> history;
  std::size_t applied = 0;
  std::optional<std::string> problem;
  StepInfo step;
  std::optional<std::string> time;
  std::optional<std::string> maxWait;
  std::vector<ChoiceInfo> choices;
  std::vector<FaultInfo> faults;
};

SimulationInfo simulate(const View& view, const SimulateParams& params);

}  // namespace gradus::lsp
