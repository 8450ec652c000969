#include "resolve/clauses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::compiler {

using syntax::Clause;

ir::EventId ClauseResolver::useEvent(const syntax::Name& name, bool isInput) {
  if (name.id == ir::kNone) return ir::kNone;
  ir::EventId id = r_.events.add(name, r_.model.events.size());
  if (id == ir::kNone) {
    id = static_cast<ir::EventId>(r_.model.events.size());
    r_.model.events.push_back(r_.text(name));
    r_.eventRoles.emplace_back();
  }
  (isInput ? r_.eventRoles[id].isInput : r_.eventRoles[id].isOutput) = true;
  r_.index.mention(SymbolKind::Event, id, name);
  return id;
}

ir::ExprId ClauseResolver::need(ir::ExprId id) {
  complete_ &= id != ir::kNone;
  return id;
}

ir::ExprId ClauseResolver::value(const syntax::Node& node, const Wanted& wanted) {
  return need(r_.checkDepth(node, node.span, "this expression") ? in_.resolve(node, wanted)
                                                                : ir::kNone);
}

std::pair<ir::ExprId, ir::ExprId> ClauseResolver::transfer(const syntax::Transfer& tree,
                                                           bool isChannel) {
  const syntax::Node& reference = *tree.reference;
  const bool fits = r_.checkDepth(reference, reference.span, "this expression");
  const ir::ExprId target = need(fits ? in_.variable(reference, isChannel) : ir::kNone);
  return {target, value(*tree.value, target == ir::kNone ? Wanted() : r_.model.exprs[target].type)};
}

ir::ClockId ClauseResolver::useClock(const syntax::Name& name) {
  const ir::MachineId machine = in_.sight().machine;
  const ir::ClockId id = need(r_.findClock(name, machine));
  r_.index.mention(SymbolKind::Clock, id, name);
  if (id != ir::kNone || r_.isExcused(name) || r_.program.lacksFile) return id;

  Suggestion suggestion(r_.program.names[name.id]);
  r_.considerClocks(suggestion, machine);
  ir::Diagnostic& error =
      r_.reportUnknown(name, fmt::format("there is no clock named {} here", r_.shown(name)),
                       suggestion, ir::printName);
  if (const NamedValue* other = r_.findValue(name, machine)) {
    error.notes = {{"this is no clock; to set a variable, use `do`", other->span}};
    return id;
  }
  if (!suggestion.best())
    r_.offerDeclaration(error, "clock " + ir::printName(r_.text(name)) + ';', machine);
  // One missing declaration is one mistake, however often the clock is used.
  r_.program.names.doubt(name.id);
  return id;
}

void ClauseResolver::addEffects(const syntax::Clauses& tree, ir::Effects& effects) {
  for (const syntax::Step& output : tree.emits) {
    effects.emits.push_back(useEvent(output.name, false));
    effects.emitIndexes.push_back(
        output.index ? need(in_.eventIndex(value(*output.index, std::nullopt))) : ir::kNone);
  }
  for (const syntax::Transfer& send : tree.sends) {
    const auto [channel, message] = transfer(send, true);
    effects.sends.push_back({channel, message});
  }
  for (const syntax::Transfer& assignment : tree.assignments) {
    const auto [target, assigned] = transfer(assignment, false);
    effects.assignments.push_back({target, assigned});
  }
  for (const syntax::Name& name : tree.resets) effects.resets.push_back(useClock(name));
}

void ClauseResolver::reportMissingClocks(const syntax::Node& guard, const syntax::Clauses& tree) {
  if (guard.is(ir::ExprOp::And)) {
    for (const syntax::NodePtr& operand : guard.operands) reportMissingClocks(*operand, tree);
  } else if (guard.is(ir::ExprOp::Less, ir::ExprOp::Greater) && guard.operands[0]->isBareName()) {
    const syntax::Name& name = guard.operands[0]->steps[0].name;
    const ir::MachineId machine = in_.sight().machine;
    const auto isIt = [&](const syntax::Name& reset) { return reset.id == name.id; };
    if (r_.findClock(name, machine) == ir::kNone && r_.findValue(name, machine) == nullptr &&
        std::any_of(tree.resets.begin(), tree.resets.end(), isIt)) {
      useClock(name);
    }
  }
}

