// Finding one's way in a state, and taking it apart at a box.
//
// A state is a header, with what belongs to the file, and then the bits of the root. A copy of a
// machine holds its active vertex and its variables, then the copy that fills that vertex. A copy
// of a parallel machine holds its regions side by side. Whatever is not active is 0.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "gradus/semantics/program.hpp"

namespace gradus::checker {

/// A state of a machine taken alone has that machine as its root, and only the part of the header
/// that the machine uses. The program must outlive the layout.
class Layout {
 public:
  explicit Layout(const Program& program) : program_(&program) {}

  [[nodiscard]] Copy root(InstanceId instance) const {
    return {instance, 0, program_->headerBits()};
  }
  /// kNone in a parallel machine.
  [[nodiscard]] VertexId activeVertex(std::span<const State::Limb> state, const Copy& copy) const {
    const Instance& instance = (*program_)[copy.instance];
    if (instance.isParallel) return ir::kNone;
    return static_cast<VertexId>(readField(state, {copy.offset, instance.vertexBits}));
  }
  [[nodiscard]] VertexId activeVertex(const State& state, const Copy& copy) const {
    return activeVertex(state.limbs(), copy);
  }
  /// The copy that fills a box.
  [[nodiscard]] Copy inner(const Copy& copy, VertexId box) const {
    const Vertex& vertex = (*program_)[copy.instance].vertices[box];
    return {vertex.inner, copy.depth + 1, copy.offset + vertex.offset,
            copy.clockShift + vertex.clockShift};
  }
  /// Where a copy of a machine taken alone lies, if that machine's root lies at `outer`.
  [[nodiscard]] Copy placed(const Copy& copy, const Copy& outer) const {
    return {copy.instance, outer.depth + copy.depth,
            outer.offset + copy.offset - program_->headerBits(),
            outer.clockShift + copy.clockShift};
  }
  /// Whether the vertices of a path that starts in an active copy are all active.
  [[nodiscard]] bool isActive(const State& state, Copy copy, std::span<const VertexId> path) const;

  /// Calls `visit(copy, vertex)` for each active vertex within a copy, in the order in which they
  /// are entered. It goes into a box only if `visit` returns true.
  template <class Visit>
  [[gnu::flatten]] void forActive(const State& state, Copy copy, const Visit& visit) const {
    boost::container::small_vector<std::pair<Copy, VertexId>, 4> regions;  // The next of each.
    for (VertexId vertex = activeVertex(state, copy);;) {
      const Instance& instance = (*program_)[copy.instance];
      if (vertex == ir::kNone) vertex = 0;
      if (instance.isParallel && vertex + 1 < instance.vertices.size()) {
        regions.emplace_back(copy, vertex + 1);
      }
      if (visit(copy, vertex) && instance.vertices[vertex].isBox()) {
        copy = inner(copy, vertex);
        vertex = activeVertex(state, copy);
        continue;
      }
      if (regions.empty()) return;
      copy = regions.back().first;
      vertex = regions.back().second;
      regions.pop_back();
    }
  }

  /// The state of an active copy, taken alone.
  [[nodiscard]] State within(const State& state, const Copy& copy) const;
  /// The same without all that steps within `box`, a copy further in, can change. Two states agree
  /// in this if the same visit to the box can hold both.
  [[nodiscard]] State around(const State& state, const Copy& copy, const Copy& box) const;
  /// The part of the header that steps within an instance can change, and that outlasts them.
  [[nodiscard]] State writtenBy(const State& state, InstanceId instance) const;
  /// Replaces that part.
  void setWrittenBy(State& state, InstanceId instance, const State& written) const;

  // What an instance uses of the data

  [[nodiscard]] bool usesVariables(InstanceId instance) const;
  /// Whether it reads some variable of the file that it never writes.
  [[nodiscard]] bool onlyReadsAny(InstanceId instance) const;
  [[nodiscard]] std::uint32_t writtenBits(InstanceId instance) const;
  /// Of the variables that can change within `owner`, and that `inner` never sees.
  [[nodiscard]] std::uint32_t bitsBeside(InstanceId owner, InstanceId inner) const;

 private:
  [[nodiscard]] State cut(const State& state, const Copy& copy, std::uint32_t end) const;

  const Program* program_;
};

}  // namespace gradus::checker
