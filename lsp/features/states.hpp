// States and transitions by name, with their present places. docs/editors.md describes the fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "features/view.hpp"

namespace gradus::lsp {

/// Of those that a step has not changed.
inline constexpr std::size_t kMaxValuesOfState = 1000;

struct PlaceInfo {
  std::vector<std::string> state;
  std::string label;
  std::string machine;
  std::optional<Location> location;
};

struct VariableInfo {
  std::string name;
  std::string value;
  std::string kind;
  bool changed = false;
  std::optional<Location> location;
};

struct StateInfo : PlaceInfo {
  std::optional<std::vector<PlaceInfo>> active;
  std::optional<std::vector<VariableInfo>> values;
  std::vector<std::string> props;
  std::vector<std::string> gained;
  std::vector<std::string> lost;
  bool deadlock = false;
};

struct TransitionInfo {
  std::string machine;
  std::uint32_t index = 0;
  std::uint32_t depth = 0;
  std::string kind;
  std::string source;
  std::optional<std::string> exit;
  std::string target;
  std::optional<std::string> event;
  std::optional<std::string> guard;
  std::vector<std::string> emits;
  std::vector<std::string> resets;
  std::optional<Location> location;
  std::vector<std::string> clauses;
  std::optional<bool> fair;
  std::optional<std::vector<std::string>> sourcePath;
  std::optional<std::vector<std::string>> targetPath;
  std::optional<std::string> region;
  std::optional<std::vector<std::string>> owner;
};

std::optional<std::string> unlessEmpty(std::string text);

/// The label of the innermost region around a place; empty if there is none.
std::string regionOf(const checker::System& system, checker::Place place);

/// `before` is null where no state comes before.
std::vector<VariableInfo> describeValues(const Locator& locate, const checker::System& system,
                                         const std::vector<checker::Binding>& values,
                                         const checker::State* before);
StateInfo describeState(const Locator& locate, const checker::System& system,
                        const checker::State& state, const checker::State* before);

/// As it is declared.
TransitionInfo describeTransition(const Locator& locate, const ir::Model& model,
                                  ir::MachineId owner, ir::TransitionId id);
/// As they fire in a step.
std::vector<TransitionInfo> describeFirings(const Locator& locate, const checker::System& system,
                                            const checker::Move& move);

/// Throws a RequestError unless the names are boxes from the root down and then a node.
checker::State stateNamed(const checker::System& system, const std::vector<std::string>& names);

/// The name of its root, with the arguments that a spec gives it: `Retry(2)`.
std::string rootLabelOf(const ValidModel& source, const checker::System& system);
/// The system of that label or, without one, that the file is about. A machine that needs arguments
/// gets those of its first spec. Throws a RequestError if there is none.
checker::System systemNamed(const ValidModel& source, const std::optional<std::string>& name);

/// The machine of this name or, without a name, the one that the file is about. Throws a
/// RequestError if there is none.
ir::MachineId machineNamed(const ir::Model& model, const std::optional<std::string>& name);

/// In alphabetical order, which an edit elsewhere does not change.
std::vector<std::string> propNames(const ir::Model& model, const std::vector<ir::PropId>& props);

}  // namespace gradus::lsp