bool ClauseResolver::holdsComparison(const syntax::Node& node) const {
  if (!node.is(ir::ExprOp::And)) return in_.comparesClock(node);
  return std::any_of(node.operands.begin(), node.operands.end(),
                     [&](const syntax::NodePtr& operand) { return holdsComparison(*operand); });
}

void ClauseResolver::addConjuncts(const syntax::Node& node, ir::Transition& transition,
                                  std::vector<ir::ExprId>& data) {
  if (!holdsComparison(node)) {
    data.push_back(in_.resolve(node, kBool));
  } else if (node.is(ir::ExprOp::And)) {
    for (const syntax::NodePtr& operand : node.operands) addConjuncts(*operand, transition, data);
  } else {
    std::vector<ir::PathStep> path;
    const std::optional<ir::Comparison> comparison = in_.comparison(node, path);
    if (comparison) transition.guard.push_back(*comparison);
    complete_ &= comparison.has_value();
  }
}

void ClauseResolver::resolveEventIndex(const syntax::Clauses& tree, ir::Transition& transition) {
  const syntax::Node& index = *tree.eventIndex;
  // `on go [n > 0]` is a guard as UML writes it.
  const ir::Span clause = *tree.find(Clause::On);
  const std::string_view before = r_.textAt({clause.file, clause.begin, index.outer.begin});
  const bool isSetApart = before.ends_with(" [") && clause.end == index.outer.end + 1;
  if (isSetApart && tree.guard == nullptr &&
      (index.is(ir::ExprOp::Less, ir::ExprOp::Iff) || index.isBareName())) {
    const syntax::Name* name = index.isBareName() ? &index.steps[0].name : nullptr;
    const NamedValue* named = name != nullptr ? r_.findValue(*name, in_.sight().machine) : nullptr;
    const auto binds = [&](const syntax::Binder& binder) {
      return name != nullptr && binder.name.id == name->id;
    };
    const bool isConstant =
        (named != nullptr && named->kind != SymbolKind::Variable) ||
        (name == nullptr ? !tree.binders.empty()
                         : std::any_of(tree.binders.begin(), tree.binders.end(), binds));
    if (!isConstant) {
      const ir::Span brackets{clause.file, index.outer.begin - 1, clause.end};
      const std::string guard = "when " + std::string(r_.textAt(index.outer));
      r_.sink
          .error(ir::codes::kNotConstant, brackets,
                 "brackets after an input hold a constant index, not a guard")
          .fixes = {replacing("write " + code(guard), brackets, guard)};
      complete_ = false;
      return;
    }
  }
  transition.eventIndex =
      need(in_.eventIndex(in_.constant(index, std::nullopt, "the index of an input")));
}

