// Making the instances of a model's machines.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/ir/evaluate.hpp"
#include "gradus/semantics/limits.hpp"
#include "tables.hpp"

namespace gradus::checker {

/// It stops at the first error, after which what its functions return means nothing.
class Instantiator {
 public:
  explicit Instantiator(std::shared_ptr<const ir::Model> model);
  Instantiation run();

 private:
  /// A machine with its arguments.
  struct Use {
    ir::MachineId machine = ir::kNone;
    std::vector<ir::Value> arguments;
  };
  using UseKey = std::pair<ir::MachineId, std::vector<std::pair<std::int64_t, std::uint8_t>>>;

  // instantiate.cpp
  static UseKey keyOf(const Use& use);
  InstanceId instanceFor(const Use& root);
  /// Begins an instance, with its vertices, and appends what fills its boxes.
  void open(const Use& use, std::vector<Use>& boxes);
  InstanceId close(const Use& use, std::span<const InstanceId> boxes);
  void layOutBoxes(Instance& instance, std::span<const InstanceId> boxes);
  /// Gives the variables their places from `offset` on, and returns where they end.
  std::uint32_t layOutVariables(std::span<const ir::VariableId> ids, std::uint32_t offset,
                                State& initial);
  void findTimers();
  void observeEvents();
  void compileAtoms(const ir::Spec& spec, InstanceId root);
  void checkStart(const std::shared_ptr<const Program>& program, InstanceId root);

  // instantiate_transitions.cpp
  void addTransitions(Instance& instance);
  void addTransition(Instance& instance, ir::TransitionId id);
  void addTiming(const Instance& instance, const ir::Transition& written, Transition& transition,
                 Clauses& clauses);
  void compileEffects(const ir::Effects& written, Effects& effects);
  const Effects* compileAction(const ir::Machine& machine, ir::ActionId id);
  /// The vertices that the steps name, the first of them within `instance`.
  std::vector<VertexId> followPath(InstanceId instance, std::span<const ir::PathStep> steps);
  Time timeBound(ir::ExprId expression);

  // compile_terms.cpp
  TermId compile(ir::ExprId id);
  TermId compileCell(ir::ExprId id, bool isWritten);
  TermId compileJunction(ir::ExprId id);
  TermId junction(Term::Kind kind, const std::vector<TermId>& operands, ir::ExprId source);
  TermId negation(TermId operand, ir::ExprId source);
  TermId operation(ir::ExprOp op, TermId left, TermId right, ir::ExprId source);
  TermId constant(std::int64_t value, ir::ExprId source);
  TermId add(const Term& term);
  [[nodiscard]] std::optional<std::int64_t> constantIn(TermId id) const;

  // instantiation_errors.cpp
  ir::Value evaluate(ir::ExprId expression);
  ir::EvaluatedDomain evaluate(const ir::Domain& domain);
  /// How many values a name is bound to, the first being `low`.
  std::uint32_t countValues(ir::BinderId binder, std::int64_t& low);
  /// Counts a vertex or transition, and says whether to go on.
  bool writeOut(const ir::Span& span);
  void fail(std::string_view code, const ir::Span& span, std::string message);

  /// Calls `visit` once for each value of each of the names, with those in `bindings_`.
  template <class Visit>
  void forValues(std::span<const ir::BinderId> binders, const Visit& visit) {
    std::vector<std::int64_t> lasts;
    auto& bound = bindings_.bound;
    while (errors_.empty()) {
      if (lasts.size() == binders.size()) {
        visit();
      } else if (std::int64_t low = 0;
                 const std::uint32_t count = countValues(binders[lasts.size()], low)) {
        bound.emplace_back(binders[lasts.size()], low);
        lasts.push_back(low + (count - 1));
        continue;
      }
      for (; !lasts.empty() && bound.back().second == lasts.back(); lasts.pop_back())
        bound.pop_back();
      if (lasts.empty()) return;
      ++bound.back().second;
    }
    bound.resize(bound.size() - lasts.size());
  }

  const ir::Model& model_;
  Program program_;
  Program::Tables& tables_;
  std::vector<ir::Diagnostic> errors_;
  std::map<UseKey, InstanceId> withArguments_;
  std::vector<Instance> open_;
  std::size_t usesOpened_ = 0;    ///< Of machines with parameters.
  std::size_t roomForParts_ = 0;  ///< Vertices and transitions.
  std::size_t roomForTerms_ = 0;
  std::vector<std::vector<bool>> hasTimer_;  ///< By machine and vertex; empty if none has.
  std::vector<std::pair<std::string, std::uint32_t>> observedOutputs_;  ///< With their bits.

  // Of the instance or the spec at hand
  const Use* use_ = nullptr;
  InstanceId root_ = ir::kNone;  ///< Of the spec, if it is one.
  ir::Bindings bindings_;
  std::vector<ClockId> clockIds_;        ///< By definition.
  std::vector<VariableId> variableIds_;  ///< By definition.
  Footprint reads_;
  State writes_;
};

}  // namespace gradus::checker
