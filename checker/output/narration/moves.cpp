// Moves and values as text.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "gradus/ir/print.hpp"
#include "gradus/ir/print_copy.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::checker {
namespace {

ir::Bindings bindingsOf(const Program& program, InstanceId instance, const Transition& transition) {
  ir::Bindings bindings{program[instance].arguments};
  for (const ir::BinderId binder : program.definitionOf(transition).binders)
    bindings.bound.emplace_back(binder, transition.clauses->boundValues[bindings.bound.size()]);
  return bindings;
}

}  // namespace

std::string printBoundValues(const Program& program, const Transition& transition) {
  const ir::Model& model = program.model();
  std::vector<std::string> values;
  for (const ir::BinderId id : program.definitionOf(transition).binders) {
    const ir::Binder& binder = model.binders[id];
    const ir::Value value{transition.clauses->boundValues[values.size()]};
    values.push_back(ir::printPropName(binder.name) + " = " +
                     ir::printValue(model, binder.domain.type, value));
  }
  return fmt::to_string(fmt::join(values, ", "));
}

std::vector<EventId> outputsOf(const System& system, const Step& step, bool isInitial) {
  if (step.move) return step.move->outputs;
  return isInitial ? system.initialOutputs() : std::vector<EventId>();
}

std::string printEvents(const Program& program, const std::vector<EventId>& events) {
  std::string text;
  for (const EventId event : events) text += (text.empty() ? "" : ", ") + program.print(event);
  return text;
}

std::string printMessage(const Program& program, const Message& message) {
  const Variable& channel = program.variables()[message.channel];
  const ir::Variable& definition = program.model().variables[channel.definition];
  return fmt::format("{}{}({})", ir::printPropName(definition.name),
                     channel.isArray ? fmt::format("[{}]", message.cell) : "",
                     ir::printValue(program.model(), definition.domain.type, {message.value}));
}

std::string printClauses(const System& system, const Move& move, Detail detail) {
  const Program& program = system.program();
  const ir::Model& model = program.model();
  std::map<std::string_view, std::vector<std::string>> clauses;  // By keyword.
  if (move.input != ir::kNone) clauses["on"] = {program.print(move.input)};
  if (move.received) clauses["receive"] = {printMessage(program, *move.received)};
  if (!move.outputs.empty()) clauses["emit"] = {printEvents(program, move.outputs)};
  for (const Message& message : move.sent)
    clauses["send"].push_back(printMessage(program, message));
  for (const Firing& firing : move.firings) {
    if (detail == Detail::Visible) break;
    const Transition& transition = *firing.transition;
    const ir::Transition& definition = program.definitionOf(transition);
    if (!definition.binders.empty() && (detail == Detail::Full || transition.hasAfter))
      clauses["for"].push_back(printBoundValues(program, transition));
    if (!definition.guard.empty() || definition.condition != ir::kNone) {
      clauses["when"].push_back(
          ir::printGuard(model, definition, bindingsOf(program, firing.copy.instance, transition)));
    }
    if (transition.isUrgent) clauses["urgent"] = {""};
    for (const std::string& clause : ir::clausesOf(model, definition)) {
      for (const std::string_view keyword : {"after", "do", "reset"}) {
        if (clause.starts_with(keyword) && (keyword != "do" || detail == Detail::Full))
          clauses[keyword].push_back(clause.substr(keyword.size() + 1));
      }
    }
  }

  std::string text;
  for (const std::string_view keyword :
       {"for", "on", "receive", "when", "after", "urgent", "emit", "send", "do", "reset"}) {
    const auto found = clauses.find(keyword);
    if (found == clauses.end()) continue;
    const std::string body =
        fmt::to_string(fmt::join(found->second, keyword == "when" ? " and " : ", "));
    text +=
        fmt::format("{}{}{}{}", text.empty() ? "" : " ", keyword, body.empty() ? "" : " ", body);
  }
  return text;
}

std::string printTransition(const Program& program, const Transition& transition) {
  const ir::Model& model = program.model();
  const ir::Machine& machine = model.machines[transition.machine];
  const ir::Transition& definition = program.definitionOf(transition);
  std::string text = ir::printSource(model, machine, definition) + " -> " +
                     ir::printTarget(model, machine, definition);
  for (const std::string& clause : ir::clausesOf(model, definition)) {
    if (clause.starts_with("on ") || clause.starts_with("receive ")) text += " " + clause;
  }
  return text;
}

std::string printChanges(const ir::Model& model, const std::vector<Binding>& before,
                         const std::vector<Binding>& after) {
  constexpr std::size_t kMostValues = 20;
  std::map<std::string_view, const Binding*> earlier;
  for (const Binding& binding : before) earlier.emplace(binding.name, &binding);
  std::string text;
  std::size_t count = 0;
  for (const Binding& binding : after) {
    const auto old = earlier.find(binding.name);
    if (old != earlier.end() && old->second->contents == binding.contents) continue;
    if (++count > kMostValues) continue;
    text += fmt::format("{}{} = {}", count == 1 ? "" : ", ", binding.name,
                        printContents(model, binding));
  }
  return count <= kMostValues ? text : fmt::format("{} and {} more", text, count - kMostValues);
}

}  // namespace gradus::checker