void ClauseResolver::checkConflicts(const syntax::Clauses& tree, const ir::Transition& transition) {
  struct Conflict {
    Clause clause;
    Clause other;
    const char* message;
    const char* advice;
  };
  constexpr const char* kSplit = "for a timeout beside it, write a second transition";
  constexpr std::array kConflicts = {
      Conflict{Clause::Receive, Clause::On,
               "a transition cannot both receive a message and take an input",
               "write two transitions, with a state between them"},
      Conflict{Clause::After, Clause::On,
               "`after` cannot stand with `on`: nothing forces an input to come", kSplit},
      Conflict{Clause::Urgent, Clause::On,
               "`urgent` cannot stand with `on`: nothing forces an input to come", kSplit},
      Conflict{Clause::After, Clause::Receive, "`after` cannot stand with `receive`", kSplit},
      Conflict{Clause::Urgent, Clause::After, "`urgent` cannot stand with `after`",
               "`after` stops time at its end by itself"}};
  const auto report = [&](const ir::Span& span, std::string message, ir::Note note) {
    r_.sink.error(ir::codes::kConflictingClauses, span, std::move(message)).notes = {
        std::move(note)};
  };
  for (const Conflict& conflict : kConflicts) {
    const ir::Span* span = tree.find(conflict.clause);
    if (span != nullptr && tree.find(conflict.other) != nullptr) {
      return report(*span, conflict.message, {conflict.advice, {}});
    }
  }
  const ir::Span* after = tree.find(Clause::After);
  const ir::Span* pace = after != nullptr ? after : tree.find(Clause::Urgent);
  if (pace != nullptr && !transition.guard.empty()) {
    report(*pace,
           fmt::format("`{}` cannot stand with the comparison of a clock",
                       after != nullptr ? "after" : "urgent"),
           {"the clock is compared here", transition.guard[0].span});
  } else if (after != nullptr && transition.kind == ir::SourceKind::Done) {
    report(*after, "`after` cannot count from `done`",
           {"go to a state with `urgent`, and leave that with `after`", {}});
  }
}

void ClauseResolver::explainReceive(const syntax::Transfer& receive, ir::ExprId channel) {
  ir::Diagnostic& error = r_.sink.last();
  const ir::Span type = r_.variableTrees[r_.model.exprs[channel].ref]->domain.span;
  error.notes = {{fmt::format("`receive` waits for one given value; to take any, add {}",
                              code(fmt::format("for {} in {}", r_.textAt(receive.value->span),
                                               r_.textAt(type)))),
                  {}}};
  std::erase_if(error.fixes, [](const ir::Fix& fix) { return fix.title.starts_with("declare"); });
}

bool ClauseResolver::resolve(const syntax::Clauses& tree, ir::Transition& transition) {
  complete_ = true;
  if (tree.eventIndex) resolveEventIndex(tree, transition);
  for (const syntax::Transfer& receive : tree.receives) {
    const bool isUndeclared = in_.isUndeclared(*receive.value);
    const std::size_t before = r_.sink.errorCount();
    const auto [channel, message] = transfer(receive, true);
    transition.receive = {channel, message};
    if (isUndeclared && channel != ir::kNone && r_.sink.errorCount() > before) {
      explainReceive(receive, channel);
    }
  }
  if (tree.guard) reportMissingClocks(*tree.guard, tree);
  if (tree.guard && r_.checkDepth(*tree.guard, tree.guard->span, "this guard")) {
    std::vector<ir::ExprId> data;
    addConjuncts(*tree.guard, transition, data);
    if (!data.empty())
      transition.condition =
          need(in_.connective(ir::ExprOp::And, std::move(data), tree.guard->span));
  }
  const auto time = [&](const syntax::Node& node) {
    const ir::ExprId id = in_.constant(node, kTime, "the time of `after`");
    in_.timeBoundOf(id);
    return need(id);
  };
  if (tree.earliest) transition.latest = transition.earliest = time(*tree.earliest);
  if (tree.latest) transition.latest = time(*tree.latest);
  transition.isUrgent = tree.find(Clause::Urgent) != nullptr;
  transition.isFair = tree.find(Clause::Fair) != nullptr;
  addEffects(tree, transition);
  checkConflicts(tree, transition);
  return complete_;
}

ir::Action ClauseResolver::resolve(const syntax::Action& tree) {
  for (const auto& [clause, span] : tree.clauses.written) {
    if (clause == Clause::Emit || clause == Clause::Do || clause == Clause::Reset) continue;
    r_.sink
        .error(ir::codes::kConflictingClauses, span, "an action has only `emit`, `do` and `reset`")
        .notes = {{"put this clause on the transitions that enter or leave the vertex", {}}};
    return {{}, tree.span};
  }
  ir::Action action{{}, tree.span};
  addEffects(tree.clauses, action);
  return action;
}

}  // namespace gradus::compiler
