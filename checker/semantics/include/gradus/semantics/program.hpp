// The instances of a model's machines. The IR holds definitions, as they are written; an instance
// is one made ready to run, with a link back to its definition.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gradus/base/rows.hpp"
#include "gradus/base/time.hpp"
#include "gradus/ir/diagnostic.hpp"
#include "gradus/ir/model.hpp"
#include "gradus/semantics/terms.hpp"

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
  ir::ClockId definition = ir::kNone;  ///< Of the clock; kNone for the timer of an `after`.
  ir::Span span;                       ///< Where the comparison is written.
};

/// A conjunction.
using ClockGuard = std::vector<ClockConstraint>;

/// For Transition::exit: the source is `box.done`.
inline constexpr VertexId kDone = ir::kNone - 1;

struct Output {
  EventId event = ir::kNone;  ///< Without its index, if that depends on the state.
  TermId index = ir::kNone;   ///< Only then.
  ir::ValueType type;
  /// The values of that index that some spec asks about, each with the bit that observes it.
  std::vector<std::pair<std::int64_t, std::uint32_t>> observed;
};

/// What a transition or an action does. Here and in Clauses, clocks are numbered as the instance
/// numbers them; a `Move` has them for one copy.
struct Effects {
  std::vector<Output> outputs;
  std::vector<Update> sends;
  std::vector<Update> assignments;
  std::vector<ClockId> resets;  ///< For a transition, also the timer of its target.
};

/// The rarer parts of a transition.
struct Clauses : Effects {
  /// An `after` is the last two: `timer >= earliest` and `timer <= latest`.
  ClockGuard guard;
  TermId condition = ir::kNone;
  Update receive;
  std::vector<VertexId> through;          ///< The further boxes of its source.
  std::vector<VertexId> into;             ///< The further vertices of its target.
  std::vector<std::int64_t> boundValues;  ///< Of the names of its `for`.
};

struct Transition {
  ir::MachineId machine = ir::kNone;
  ir::TransitionId definition = ir::kNone;  ///< In that machine.
  std::uint32_t number = 0;                 ///< Index into Instance::transitions.
  ir::SourceKind kind = ir::SourceKind::Node;
  bool isFair = false;
  bool isUrgent = false;
  bool hasAfter = false;
  bool dependsOnData = false;   ///< It is not always ready when its source is active.
  VertexId source = ir::kNone;  ///< The vertex that it leaves.
  VertexId exit = ir::kNone;    ///< A vertex within the last box of its source, or kDone.
  VertexId target = ir::kNone;  ///< The vertex that it enters.
  EventId input = ir::kNone;
  const Clauses* clauses = nullptr;  ///< Never null.

  [[nodiscard]] bool comparesClock() const { return !clauses->guard.empty(); }
  /// Among those of one machine, a `*` is hidden by the transitions of higher priority.
  [[nodiscard]] std::size_t priority() const {
    return kind == ir::SourceKind::Anywhere ? clauses->through.size() : SIZE_MAX;
  }
};

struct Vertex {
  ir::VertexId definition = ir::kNone;
  InstanceId inner = ir::kNone;  ///< For a box, what fills it.
  bool isExit = false;
  bool isFinal = false;
  bool isFair = false;
  bool isTimed = false;  ///< Time bears on some transition that leaves it.
  /// For a box: how far the bits and the clocks of what fills it are moved along.
  std::uint32_t offset = 0;
  ClockId clockShift = 0;
  const Effects* enter = nullptr;
  const Effects* leave = nullptr;

  [[nodiscard]] bool isBox() const { return inner != ir::kNone; }
};

struct Instance {
  ir::MachineId machine = ir::kNone;
  std::vector<ir::Value> arguments;
  bool isParallel = false;     ///< Then all its vertices are boxes, and all are active.
  bool isTimed = false;        ///< Time bears on some transition, at any depth.
  VertexId entry = ir::kNone;  ///< kNone if it is parallel.
  /// Unless it is parallel, they have the numbers of their definitions.
  std::vector<Vertex> vertices;
  std::vector<std::int64_t> indexes;    ///< If it is parallel: of each region within its array.
  std::vector<Transition> transitions;  ///< In source order.
  Rows leaving;  ///< For each vertex, the transitions whose source it is, by falling priority.

  /// Its own clocks, which entering it resets, are numbered from `firstOwnClock` to `endOfClocks`.
  /// Those of the machines within it come before.
  ClockId firstOwnClock = 0;
  ClockId endOfClocks = 0;
  /// If some `after` has its source here: the one of those that restarts with the active vertex.
  ClockId timer = ir::kNone;
  VariableId firstVariable = 0;
  VariableId endOfVariables = 0;

