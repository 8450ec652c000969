#include "gradus/ir/print.hpp"

#include <algorithm>
#include <array>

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

std::string printDecimal(const Decimal& value) {
  std::string text = std::to_string(value.digits);
  if (value.scale == 0) return text;
  if (text.size() <= value.scale) text.insert(0, value.scale + 1 - text.size(), '0');
  return text.insert(text.size() - value.scale, 1, '.');
}

template <class NameOf>
std::string printNames(const std::vector<std::uint32_t>& ids, NameOf nameOf) {
  std::string text;
  for (const std::uint32_t id : ids) text += (text.empty() ? "" : ", ") + printName(nameOf(id));
  return text;
}

/// How tightly an operator binds; higher is tighter.
int tightness(Op op) {
  switch (op) {
    case Op::Implies:
      return 0;
    case Op::Iff:
      return 1;
    case Op::Or:
      return 2;
    case Op::And:
      return 3;
    default:
      return 4;
  }
}

class FormulaPrinter {
 public:
  FormulaPrinter(const Model& model, std::string& text) : model_(model), text_(text) {}

  /// Puts the formula in parentheses if it binds less tightly than `least`.
  void print(FormulaId id, int least) {
    if (id == kNone) {
      text_ += '?';
      return;
    }
    const Formula& formula = model_.formulas[id];
    const bool wrapped = tightness(formula.op) < least;
    if (wrapped) text_ += '(';
    printBare(formula);
    if (wrapped) text_ += ')';
  }

 private:
  void printBare(const Formula& formula) {
    switch (formula.op) {
      case Op::True:
        text_ += "true";
        break;
      case Op::False:
        text_ += "false";
        break;
      case Op::Deadlock:
        text_ += "deadlock";
        break;
      case Op::Prop:
        text_ += formula.ref == kNone ? "?" : printPropName(model_.props[formula.ref]);
        break;
      case Op::Define:
        text_ += printPropName(model_.defines[formula.ref].name);
        break;
      case Op::AtPath:
        for (std::size_t i = 0; i < formula.path.size(); ++i) {
          text_ += (i == 0 ? '@' : '.') + printName(formula.path[i]);
        }
        break;
      case Op::AtVertex:
        printVertex(formula);
        break;
      case Op::Not:
        text_ += '!';
        print(formula.operands[0], tightness(Op::Not));
        break;
      case Op::And:
        printChain(formula, " & ");
        break;
      case Op::Or:
        printChain(formula, " | ");
        break;
      case Op::Implies:
        printChain(formula, " -> ");
        break;
      case Op::Iff:
        printChain(formula, " <-> ");
        break;
      case Op::Exists:
      case Op::All:
        printQuantified(formula);
        break;
    }
  }

  void printVertex(const Formula& formula) {
    if (formula.vertex == kNone) {
      text_ += "@?";
      return;
    }
    const Machine& machine = model_.machines[formula.ref];
    text_ +=
        '@' + printName(machine.name) + "::" + printName(machine.vertices[formula.vertex].name);
  }

  /// An operand with the chain's own operator keeps its parentheses, except on the side to which
  /// the chain groups anyway.
  void printChain(const Formula& formula, std::string_view symbol) {
    const std::size_t grouped = formula.op == Op::Implies ? formula.operands.size() - 1 : 0;
    for (std::size_t i = 0; i < formula.operands.size(); ++i) {
      if (i > 0) text_ += symbol;
      print(formula.operands[i], tightness(formula.op) + (i == grouped ? 0 : 1));
    }
  }

  void printQuantified(const Formula& formula) {
    const bool exists = formula.op == Op::Exists;
    text_ += exists ? 'E' : 'A';
    if (formula.grade > 0) text_ += (exists ? ">" : "<=") + std::to_string(formula.grade) + ' ';
    if (formula.temporal == Temporal::Until) {
      text_ += '[';
      print(formula.operands[0], 0);
      text_ += " U ";
      print(formula.operands[1], 0);
      text_ += ']';
    } else {
      text_ += "XFG"[static_cast<std::size_t>(formula.temporal)];
      text_ += ' ';
      print(formula.operands[0], tightness(formula.op));
    }
  }

  const Model& model_;
  std::string& text_;
};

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

std::string printGuard(const Model& model, const std::vector<Comparison>& guard) {
  constexpr std::array kRelations = {" < ", " <= ", " == ", " >= ", " > "};
  std::string text;
  for (const Comparison& comparison : guard) {
    if (!text.empty()) text += " & ";
    text += comparison.clock == kNone ? "?" : printName(model.clocks[comparison.clock].name);
    text += kRelations[static_cast<std::size_t>(comparison.relation)];
    text += printDecimal(comparison.bound);
  }
  return text;
}

std::vector<std::string> clausesOf(const Model& model, const Transition& transition) {
  const auto event = [&](EventId id) { return std::string_view(model.events[id]); };
  const auto clock = [&](ClockId id) { return std::string_view(model.clocks[id].name); };
  std::vector<std::string> clauses;
  if (transition.event != kNone) clauses.push_back("on " + printName(event(transition.event)));
  if (!transition.guard.empty()) clauses.push_back("when " + printGuard(model, transition.guard));
  if (!transition.emits.empty()) clauses.push_back("emit " + printNames(transition.emits, event));
  if (!transition.resets.empty()) {
    clauses.push_back("reset " + printNames(transition.resets, clock));
  }
  return clauses;
}

std::string printClauses(const Model& model, const Transition& transition) {
  std::string text;
  for (const std::string& clause : clausesOf(model, transition)) {
    text += (text.empty() ? "" : " ") + clause;
  }
  return text;
}

std::string printFormula(const Model& model, FormulaId formula) {
  std::string text;
  FormulaPrinter(model, text).print(formula, 0);
  return text;
}

}  // namespace gradus::ir
