#include "gradus/ir/print.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "gradus/ir/characters.hpp"

namespace gradus::ir {
namespace {

bool isBareName(std::string_view name) {
  for (std::size_t offset = 0; offset < name.size();) {
    const bool first = offset == 0;
    const char32_t character = nextCharacter(name, offset);
    if (!isLetter(character) && (first || character < '0' || character > '9')) return false;
  }
  return !name.empty();
}

std::string inQuotes(std::string_view name) {
  std::string text = "\"";
  for (const char byte : name) {
    if (byte == '"' || byte == '\\') text += '\\';
    text += byte;
  }
  return text + '"';
}

std::string withPoint(std::string digits, std::size_t scale) {
  if (scale == 0) return digits;
  if (digits.size() <= scale) digits.insert(0, scale + 1 - digits.size(), '0');
  return digits.insert(digits.size() - scale, 1, '.');
}

std::string printIndex(const Model& model, ExprId index) {
  return index == kNone ? "" : '[' + printExpr(model, index) + ']';
}

/// Adds `keyword a, b` if the count is not 0.
template <class PrintItem>
void addList(std::vector<std::string>& clauses, std::string keyword, std::size_t count,
             PrintItem printItem) {
  for (std::size_t i = 0; i < count; ++i) keyword += (i == 0 ? " " : ", ") + printItem(i);
  if (count > 0) clauses.push_back(std::move(keyword));
}

std::string printMessage(const Model& model, const Message& message) {
  return printExpr(model, message.channel) + '(' + printExpr(model, message.value) + ')';
}

/// Leaves in `last` the vertex at which the path ends; null if an error hides it.
std::string printPath(const Model& model, const Machine& machine, VertexId first,
                      const List<PathStep>& rest, const Vertex*& last) {
  last = first == kNone ? nullptr : &machine.vertices[first];
  std::string text = last == nullptr ? "?" : printName(last->name);
  for (const PathStep& step : rest) {
    last = &model.machines[step.machine].vertices[step.vertex];
    text += '.' + printName(last->name) + printIndex(model, step.index);
  }
  return text;
}

}  // namespace

std::string printName(std::string_view name) {
  return isBareName(name) ? std::string(name) : inQuotes(name);
}

std::string printPropName(std::string_view name) {
  constexpr auto kKeywords =
      std::to_array<std::string_view>({"true", "false", "deadlock", "E", "A", "X", "F", "G", "U",
                                       "EX", "EF", "EG", "AX", "AF", "AG"});
  const bool keyword = std::find(kKeywords.begin(), kKeywords.end(), name) != kKeywords.end();
  return keyword ? inQuotes(name) : printName(name);
}

std::string printDecimal(const Decimal& value) {
  return withPoint(std::to_string(value.digits), value.scale);
}

std::string nameOfValue(const Model& model, const ValueType& type, const Value& value) {
  if (type.kind == ValueKind::Bool) return value.number != 0 ? "true" : "false";
  if (type.kind == ValueKind::Enum) {
    return model.enums[type.enumeration].members[static_cast<std::size_t>(value.number)];
  }
  const std::string digits = std::to_string(value.number);
  return value.number < 0 ? '-' + withPoint(digits.substr(1), value.scale)
                          : withPoint(digits, value.scale);
}

std::string printValue(const Model& model, const ValueType& type, const Value& value) {
  const std::string name = nameOfValue(model, type, value);
  return type.kind == ValueKind::Enum ? printPropName(name) : name;
}

std::string printDomain(const Model& model, const Domain& domain) {
  if (domain.type.kind == ValueKind::Bool) return "bool";
  if (domain.type.kind == ValueKind::Enum)
    return printName(model.enums[domain.type.enumeration].name);
  return printExpr(model, domain.low) + ".." + printExpr(model, domain.high);
}

std::string printBinder(const Model& model, BinderId binder) {
  return printPropName(model.binders[binder].name) + " in " +
         printDomain(model, model.binders[binder].domain);
}

std::string printVariable(const Model& model, VariableId variable) {
  const Variable& declared = model.variables[variable];
  const std::string head = printPropName(declared.name) + printIndex(model, declared.length) +
                           " : " + printDomain(model, declared.domain);
  return declared.isChannel() ? "channel " + head + " size " + printExpr(model, declared.capacity)
                              : "var " + head + " = " + printExpr(model, declared.initial);
}

std::string printFilling(const Model& model, const Vertex& box) {
  std::string text = box.isBox() ? printName(model.machines[box.machine].name) : "?";
  for (std::size_t i = 0; i < box.arguments.size(); ++i) {
    text += (i == 0 ? "(" : ", ") + printExpr(model, box.arguments[i]);
  }
  return box.arguments.empty() ? text : text + ')';
}

std::string printSource(const Model& model, const Machine& machine, const Transition& transition) {
  const Vertex* box = nullptr;
  std::string text = printPath(model, machine, transition.source, transition.through, box);
  if (transition.kind == SourceKind::Node) return text;
  if (transition.kind == SourceKind::Anywhere) return text + ".*";
  if (transition.kind == SourceKind::Done) return text + ".done";
  if (transition.exit == kNone) return text + ".?";
  return text + '.' + printName(model.machines[box->machine].vertices[transition.exit].name);
}

std::string printTarget(const Model& model, const Machine& machine, const Transition& transition) {
  const Vertex* last = nullptr;
  return printPath(model, machine, transition.target, transition.into, last);
}

std::vector<std::string> clausesOf(const Model& model, const Effects& effects) {
  std::vector<std::string> clauses;
  addList(clauses, "emit", effects.emits.size(), [&](std::size_t i) {
    if (effects.emits[i] == kNone) return std::string("?");
    return printName(model.events[effects.emits[i]]) + printIndex(model, effects.emitIndexes[i]);
  });
  addList(clauses, "send", effects.sends.size(),
          [&](std::size_t i) { return printMessage(model, effects.sends[i]); });
  addList(clauses, "do", effects.assignments.size(), [&](std::size_t i) {
    const Assignment& assignment = effects.assignments[i];
    return printExpr(model, assignment.target) + " = " + printExpr(model, assignment.value);
  });
  addList(clauses, "reset", effects.resets.size(), [&](std::size_t i) {
    return effects.resets[i] == kNone ? "?" : printName(model.clocks[effects.resets[i]].name);
  });
  return clauses;
}

std::vector<std::string> clausesOf(const Model& model, const Transition& transition) {
  std::vector<std::string> clauses;
  addList(clauses, "for", transition.binders.size(),
          [&](std::size_t i) { return printBinder(model, transition.binders[i]); });
  if (transition.event != kNone) {
    clauses.push_back("on " + printName(model.events[transition.event]) +
                      printIndex(model, transition.eventIndex));
  }
  if (transition.receive.channel != kNone) {
    clauses.push_back("receive " + printMessage(model, transition.receive));
  }
  if (!transition.guard.empty() || transition.condition != kNone) {
    clauses.push_back("when " + printGuard(model, transition.guard, transition.condition));
  }
  if (transition.earliest != kNone) {
    clauses.push_back("after " + printExpr(model, transition.earliest));
    if (transition.latest != transition.earliest) {
      clauses.back() += ".." + printExpr(model, transition.latest);
    }
  }
  if (transition.isUrgent) clauses.emplace_back("urgent");
  for (std::string& effect : clausesOf(model, static_cast<const Effects&>(transition))) {
    clauses.push_back(std::move(effect));
  }
  if (transition.isFair) clauses.emplace_back("fair");
  return clauses;
}

std::string printClauses(const Model& model, const Transition& transition) {
  std::string text;
  for (const std::string& clause : clausesOf(model, transition)) {
    text += (text.empty() ? "" : " ") + clause;
  }
  return text;
}

}  // namespace gradus::ir
