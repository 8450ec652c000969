// Moves and values as text.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::checker {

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
  // By keyword. What depends on the state comes from the move, and the rest from the source.
  std::map<std::string, std::vector<std::string>, std::less<>> clauses;
  for (const Firing& firing : move.firings) {
    const Transition& transition = *firing.transition;
    for (const std::string& clause :
         ir::clausesOf(program.model(), program.definitionOf(transition))) {
      const std::size_t space = std::min(clause.find(' '), clause.size());
      const std::string keyword = clause.substr(0, space);
      clauses[keyword].push_back(keyword == "for"
                                     ? printBoundValues(program, transition)
                                     : clause.substr(std::min(space + 1, clause.size())));
    }
  }
  for (const char* keyword : {"on", "receive", "emit", "send"}) clauses[keyword].clear();
  if (move.input != ir::kNone) clauses["on"] = {program.print(move.input)};
  if (move.received) clauses["receive"] = {printMessage(program, *move.received)};
  if (!move.outputs.empty()) clauses["emit"] = {printEvents(program, move.outputs)};
  for (const Message& message : move.sent)
    clauses["send"].push_back(printMessage(program, message));
  if (detail == Detail::Visible) {
    for (const char* keyword : {"when", "after", "urgent", "reset"}) clauses[keyword].clear();
  }
  if (detail != Detail::Full) {
    clauses["do"].clear();
    if (clauses["when"].empty() && clauses["after"].empty()) clauses["for"].clear();
  }

  std::string text;
  for (const std::string_view keyword :
       {"for", "on", "receive", "when", "after", "urgent", "emit", "send", "do", "reset"}) {
    const auto found = clauses.find(keyword);
    if (found == clauses.end() || found->second.empty()) continue;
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
  constexpr std::size_t kMostValues = 8;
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
