#include "variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <optional>
#include <utility>

#include "gradus/ir/print.hpp"
#include "script.hpp"
#include "text.hpp"

namespace gradus::importer {
namespace {

class ScriptTranslator {
 public:
  ScriptTranslator(Statechart& chart, const std::vector<Script>& scripts)
      : chart_(chart), scripts_(scripts) {}

  void run() {
    for (const Script& script : scripts_) collect(script);
    inferTypes();
    for (const Script& script : scripts_) findBounds(script);
    declare();
    for (const Script& script : scripts_) translate(script);
  }

 private:
  using Op = Expression::Op;
  enum class Type : std::uint8_t { Unknown, Truth, Number, Other };

  struct Variable {
    Type type = Type::Unknown;
    std::size_t line = 0;
    std::string printed;
    std::optional<std::int64_t> initial;
    bool isSetAtStart = false;  ///< By the model, or by the edge on which it starts.
    /// The numbers that it gets, or is compared with.
    std::int64_t low = 0;
    std::int64_t high = 0;
    std::int64_t step = 0;  ///< The largest number that is added to it or taken from it.
    bool mayGrow = false;
    bool mayShrink = false;
  };
  struct Write {
    const Script* script;
    Assignment assignment;
  };

  static std::pair<std::size_t, std::string> keyOf(const Script& script, const std::string& name) {
    return {name.starts_with("global.") ? SIZE_MAX : script.model, name};
  }
  static bool isInitializer(const Script& script) {
    return script.vertex == kNone && script.transition == SIZE_MAX;
  }
  static bool isLiteral(const Expression& e) { return e.op == Op::Number || e.op == Op::Truth; }

  Variable& variableOf(const Script& script, const std::string& name) {
    Variable& variable = variables_[keyOf(script, name)];
    if (variable.line == 0) variable.line = script.line;
    return variable;
  }

  void collect(const Script& script) {
    for (const std::string& name : namesAssignedIn(script.guard))
      variableOf(script, name).type = Type::Other;
    for (const std::string& action : script.actions) {
      hasMinus_ = hasMinus_ || action.find('-') != std::string::npos;
      for (const std::string_view statement : splitOutside(action, ";")) {
        std::optional<Assignment> assignment = parseAssignment(statement);
        if (assignment && (!isInitializer(script) || isLiteral(assignment->value))) {
          variableOf(script, assignment->variable);
          writes_.push_back({&script, std::move(*assignment)});
          continue;
        }
        for (const std::string& name : namesAssignedIn(statement))
          variableOf(script, name).type = Type::Other;
      }
    }
  }

  /// Type::Unknown while that of a variable that decides it is.
  Type typeOf(const Script& script, const Expression& e) {
    chart_.spend(1);
    if (isLiteral(e)) return e.op == Op::Number ? Type::Number : Type::Truth;
    if (e.op == Op::Variable) {
      const auto found = variables_.find(keyOf(script, e.name));
      return found == variables_.end() ? Type::Other : found->second.type;
    }
    // The two languages differ on the remainder of a negative number.
    if (e.op == Op::Remainder && (hasMinus_ || e.operands[0].op == Op::Subtract ||
                                  e.operands[1].op != Op::Number || e.operands[1].value <= 0))
      return Type::Other;
    const bool isLogical = e.op == Op::Not || e.op >= Op::And;
    Type needed = e.op == Op::Equal || e.op == Op::NotEqual ? Type::Unknown
                  : isLogical                               ? Type::Truth
                                                            : Type::Number;
    for (const Expression& operand : e.operands) {
      const Type type = typeOf(script, operand);
      if (needed == Type::Unknown) needed = type;
      if (type == Type::Other || (type != Type::Unknown && type != needed)) return Type::Other;
    }
    return isLogical || e.op >= Op::Less ? Type::Truth : Type::Number;
  }

  void inferTypes() {
    for (const bool isLastRound : {false, true}) {
      for (auto& entry : variables_) {
        if (isLastRound && entry.second.type == Type::Unknown) entry.second.type = Type::Other;
      }
      for (bool isChanged = true; isChanged;) {
        isChanged = false;
        for (const Write& write : writes_) {
          Type& type = variableOf(*write.script, write.assignment.variable).type;
          const Type given = typeOf(*write.script, write.assignment.value);
          if (given == Type::Unknown || given == type || type == Type::Other) continue;
          type = type == Type::Unknown ? given : Type::Other;
          isChanged = true;
        }
      }
    }
    for (const Write& write : writes_) noteWrite(write);
  }