  /// The layout of a copy: its active vertex, its variables, then what is within it.
  std::uint32_t vertexBits = 0;
  std::uint32_t ownBits = 0;
  std::uint32_t bits = 0;
  State initialValues;  ///< Its own bits on entering, but for the vertex.
  /// Masks of a state's header: what steps within it may read or change, and the variables that
  /// they may change.
  State used;
  State written;
};

/// An instance at one place in a state.
struct Copy {
  InstanceId instance = ir::kNone;
  std::uint32_t depth = 0;   ///< The number of boxes around it.
  std::uint32_t offset = 0;  ///< Of its bits in the state.
  ClockId clockShift = 0;

  friend bool operator==(const Copy&, const Copy&) = default;
};

/// What a term reads of a state.
struct Footprint {
  State bits;
  std::vector<std::uint32_t>
      paths;  ///< In Program::paths(): to the copies whose variables it reads.
};

/// A subformula of a spec that speaks only of data.
struct DataAtom {
  TermId term = ir::kNone;
  Footprint reads;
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
  /// Those of the specs, and the machines without parameters that no box uses.
  [[nodiscard]] const std::vector<InstanceId>& roots() const { return roots_; }
  /// `Sender`, `Retry(2)`
  [[nodiscard]] std::string printInstance(InstanceId id) const;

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
  /// The definition of a file's clock, or of one of the instance's own; kNone for its timer.
  [[nodiscard]] ir::ClockId definitionOfClock(InstanceId id, ClockId clock) const;

  /// Whether time bears on any transition.
  [[nodiscard]] bool isTimed() const { return isTimed_; }
  /// Whether any transition has `after` or `urgent`.
  [[nodiscard]] bool hasDeadlines() const { return hasDeadlines_; }
  [[nodiscard]] bool hasVariables() const { return !variables_.empty(); }
  [[nodiscard]] bool hasRegions() const { return hasRegions_; }
  [[nodiscard]] bool hasFairness() const { return hasFairness_; }
  [[nodiscard]] bool hasLeaveActions() const { return hasLeaveActions_; }
  /// Whether a step or a formula might be out of range, as far as the ranges alone can tell.
  [[nodiscard]] bool mayGoOutOfRange() const;

  /// Those of the file come first.
  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  [[nodiscard]] VariableId fileVariables() const { return fileVariables_; }
  /// Unquoted: `link`, `fork[0]`.
  [[nodiscard]] std::string nameOfCell(VariableId id, std::uint32_t cell) const;

  // For the rest of `semantics/`

  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] const std::vector<TermId>& operands() const { return operands_; }
  [[nodiscard]] const std::vector<std::vector<VertexId>>& paths() const { return paths_; }
  [[nodiscard]] const DataAtom& atomOf(InstanceId root, ir::ExprId expression) const;
  /// The event `base[index]`.
  [[nodiscard]] EventId indexed(ir::EventId base, const ir::ValueType& type,
                                std::int64_t index) const;
  /// The bits of a state that come before those of its root: one for each `on` and `emit` atom of
  /// any spec, then the file's variables.
  [[nodiscard]] std::uint32_t headerBits() const { return headerBits_; }
  [[nodiscard]] const State& initialHeader() const { return initialHeader_; }
  [[nodiscard]] std::uint32_t observations() const { return observations_; }
  [[nodiscard]] const State& observedBits() const { return observedBits_; }
  /// kNone if no spec asks.
  [[nodiscard]] std::uint32_t bitOfInput(EventId event) const {
    return event < bitOfInput_.size() ? bitOfInput_[event] : ir::kNone;
  }
  [[nodiscard]] std::uint32_t bitOfOutput(EventId event) const {
    return event < bitOfOutput_.size() ? bitOfOutput_[event] : ir::kNone;
  }
  [[nodiscard]] std::uint32_t bitObserving(const ir::Formula& atom) const;

 private:
  friend class Instantiator;
  friend class ProgramEditor;
  struct Tables;

  std::shared_ptr<const ir::Model> model_;
  std::vector<Instance> instances_;
  std::vector<InstanceId> plain_;
  std::vector<ir::ClockId> fileClocks_;
  EventId endOfInputs_ = 0;
  std::uint32_t headerBits_ = 0;
  bool isTimed_ = false;
  bool hasDeadlines_ = false;
  bool hasRegions_ = false;
  bool hasFairness_ = false;
  bool hasLeaveActions_ = false;
  std::vector<InstanceId> roots_;
  std::vector<Variable> variables_;
  VariableId fileVariables_ = 0;
  std::vector<Term> terms_;
  std::vector<TermId> operands_;
  std::vector<std::vector<VertexId>> paths_;
  State initialHeader_;
  std::uint32_t observations_ = 0;
  State observedBits_;
  std::vector<std::uint32_t> bitOfInput_;
  std::vector<std::uint32_t> bitOfOutput_;
  std::shared_ptr<Tables> tables_;
};

}  // namespace gradus::checker
