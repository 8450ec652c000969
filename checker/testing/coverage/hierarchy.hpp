// The machines under a root, with their vertices and transitions numbered throughout.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gradus/base/natural.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::testgen {

using PartId = std::uint32_t;
using VertexNumber = std::uint32_t;      ///< Counts the vertices of all parts.
using TransitionNumber = std::uint32_t;  ///< Counts the transitions of all parts.

/// The machines that `root` uses, itself included, each before those that it uses.
std::vector<ir::MachineId> machinesUnder(const ir::Model& model, ir::MachineId root);

/// What all the copies of the machines under a root add up to.
struct UnfoldedSize {
  checker::Natural vertices;
  checker::Natural transitions;
};
UnfoldedSize unfoldedSize(const ir::Model& model, ir::MachineId root);

/// A part has goals of its own. It is a machine or, per instance, one copy of a machine.
class Hierarchy {
 public:
  struct Part {
    ir::MachineId machine = ir::kNone;
    VertexNumber box = ir::kNone;  ///< Per instance: the box that it fills, unless it is the root.
    VertexNumber firstVertex = 0;
    TransitionNumber firstTransition = 0;
  };

  Hierarchy(checker::System system, bool perInstance);

  [[nodiscard]] const checker::System& system() const { return system_; }
  [[nodiscard]] const ir::Model& model() const { return system_.model(); }
  /// The system of a part taken alone.
  [[nodiscard]] checker::System systemOf(PartId part) const {
    return system_.withRoot(system_.program().instanceOf(parts_[part].machine));
  }
  /// As machinesUnder gives them.
  [[nodiscard]] const std::vector<ir::MachineId>& machines() const { return machines_; }
  /// The root first, and each part before those that it uses.
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] const ir::Machine& machineOf(PartId part) const {
    return model().machines[parts_[part].machine];
  }
  [[nodiscard]] std::size_t vertexCount() const { return inner_.size(); }
  [[nodiscard]] std::size_t transitionCount() const { return transitionParts_.size(); }

  /// The part that fills a box.
  [[nodiscard]] PartId inner(PartId part, ir::VertexId box) const {
    return inner_[parts_[part].firstVertex + box];
  }
  [[nodiscard]] PartId partOfVertex(VertexNumber vertex) const { return vertexParts_[vertex]; }
  [[nodiscard]] PartId partOfTransition(TransitionNumber t) const { return transitionParts_[t]; }
  [[nodiscard]] const ir::Vertex& vertex(VertexNumber number) const;
  [[nodiscard]] const ir::Transition& transition(TransitionNumber number) const;
  [[nodiscard]] VertexNumber targetOf(TransitionNumber number) const;

  /// `Attempt::Wait` or, per instance, `Try1.Wait`.
  [[nodiscard]] std::string printVertex(VertexNumber number) const;
  /// `Attempt: Wait -> Ack on ack` or, per instance, `Sender.Try1: Wait -> Ack on ack`.
  [[nodiscard]] std::string printTransition(TransitionNumber number) const;

 private:
  void addPart(ir::MachineId machine, VertexNumber box);
  [[nodiscard]] std::string printPath(VertexNumber number) const;

  checker::System system_;
  bool perInstance_;
  std::vector<ir::MachineId> machines_;
  std::vector<Part> parts_;
  std::vector<PartId> inner_;
  std::vector<PartId> vertexParts_;
  std::vector<PartId> transitionParts_;
};

}  // namespace gradus::testgen
