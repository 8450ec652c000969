// The machines under a root, with their declared vertices and transitions numbered throughout.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gradus/base/natural.hpp"
#include "gradus/semantics/layout.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::testgen {

using PartId = std::uint32_t;
using VertexNumber = std::uint32_t;      ///< Counts the vertices of all parts.
using TransitionNumber = std::uint32_t;  ///< Counts the transitions of all parts.

/// What all the copies of the machines under a root add up to.
struct UnfoldedSize {
  checker::Natural vertices;
  checker::Natural transitions;
};
UnfoldedSize unfoldedSize(const checker::System& system);

/// A part has goals of its own. It is a machine or, per instance, one copy of a machine.
class Hierarchy {
 public:
  struct Part {
    ir::MachineId machine = ir::kNone;
    checker::InstanceId instance = ir::kNone;  ///< Only per instance.
    VertexNumber box = ir::kNone;  ///< Per instance: the box that it fills, unless it is the root.
    VertexNumber firstVertex = 0;
    TransitionNumber firstTransition = 0;
  };

  /// A part with one choice of its machine's arguments.
  struct Use {
    PartId part = 0;
    checker::InstanceId instance = ir::kNone;
  };

  Hierarchy(checker::System system, bool perInstance);

  [[nodiscard]] const checker::System& system() const { return system_; }
  [[nodiscard]] const checker::Program& program() const { return system_.program(); }
  [[nodiscard]] const ir::Model& model() const { return system_.model(); }
  /// Whether it has only what can be searched one machine at a time: no data, parameters, regions,
  /// deep paths or deadlines.
  [[nodiscard]] bool isPlain() const { return isPlain_; }
  /// The system of a part taken alone, if the hierarchy is plain.
  [[nodiscard]] checker::System systemOf(PartId part) const {
    return system_.withRoot(program().instanceOf(parts_[part].machine));
  }
  /// The root first, and each machine before those that it uses. So are the parts and their uses.
  [[nodiscard]] const std::vector<ir::MachineId>& machines() const { return machines_; }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] const std::vector<Use>& uses() const { return uses_; }
  [[nodiscard]] const ir::Machine& machineOf(PartId part) const {
    return model().machines[parts_[part].machine];
  }
  [[nodiscard]] std::size_t vertexCount() const { return inner_.size(); }
  [[nodiscard]] std::size_t transitionCount() const { return transitionParts_.size(); }

  [[nodiscard]] VertexNumber numberOf(const Use& use, checker::VertexId vertex) const {
    return parts_[use.part].firstVertex +
           (perInstance_ ? vertex : program()[use.instance].vertices[vertex].definition);
  }
  [[nodiscard]] TransitionNumber numberOf(const Use& use, const checker::Transition& t) const {
    return parts_[use.part].firstTransition + t.definition;
  }
  /// What fills a box.
  [[nodiscard]] Use inner(const Use& use, checker::VertexId box) const {
    return {inner_[numberOf(use, box)], program()[use.instance].vertices[box].inner};
  }
  /// The same in a plain hierarchy.
  [[nodiscard]] PartId inner(PartId part, ir::VertexId box) const {
    return inner_[parts_[part].firstVertex + box];
  }
  /// The copy must be active in the state.
  [[nodiscard]] Use useOf(const checker::State& state, const checker::Copy& copy) const;
  /// The active vertices within an active copy, in the order in which they are entered.
  [[nodiscard]] std::vector<VertexNumber> activeWithin(const checker::State& state,
                                                       const checker::Copy& copy) const;
  [[nodiscard]] std::vector<VertexNumber> activeIn(const checker::State& state) const {
    return activeWithin(state, checker::Layout(program()).root(system_.root()));
  }

  [[nodiscard]] const ir::Vertex& vertex(VertexNumber number) const;
  [[nodiscard]] const ir::Transition& transition(TransitionNumber number) const;

  /// `Attempt::Wait` or, per instance, `Try1.Wait`.
  [[nodiscard]] std::string printVertex(VertexNumber number) const;
  /// `Attempt: Wait -> Ack on ack` or, per instance, `Sender.Try1: Wait -> Ack on ack`.
  [[nodiscard]] std::string printTransition(TransitionNumber number) const;

 private:
  void addPart(ir::MachineId machine, checker::InstanceId instance, VertexNumber box);
  void addCopies();
  void addMachines();
  [[nodiscard]] std::string printPath(VertexNumber number) const;

  checker::System system_;
  bool perInstance_;
  bool isPlain_ = false;
  std::vector<ir::MachineId> machines_;
  std::vector<Part> parts_;
  std::vector<Use> uses_;
  std::vector<PartId> partOfMachine_;  ///< Unless per instance.
  std::vector<PartId> inner_;
  std::vector<PartId> vertexParts_;
  std::vector<PartId> transitionParts_;
};

}  // namespace gradus::testgen
