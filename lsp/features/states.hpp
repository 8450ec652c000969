// States and transitions by name, with their present places. docs/editors.md describes the fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "features/view.hpp"

namespace gradus::lsp {

struct StateInfo {
  std::vector<std::string> state;
  std::string label;
  std::string machine;
  std::optional<Location> location;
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
};

/// `before` is null where no state comes before.
StateInfo describeState(const Locator& locate, const checker::System& system,
                        const checker::State& state, const checker::State* before);

/// As it is declared.
TransitionInfo describeTransition(const Locator& locate, const ir::Model& model,
                                  ir::MachineId owner, ir::TransitionId id);
/// As it fires in a step.
TransitionInfo describeFiring(const Locator& locate, const checker::System& system,
                              const checker::Firing& firing);

/// Throws a RequestError unless the names are boxes from the root down and then a node.
checker::State stateNamed(const checker::System& system, const std::vector<std::string>& names);

/// The system whose root is `machineNamed(name)`.
checker::System systemNamed(const ValidModel& source, const std::optional<std::string>& name);

/// The machine of this name or, without a name, the one that the file is about. Throws a
/// RequestError if there is none.
ir::MachineId machineNamed(const ir::Model& model, const std::optional<std::string>& name);

/// In alphabetical order, which an edit elsewhere does not change.
std::vector<std::string> propNames(const ir::Model& model, const std::vector<ir::PropId>& props);

}  // namespace gradus::lsp