  /// What `x + 2` or `x - 2` adds to the variable; nothing for any other value.
  static std::optional<std::int64_t> stepOf(const Assignment& assignment) {
    const Expression& e = assignment.value;
    if ((e.op != Op::Add && e.op != Op::Subtract) || e.operands[0].name != assignment.variable ||
        e.operands[1].op != Op::Number)
      return std::nullopt;
    return e.op == Op::Add ? e.operands[1].value : -e.operands[1].value;
  }

  void noteWrite(const Write& write) {
    const Script& script = *write.script;
    const Expression& value = write.assignment.value;
    Variable& variable = variableOf(script, write.assignment.variable);
    if (isLiteral(value)) {
      variable.low = std::min(variable.low, value.value);
      variable.high = std::max(variable.high, value.value);
      if (isInitializer(script)) variable.initial = value.value;
      variable.isSetAtStart = variable.isSetAtStart || isInitializer(script) || script.isStart;
    } else if (variable.type == Type::Number) {
      const std::optional<std::int64_t> step = stepOf(write.assignment);
      variable.step = std::max(variable.step, std::abs(step.value_or(1)));
      variable.mayGrow = variable.mayGrow || step.value_or(1) > 0;
      variable.mayShrink = variable.mayShrink || (step ? *step < 0 : hasMinus_);
    }
  }

  /// Widens each variable that is worked out to the numbers that stand in an expression with it.
  void widen(const Script& script, const Expression& whole, Variable* target) {
    std::vector<Variable*> named{target};
    std::int64_t low = 0;
    std::int64_t high = 0;
    for (std::vector<const Expression*> open{&whole}; !open.empty();) {
      const Expression& e = *open.back();
      open.pop_back();
      for (const Expression& operand : e.operands) open.push_back(&operand);
      const Variable* variable =
          e.op == Op::Variable ? named.emplace_back(&variableOf(script, e.name)) : nullptr;
      low = std::min(low, variable != nullptr ? variable->low : e.value);
      high = std::max(high, variable != nullptr ? variable->high : e.value);
    }
    for (Variable* variable : named) {
      if (variable == nullptr || !(variable->mayGrow || variable->mayShrink)) continue;
      variable->low = std::min(variable->low, low);
      variable->high = std::max(variable->high, high);
    }
  }

  /// The condition, if it can be translated.
  std::optional<Expression> conditionOf(const Script& script, std::string_view text) {
    std::optional<Expression> condition = parseExpression(text);
    return condition && typeOf(script, *condition) == Type::Truth ? condition : std::nullopt;
  }

  void findBounds(const Script& script) {
    for (const std::string_view conjunct : conjunctsOf(script.guard)) {
      if (const auto condition = conditionOf(script, conjunct)) widen(script, *condition, nullptr);
    }
  }

  void declare() {
    for (const Write& write : writes_) {
      Variable& variable = variableOf(*write.script, write.assignment.variable);
      if (variable.type == Type::Number) widen(*write.script, write.assignment.value, &variable);
    }
    Namer names;
    for (auto& [key, variable] : variables_) {
      if (variable.type == Type::Other) continue;
      const std::string& name = key.second;
      variable.printed = ir::printPropName(names.unique(oneLine(name.substr(name.find('.') + 1))));
      if (variable.mayGrow) variable.high += variable.step + 1;
      if (variable.mayShrink) variable.low -= variable.step + 1;
      const bool isTruth = variable.type == Type::Truth;
      const std::int64_t initial = variable.initial.value_or(0);
      const std::string value = isTruth ? fmt::format("{}", initial != 0) : std::to_string(initial);
      const std::string domain =
          isTruth ? "bool" : fmt::format("{}..{}", variable.low, variable.high);
      Texts comments;
      if (variable.mayGrow || variable.mayShrink) {
        chart_.guess(comments, variable.line,
                     fmt::format("{} has the range {}, whose end stands for every value beyond it",
                                 variable.printed, domain));
      }
      if (!variable.isSetAtStart)
        chart_.guess(comments, variable.line,
                     fmt::format("{} starts as {}", variable.printed, value));
      for (const std::string& comment : comments) chart_.declarations.push_back("// " + comment);
      chart_.declarations.push_back(
          fmt::format("var {} : {} = {};", variable.printed, domain, value));
    }
  }

