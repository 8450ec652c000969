// Finding one's way in a state, and taking it apart at a box.
//
// A state is a header, with what belongs to the file, and then the bits of the root. A copy of a
// machine holds its active vertex, then the copy that fills it. Whatever is not active is 0.
#pragma once

#include <optional>
#include <span>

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
  [[nodiscard]] VertexId activeVertex(const State& state, const Copy& copy) const;
  /// The copy that fills a box.
  [[nodiscard]] Copy inner(const Copy& copy, VertexId box) const {
    const Instance& instance = (*program_)[copy.instance];
    return {instance.vertices[box].inner, copy.depth + 1, copy.offset + instance.ownBits};
  }
  /// Whether the vertices of a path that starts in an active copy are all active.
  [[nodiscard]] bool isActive(const State& state, Copy copy, std::span<const VertexId> path) const;

  /// Calls `visit(copy, vertex)` for each active vertex within a copy, in the order in which they
  /// are entered. It goes into a box only if `visit` returns true.
  template <class Visit>
  void forActive(const State& state, Copy copy, const Visit& visit) const {
    while (true) {
      const VertexId vertex = activeVertex(state, copy);
      if (!visit(copy, vertex) || !(*program_)[copy.instance].vertices[vertex].isBox()) return;
      copy = inner(copy, vertex);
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

 private:
  [[nodiscard]] State cut(const State& state, const Copy& copy, std::uint32_t end) const;

  const Program* program_;
};

}  // namespace gradus::checker
