// A program from one root: its states, and the moves between them.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gradus/semantics/move.hpp"
#include "gradus/semantics/view.hpp"

namespace gradus::checker {

/// A step that is out of range.
struct FaultyMove {
  Fault fault;
  /// Its firings, its input and what it asks of the clocks. If the fault lies in a transition's
  /// condition, only that firing.
  Move move;
};

/// Immutable and cheap to copy, so threads may share one.
class System {
 public:
  System(std::shared_ptr<const Program> program, InstanceId root);
  /// The system that a spec is about. Its states also tell which of the spec's `on` and `emit`
  /// atoms are true.
  System(std::shared_ptr<const Program> program, const ir::Spec& spec);
  /// The same program from another root.
  [[nodiscard]] System withRoot(InstanceId root) const;

  [[nodiscard]] const Program& program() const { return *program_; }
  [[nodiscard]] const std::shared_ptr<const Program>& sharedProgram() const { return program_; }
  [[nodiscard]] const ir::Model& model() const { return program_->model(); }
  [[nodiscard]] InstanceId root() const { return root_; }
  /// The bits of a state that those atoms use.
  [[nodiscard]] const State& watched() const { return watched_; }

  // Steps

  [[nodiscard]] State initial() const;
  /// What the `enter` actions of the initial state emit.
  [[nodiscard]] std::vector<EventId> initialOutputs() const;
  /// The moves offered if any comparison of a clock may be true or false, nearest first. Those that
  /// are out of range are left out, so a search must ask `faultsIn` too.
  [[nodiscard]] std::vector<Move> moves(const State& state) const;
  [[nodiscard]] std::vector<FaultyMove> faultsIn(const State& state) const;
  /// The `out-of-range` error.
  [[nodiscard]] ir::Diagnostic diagnose(const Fault& fault) const;
  [[nodiscard]] std::vector<Deadline> deadlines(const State& state) const;
  /// The same state with the atoms set as after a step with this input, or kNone, and these
  /// outputs.
  [[nodiscard]] State observing(State state, EventId input,
                                const std::vector<EventId>& outputs) const;
  /// What follows a state that has no move, for ever.
  [[nodiscard]] State repeated(const State& state) const;
  /// The moves from one state to another, nearest first. None for a repeat.
  [[nodiscard]] std::vector<Move> movesBetween(const State& from, const State& to) const;
  /// The nearest of those on which no guard bears, else the nearest.
  [[nodiscard]] std::optional<Move> plainestMove(const State& from, const State& to) const;
  /// Whether stopping here is intended. Unless `isWhole`, the root is taken to fill a box.
  [[nodiscard]] bool mayStop(const State& state, bool isWhole = true) const;
  [[nodiscard]] bool isDeadlock(const State& state) const;

  // One machine at a time, for searches that keep the hierarchy

  /// The state in which the root has just been entered at one of its vertices.
  [[nodiscard]] State entering(VertexId vertex) const;
  /// The root's own moves from its active box, if that is at `exit` (kNone: at no exit) and
  /// nothing within it takes an input.
  [[nodiscard]] std::vector<Move> movesOutOf(const State& state, VertexId exit) const;

  // Views

  [[nodiscard]] StateView view(const State& state) const;
  /// The two halves of that, where one is enough.
  [[nodiscard]] std::vector<Place> activeNodes(const State& state) const;
  [[nodiscard]] std::vector<Binding> values(const State& state) const;
  /// The state with these active nodes and, by name, these contents. What is not given has its
  /// initial value. Nothing if there is no such state.
  [[nodiscard]] std::optional<State> stateOf(const StateView& view) const;
  /// The propositions of all active vertices, in order of id.
  [[nodiscard]] std::vector<ir::PropId> props(const State& state) const;
  /// The active copies, each before those within it.
  [[nodiscard]] std::vector<Copy> copies(const State& state) const;
  /// The active vertex of an active copy; kNone if it is parallel.
  [[nodiscard]] VertexId activeVertex(const State& state, const Copy& copy) const;
  /// The box that an active copy fills; empty for the root.
  [[nodiscard]] Place placeOf(const State& state, const Copy& copy) const;
  /// One of the clocks that the copy's instance names, as the system numbers it.
  [[nodiscard]] ClockId clockOf(const Copy& copy, ClockId clock) const {
    return clock < program_->fileClocks() ? clock : clock + copy.clockShift;
  }
  /// The comparison of a timed spec in a state. Its clock is kNone if the copy that owns the clock
  /// is not active, so that it reads 0.
  [[nodiscard]] ClockConstraint constraintOf(const ir::ClockAtom& atom, const State& state) const;

  // Places

  /// The declaration of each element.
  [[nodiscard]] std::vector<Site> sites(const Place& place) const;
  /// The declaration of the last element, which must exist.
  [[nodiscard]] const ir::Vertex& vertexAt(const Place& place) const;
  /// Unquoted, one for each element.
  [[nodiscard]] std::vector<std::string> names(const Place& place) const;
  /// With quotes where they are needed, one for each element.
  [[nodiscard]] std::vector<std::string> printedNames(const Place& place) const;
  /// `Try1.Wait`
  [[nodiscard]] std::string print(const Place& place) const;
  /// The vertices that unquoted names lead through from the root, as far as the names are right.
  [[nodiscard]] Place resolve(const std::vector<std::string>& names) const;

 private:
  template <class Visit>
  void forMovesBetween(const State& from, const State& to, const Visit& visit) const;
  bool setValues(const std::vector<Binding>& values, State& state) const;

  std::shared_ptr<const Program> program_;
  InstanceId root_;
  State watched_;
};

}  // namespace gradus::checker
