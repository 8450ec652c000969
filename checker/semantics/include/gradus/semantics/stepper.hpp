// The flat semantics, one state at a time: for traces, simulation, tests and replay.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "gradus/base/rows.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::checker {

/// The boxes from the root down, then a node.
using State = std::vector<ir::VertexId>;

/// A transition as a state sees it.
struct TransitionRef {
  ir::MachineId machine = ir::kNone;
  ir::TransitionId transition = ir::kNone;
  std::uint32_t depth = 0;  ///< The position in the state of the vertex that it leaves.

  friend bool operator==(const TransitionRef&, const TransitionRef&) = default;
};

struct Move {
  TransitionRef via;
  State target;
};

/// Immutable, so threads may share one. The model must outlive it.
class Stepper {
 public:
  Stepper(const ir::Model& model, ir::MachineId root);
  /// The same model from another root, at no cost.
  [[nodiscard]] Stepper withRoot(ir::MachineId root) const;

  [[nodiscard]] const ir::Model& model() const { return *model_; }
  [[nodiscard]] ir::MachineId root() const { return root_; }
  [[nodiscard]] State initial() const { return {model_->machines[root_].entry}; }
  [[nodiscard]] const ir::Transition& transition(const TransitionRef& ref) const {
    return model_->machines[ref.machine].transitions[ref.transition];
  }
  /// The transitions of a machine whose source is the vertex, of every kind, in source order.
  [[nodiscard]] std::span<const ir::TransitionId> leaving(ir::MachineId machine,
                                                          ir::VertexId vertex) const;

  /// The transitions offered in a state, nearest first. With none, the state repeats forever.
  [[nodiscard]] std::vector<TransitionRef> offered(const State& state) const;
  [[nodiscard]] State target(const State& state, const TransitionRef& via) const;
  [[nodiscard]] std::vector<Move> moves(const State& state) const;
  /// The offered transitions from one state to another, nearest first. None for a repeat.
  [[nodiscard]] std::vector<TransitionRef> between(const State& from, const State& to) const;
  /// The nearer transitions on the event of a `Box.*`, whose guards must be false for it to happen.
  [[nodiscard]] std::vector<TransitionRef> rivals(const State& state,
                                                  const TransitionRef& via) const;
  /// Whether no guard bears on an offered transition: neither its own nor a rival's.
  [[nodiscard]] bool isUnguarded(const State& state, const TransitionRef& via) const;
  [[nodiscard]] bool isDeadlock(const State& state) const;

  /// The machine that declares each element of the state.
  [[nodiscard]] std::vector<ir::MachineId> owners(const State& state) const;
  /// The last element of the state.
  [[nodiscard]] const ir::Vertex& node(const State& state) const;
  /// Its own and inherited propositions, in order of id.
  [[nodiscard]] std::vector<ir::PropId> props(const State& state) const;
  /// Unquoted, one for each element.
  [[nodiscard]] std::vector<std::string> names(const State& state) const;
  /// `Try1.Wait`, with quotes where a name needs them.
  [[nodiscard]] std::string print(const State& state) const;
  /// The vertices that a path of names from the root leads through, as far as the names are right.
  [[nodiscard]] State resolve(const std::vector<std::string>& path) const;
  /// Whether the vertices are boxes from the root down and then a node.
  [[nodiscard]] bool isState(const State& state) const;

 private:
  const ir::Model* model_;
  ir::MachineId root_;
  std::shared_ptr<const std::vector<Rows>> outgoing_;  ///< By machine, then by vertex.
};

}  // namespace gradus::checker
