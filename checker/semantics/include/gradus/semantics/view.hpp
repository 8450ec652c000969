// What a front end can see of a state.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gradus/semantics/program.hpp"

namespace gradus::checker {

/// A vertex by its path: the boxes from the root down, then the vertex itself.
using Place = std::vector<VertexId>;

/// A vertex as it is declared.
struct Site {
  ir::MachineId machine = ir::kNone;
  ir::VertexId vertex = ir::kNone;

  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  friend auto operator<=>(const Site&, const Site&) = default;
};

/// What one variable, one element of an array, or one channel holds.
struct Binding {
  std::string name;  ///< Unquoted, as in the JSON report: `fork[0]`, `Try.tries`.
  ir::VariableId definition = ir::kNone;
  Place owner;  ///< The box that its copy fills. Empty for the root's and the file's.
  ir::ValueType type;
  bool isChannel = false;
  /// The one value, or the messages from the head on. ir::nameOfValue spells each.
  std::vector<std::int64_t> contents;
};

/// `3`, `true`, `[syn, ack]`
std::string printContents(const ir::Model& model, const Binding& binding);

struct StateView {
  std::vector<Place> active;  ///< The active nodes, in order of declaration. Never empty.
  Place common;               ///< What their paths have in common: with one, all of it.
  /// Those of the file, then those of the active copies in the order in which they are entered.
  std::vector<Binding> values;
};

}  // namespace gradus::checker
