// A copy of a program that can be changed and changed back, for trying out one mutant after
// another.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "gradus/semantics/program.hpp"

namespace gradus::checker {

/// The copy has the states and the events of the original. In it, a value that would leave its type
/// stops at the end of the type, so that a mutant can run on.
class ProgramEditor {
 public:
  explicit ProgramEditor(const Program& original);

  /// Its moves hold only until the next change.
  [[nodiscard]] std::shared_ptr<const Program> program() const { return program_; }

  Transition& transition(InstanceId instance, std::uint32_t number);
  Clauses& clauses(InstanceId instance, std::uint32_t number);
  /// The vertex must have this action.
  Effects& action(InstanceId instance, VertexId vertex, const Effects* Vertex::*which);
  /// Makes a transition never ready.
  void disable(InstanceId instance, std::uint32_t number);
  /// Adds to the right operand of a comparison.
  void shift(TermId comparison, std::int64_t amount);
  /// Adds a transition from a node, after those that it has.
  Clauses& addTransition(InstanceId instance, VertexId source, VertexId target, EventId input);

  /// Takes back all changes.
  void restore();

 private:
  TermId add(const Term& term);
  void saturate(const Effects* effects);

  std::shared_ptr<Program> program_;
  std::vector<Instance>& instances_;
  std::vector<Term>& terms_;
  std::size_t ownTerms_ = 0;  ///< Before any change.
  std::deque<Clauses> clauses_;
  std::vector<std::function<void()>> undo_;
};

}  // namespace gradus::checker
