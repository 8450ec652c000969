// The instances of a model's machines. The IR holds definitions, as they are written; an instance
// is one made ready to run, with a link back to its definition.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "gradus/base/rows.hpp"
#include "gradus/base/time.hpp"
#include "gradus/ir/diagnostic.hpp"
#include "gradus/ir/model.hpp"
#include "gradus/semantics/state.hpp"

namespace gradus::checker {

using InstanceId = std::uint32_t;  ///< Index into Program::instances().
using VertexId = std::uint32_t;    ///< Index into Instance::vertices.
/// An input or an output. Ask `Program::nameOf` for its name.
using EventId = std::uint32_t;
/// A clock of a running system. The file's clocks come first, and count
/// from 0. Copies that are never active together share the numbers after those.
using ClockId = std::uint32_t;

/// `clock RELATION bound`
struct ClockConstraint {
  ClockId clock = ir::kNone;
  ir::Relation relation = ir::Relation::Less;
  Time bound;
  ir::ClockId definition = ir::kNone;  ///< Of the clock.
  ir::Span span;                       ///< Where the comparison is written.
};

/// A conjunction.
using ClockGuard = std::vector<ClockConstraint>;

/// The rarer parts of a transition. A `Move` has them for one copy.
struct Clauses {
  ClockGuard guard;
  std::vector<EventId> outputs;
  std::vector<ClockId> resets;
};

struct Transition {
  ir::MachineId machine = ir::kNone;
  ir::TransitionId definition = ir::kNone;  ///< In that machine.
  ir::SourceKind kind = ir::SourceKind::Node;
  VertexId source = ir::kNone;  ///< The vertex that it leaves.
  VertexId exit = ir::kNone;    ///< For SourceKind::Exit: a vertex within the source.
  VertexId target = ir::kNone;  ///< The vertex that it enters.
  EventId input = ir::kNone;
  const Clauses* clauses = nullptr;  ///< Never null.

  [[nodiscard]] bool comparesClock() const { return !clauses->guard.empty(); }
};

struct Vertex {
  ir::VertexId definition = ir::kNone;
  InstanceId inner = ir::kNone;  ///< For a box, what fills it.
  bool isExit = false;
  bool isFinal = false;
  bool isTimed = false;  ///< Time bears on some transition that leaves it.

  [[nodiscard]] bool isBox() const { return inner != ir::kNone; }
};

struct Instance {
  ir::MachineId machine = ir::kNone;
  VertexId entry = ir::kNone;
  std::vector<Vertex> vertices;
  std::vector<Transition> transitions;  ///< In source order.
  Rows leaving;                         ///< For each vertex, the transitions whose source it is.

  /// Its own clocks, which entering it resets, are numbered from `firstOwnClock` to `endOfClocks`.
  /// Those of the machines within it come before.
  ClockId firstOwnClock = 0;
  ClockId endOfClocks = 0;

  /// The layout of a copy: its active vertex, then what is within that.
  std::uint32_t vertexBits = 0;
  std::uint32_t ownBits = 0;
  std::uint32_t bits = 0;
  /// Masks of a state's header: what steps within it may read or change, and what they may change.
  State used;
  State written;
};

/// An instance at one place in a state.
struct Copy {
  InstanceId instance = ir::kNone;
  std::uint32_t depth = 0;   ///< The number of boxes around it.
  std::uint32_t offset = 0;  ///< Of its bits in the state.

  friend bool operator==(const Copy&, const Copy&) = default;
};

class Program;

struct Instantiation {
  std::shared_ptr<const Program> program;  ///< Null if there is an error.
  std::vector<ir::Diagnostic> errors;      ///< Front ends report them as they do the compiler's.
};

/// The model must have compiled without errors.
Instantiation instantiate(std::shared_ptr<const ir::Model> model);

/// Immutable, so threads may share one.
class Program {
 public:
  [[nodiscard]] const ir::Model& model() const { return *model_; }
  [[nodiscard]] const std::shared_ptr<const ir::Model>& sharedModel() const { return model_; }

  /// Each comes after those that fill its boxes.
  [[nodiscard]] const std::vector<Instance>& instances() const { return instances_; }
  [[nodiscard]] const Instance& operator[](InstanceId id) const { return instances_[id]; }
  /// kNone for a machine that needs arguments.
  [[nodiscard]] InstanceId instanceOf(ir::MachineId machine) const { return plain_[machine]; }
  /// The spec must be one of the model's.
  [[nodiscard]] InstanceId rootOf(const ir::Spec& spec) const;

  [[nodiscard]] const ir::Machine& definitionOf(InstanceId id) const {
    return model_->machines[instances_[id].machine];
  }
  [[nodiscard]] const ir::Vertex& definitionOf(InstanceId id, VertexId vertex) const {
    return definitionOf(id).vertices[instances_[id].vertices[vertex].definition];
  }
  [[nodiscard]] const ir::Transition& definitionOf(const Transition& transition) const {
    return model_->machines[transition.machine].transitions[transition.definition];
  }

  /// Unquoted.
  [[nodiscard]] std::string nameOf(InstanceId id, VertexId vertex) const;
  /// With quotes where they are needed.
  [[nodiscard]] std::string print(InstanceId id, VertexId vertex) const;
  /// The vertex of this unquoted name; kNone if the instance has none.
  [[nodiscard]] VertexId findVertex(InstanceId id, std::string_view name) const;
  /// Unquoted.
  [[nodiscard]] const std::string& nameOf(EventId event) const;
  /// With quotes where they are needed.
  [[nodiscard]] std::string print(EventId event) const;
  /// The input or output of this unquoted name; kNone if the model has none.
  [[nodiscard]] EventId findEvent(std::string_view name) const;
  /// Every input is below this.
  [[nodiscard]] EventId endOfInputs() const { return endOfInputs_; }

  /// How many clocks belong to the file.
  [[nodiscard]] ClockId fileClocks() const { return static_cast<ClockId>(fileClocks_.size()); }
  /// The definition of a file's clock, or of one of the instance's own.
  [[nodiscard]] ir::ClockId definitionOfClock(InstanceId id, ClockId clock) const;
  /// Whether time bears on any transition.
  [[nodiscard]] bool isTimed() const { return isTimed_; }
  /// The bits of a state that come before those of its root.
  [[nodiscard]] std::uint32_t headerBits() const { return headerBits_; }

 private:
  friend class Instantiator;
  struct Tables;

  std::shared_ptr<const ir::Model> model_;
  std::vector<Instance> instances_;
  std::vector<InstanceId> plain_;
  std::vector<ir::ClockId> fileClocks_;
  EventId endOfInputs_ = 0;
  std::uint32_t headerBits_ = 0;
  bool isTimed_ = false;
  std::shared_ptr<Tables> tables_;
};

}  // namespace gradus::checker