  /// In parentheses unless it binds more tightly than `around`.
  std::string print(const Script& script, const Expression& e, int around = -1) {
    if (e.op == Op::Number) return std::to_string(e.value);
    if (e.op == Op::Truth) return fmt::format("{}", e.value != 0);
    if (e.op == Op::Variable) return variableOf(script, e.name).printed;
    // From Op::Not on. `!` binds less tightly than a comparison does, unlike in JavaScript.
    static constexpr std::array<std::pair<std::string_view, int>, 14> kOperators{{
        {"!", 2},
        {"-", 6},
        {"*", 5},
        {"%", 5},
        {"+", 4},
        {"-", 4},
        {"<", 3},
        {"<=", 3},
        {">", 3},
        {">=", 3},
        {"==", 3},
        {"!=", 3},
        {"&", 1},
        {"|", 0},
    }};
    const auto [symbol, tightness] =
        kOperators.at(static_cast<std::size_t>(e.op) - static_cast<std::size_t>(Op::Not));
    const bool isComparison = e.op >= Op::Less && e.op <= Op::NotEqual;
    const std::string text =
        e.operands.size() == 1
            ? std::string(symbol) + print(script, e.operands[0], 6)
            : fmt::format("{} {} {}",
                          print(script, e.operands[0], isComparison ? tightness : tightness - 1),
                          symbol, print(script, e.operands[1], tightness));
    return tightness > around ? text : "(" + text + ")";
  }

  std::string printAssignment(const Script& script, const Assignment& assignment) {
    const Variable& variable = variableOf(script, assignment.variable);
    std::string value = print(script, assignment.value);
    if (variable.type == Type::Number && !isLiteral(assignment.value)) {
      const std::optional<std::int64_t> step = stepOf(assignment);
      if (step.value_or(1) > 0) value = fmt::format("min({}, {})", value, variable.high);
      if (step ? *step < 0 : hasMinus_) value = fmt::format("max({}, {})", value, variable.low);
    }
    return variable.printed + " = " + value;
  }

  void translateGuard(const Script& script, Transition& transition) {
    const std::vector<std::string_view> conjuncts = conjunctsOf(script.guard);
    for (const std::string_view conjunct : conjuncts) {
      if (const auto condition = conditionOf(script, conjunct)) {
        transition.condition += (transition.condition.empty() ? "" : " & ") +
                                print(script, *condition, conjuncts.size() > 1 ? 0 : -1);
      } else {
        chart_.untranslated(transition.comments, script.line,
                            fmt::format("the guard `{}` may be true or false", conjunct));
        transition.hasUnknownGuard = true;
      }
    }
  }

  void translate(const Script& script) {
    Transition* transition =
        script.transition == SIZE_MAX ? nullptr : &chart_.transitions[script.transition];
    Vertex* vertex = script.vertex == kNone ? nullptr : &chart_.vertices[script.vertex];
    Texts& comments = transition != nullptr ? transition->comments
                      : vertex != nullptr   ? vertex->comments
                                            : chart_.comments;
    if (transition != nullptr) translateGuard(script, *transition);
    Texts assignments;
    /// For each step back from the end of a range: the end, and the index of its assignment.
    std::vector<std::pair<std::string, std::size_t>> stepsBack;
    for (const std::string& action : script.actions) {
      for (const std::string_view statement : splitOutside(action, ";")) {
        const std::optional<Assignment> assignment = parseAssignment(statement);
        const Variable* variable = assignment ? &variableOf(script, assignment->variable) : nullptr;
        if (variable == nullptr || variable->type == Type::Other) {
          chart_.untranslated(comments, script.line,
                              fmt::format("the action `{}` is left out", statement));
          continue;
        }
        const std::int64_t step = stepOf(*assignment).value_or(0);
        if (step != 0 && variable->mayGrow && variable->mayShrink) {
          stepsBack.emplace_back(
              fmt::format("{} == {}", variable->printed, step < 0 ? variable->high : variable->low),
              assignments.size());
        }
        assignments.push_back(printAssignment(script, *assignment));
      }
    }
    if (vertex != nullptr) vertex->enter.assignments = assignments;
    if (transition == nullptr) return;
    transition->effects.assignments = assignments;
    const Transition plain = *transition;
    for (const auto& [isAtEnd, index] : stepsBack) {
      chart_.spend(kStepsPerTransition * assignments.size());
      Transition& beyond = chart_.transitions.emplace_back(plain);
      beyond.comments = {"The value may be beyond the end of its range, and stay there."};
      beyond.condition =
          plain.condition.empty() ? isAtEnd : fmt::format("{} & ({})", isAtEnd, plain.condition);
      beyond.effects.assignments.erase(beyond.effects.assignments.begin() +
                                       static_cast<std::ptrdiff_t>(index));
    }
  }

  Statechart& chart_;
  const std::vector<Script>& scripts_;
  std::map<std::pair<std::size_t, std::string>, Variable> variables_;
  std::vector<Write> writes_;
  bool hasMinus_ = false;  ///< Without one in any action, no variable can be negative.
};

}  // namespace

void translateScripts(Statechart& chart, const std::vector<Script>& scripts) {
  ScriptTranslator(chart, scripts).run();
}

}  // namespace gradus::importer
