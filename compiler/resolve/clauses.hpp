// The clauses of transitions and actions.
#pragma once

#include "resolve/expressions.hpp"

namespace gradus::compiler {

class ClauseResolver {
 public:
  ClauseResolver(Resolution& resolution, Expressions& expressions)
      : r_(resolution), in_(expressions) {}

  ir::EventId useEvent(const syntax::Name& name, bool isInput);
  /// All but `for` and the event's name. False if an error hides some part.
  bool resolve(const syntax::Clauses& tree, ir::Transition& transition);
  ir::Action resolve(const syntax::Action& tree);

 private:
  ir::ExprId need(ir::ExprId id);
  ir::ExprId value(const syntax::Node& node, const Wanted& wanted);
  /// The variable or channel, and the value for it.
  std::pair<ir::ExprId, ir::ExprId> transfer(const syntax::Transfer& tree, bool isChannel);
  ir::ClockId useClock(const syntax::Name& name);
  void addEffects(const syntax::Clauses& tree, ir::Effects& effects);
  /// An undeclared name that is compared and reset can only be a clock.
  void reportMissingClocks(const syntax::Node& guard, const syntax::Clauses& tree);
  /// Adds to the error about an undeclared value, which other languages would bind to the message.
  void explainReceive(const syntax::Transfer& receive, ir::ExprId channel);
  void addConjuncts(const syntax::Node& node, ir::Transition& transition,
                    std::vector<ir::ExprId>& data);
  [[nodiscard]] bool holdsComparison(const syntax::Node& node) const;
  void resolveEventIndex(const syntax::Clauses& tree, ir::Transition& transition);
  void checkConflicts(const syntax::Clauses& tree, const ir::Transition& transition);

  Resolution& r_;
  Expressions& in_;
  bool complete_ = true;
};

}  // namespace gradus::compiler
