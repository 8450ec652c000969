#include "labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "text.hpp"

namespace gradus::importer {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

/// The offset of the first of some characters outside brackets and quotes.
std::size_t findOutside(std::string_view text, std::string_view characters, std::size_t start = 0) {
  std::size_t depth = 0;
  bool isQuoted = false;
  for (std::size_t i = start; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') isQuoted = !isQuoted;
    if (isQuoted) continue;
    if (depth == 0 && characters.find(c) != kNowhere) return i;
    if (c == '(' || c == '[' || c == '{') ++depth;
    if ((c == ')' || c == ']' || c == '}') && depth > 0) --depth;
  }
  return kNowhere;
}

/// Takes a name such as `bulb.count`, `led->on` or `shown[2]`.
bool takeReference(std::string_view& text) {
  do {
    if (takeWord(text).empty()) return false;
    if (text.starts_with('[') && text.find(']') != kNowhere)
      text = stripped(text.substr(text.find(']') + 1));
  } while (take(text, ".") || take(text, "->") || take(text, "::"));
  return true;
}

enum class Statement : std::uint8_t { Prose, Name, Call, Assignment };

Statement kindOfStatement(std::string_view text) {
  std::string_view rest = text;
  const bool isStepped = take(rest, "++") || take(rest, "--");
  if (!takeReference(rest)) return Statement::Prose;
  if (rest.empty()) return isStepped ? Statement::Assignment : Statement::Name;
  // `done (at last)` is prose.
  if (rest[0] == '(' && rest.back() == ')' && text[text.size() - rest.size() - 1] != ' ') {
    return Statement::Call;
  }
  if (rest == "++" || rest == "--") return Statement::Assignment;
  if (std::string_view("+-*/|&:").find(rest[0]) != kNowhere) rest.remove_prefix(1);
  return rest.starts_with('=') && !rest.starts_with("==") ? Statement::Assignment
                                                          : Statement::Prose;
}

std::vector<std::string_view> statementsOf(std::string_view text) {
  text = stripped(text);
  if (text.starts_with('{') && text.ends_with('}')) text = text.substr(1, text.size() - 2);
  std::vector<std::string_view> statements;
  while (!text.empty()) {
    const std::size_t end = std::min(findOutside(text, ";,"), text.size());
    if (!stripped(text.substr(0, end)).empty()) statements.push_back(stripped(text.substr(0, end)));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return statements;
}

/// Whether a text is statements that are all at least of this kind.
bool isCode(std::string_view text, Statement least) {
  const std::vector<std::string_view> statements = statementsOf(text);
  return !statements.empty() &&
         std::all_of(statements.begin(), statements.end(), [least](std::string_view statement) {
           return kindOfStatement(statement) >= least;
         });
}

/// Whether operands and operators alternate as they do in an expression, and not as in prose.
bool isCondition(std::string_view text) {
  text = stripped(text);
  bool followsOperand = false;
  while (!text.empty()) {
    if (followsOperand && (text[0] == '(' || text[0] == '[')) {
      const std::size_t end = findOutside(text, ")]", 1);
      if (end == kNowhere) return false;
      text = stripped(text.substr(end + 1));
    } else if (followsOperand) {
      if (take(text, ")") || take(text, "++") || take(text, "--")) continue;
      const std::size_t length = std::min(text.find_first_not_of("<>=!&|+-*/%.:^"), text.size());
      if (length == 0 && !takeKeyword(text, "and") && !takeKeyword(text, "or")) return false;
      text = stripped(text.substr(length));
      followsOperand = false;
    } else if (text[0] == '"' || text[0] == '\'') {
      const std::size_t end = text.find(text[0], 1);
      if (end == kNowhere) return false;
      text = stripped(text.substr(end + 1));
      followsOperand = true;
    } else if (!take(text, "!") && !take(text, "(") && !take(text, "-") &&
               !takeKeyword(text, "not")) {
      if (takeWord(text).empty()) return false;
      followsOperand = true;
    }
  }
  return followsOperand;
}

struct Label {
  std::string_view event;
  std::string_view guard;
  std::string_view actions;
};

/// Splits `event [guard]`, if the brackets hold a condition. In `insert[2]` they hold an index.
Label splitGuard(std::string_view text) {
  text = stripped(text);
  std::size_t open = kNowhere;
  for (std::size_t at = findOutside(text, "["); at != kNowhere;) {
    open = at;
    const std::size_t close = findOutside(text, "]", at + 1);
    if (close == kNowhere || close + 1 == text.size()) break;
    at = findOutside(text, "[", close + 1);
    open = kNowhere;
  }
  if (open == kNowhere || !text.ends_with(']')) return {text};
  const std::string_view inside = stripped(text.substr(open + 1, text.size() - open - 2));
  const bool isIndex = inside.find_first_not_of("0123456789") == kNowhere;
  if (isIndex || !isCondition(inside)) return {text};
  return {stripped(text.substr(0, open)), inside};
}

Label splitLabel(std::string_view text) {
  const std::size_t slash = findOutside(text, "/");
  if (slash == kNowhere) return splitGuard(text);
  Label label = splitGuard(text.substr(0, slash));
  label.actions = stripped(text.substr(slash + 1));
  // `POST /api/ack` and `archive/home` have no action, and neither has `yes / not sure`.
  const bool standsApart =
      (slash == 0 || text[slash - 1] == ' ') && text.substr(slash).starts_with("/ ");
  const bool followsGuard = !label.guard.empty() && (standsApart || text[slash - 1] == ']');
  const bool hasActions = followsGuard || (slash == 0 && standsApart) ||
                          isCode(label.actions, Statement::Call) ||
                          (standsApart && isCode(label.actions, Statement::Name));
  return hasActions ? label : splitGuard(text);
}

/// A call or a name is an output, and so is prose as a whole.
Effects readActions(Statechart& chart, std::string_view text, Texts& place, std::size_t line) {
  Effects effects;
  if (!text.empty() && !isCode(text, Statement::Name)) return {{std::string(text)}};
  for (std::string_view statement : statementsOf(text)) {
    if (kindOfStatement(statement) == Statement::Assignment) {
      chart.untranslated(place, line, fmt::format("the assignment `{}` is left out", statement));
      continue;
    }
    if (statement.ends_with("()")) statement.remove_suffix(2);
    effects.outputs.emplace_back(statement);
  }
  return effects;
}

/// StateSmith writes `2. tick` for the second behaviour of a state on an event.
std::string_view takeOrder(std::string_view& event) {
  std::string_view rest = event;
  const std::string_view number = takeWord(rest);
  if (number.empty() || number.find_first_not_of("0123456789") != kNowhere ||
      !rest.starts_with(". ") || !isWord(rest.substr(2))) {
    return {};
  }
  event = rest.substr(2);
  return number;
}

void applyLabel(Statechart& chart, Transition& transition, Label label) {
  const std::size_t line = transition.line;
  if (const std::string_view order = takeOrder(label.event); !order.empty()) {
    chart.untranslated(
        transition.comments, line,
        fmt::format("the order `{}.` is left out, so any behaviour on {} may come first", order,
                    label.event));
    transition.hasUnknownGuard = true;
  }
  transition.event = label.event;
  if (!label.guard.empty()) {
    chart.untranslated(transition.comments, line,
                       fmt::format("the guard `{}` may be true or false", label.guard));
    transition.hasUnknownGuard = true;
  }
  transition.effects = readActions(chart, label.actions, transition.comments, line);
}

}  // namespace

void readLabel(Statechart& chart, Transition& transition, std::string_view label) {
  applyLabel(chart, transition, splitLabel(label));
}

void readDescription(Statechart& chart, VertexId state, std::string_view text, std::size_t line) {
  if (text.empty()) return;
  Vertex& vertex = chart.vertices[state];
  std::string_view rest = text;
  const bool isEntry = takeKeyword(rest, "entry") || takeKeyword(rest, "enter");
  const bool isExit = !isEntry && takeKeyword(rest, "exit");
  const bool isActivity = !isEntry && !isExit && takeKeyword(rest, "do");
  if (isEntry || isExit || isActivity) {
    const bool isGuarded = rest.starts_with('[') && findOutside(rest, "/") != kNowhere;
    const bool hasActions = take(rest, "/") || (take(rest, ":") && isCode(rest, Statement::Name));
    if (hasActions && !isActivity) {
      (isEntry ? vertex.enter : vertex.leave)
          .append(readActions(chart, rest, vertex.comments, line));
      return;
    }
    if (hasActions || isGuarded) {
      chart.untranslated(vertex.comments, line, fmt::format("`{}` is left out", text));
      return;
    }
  }

  rest = text;
  const bool isMarked = takeKeyword(rest, "internal") && take(rest, ":");
  const Label label = splitLabel(isMarked ? rest : text);
  std::string_view event = label.event;
  takeOrder(event);
  if (isMarked ||
      (!label.actions.empty() && (event.empty() ? !label.guard.empty() : isWord(event)))) {
    Transition& transition = chart.addTransition(state, state, line);
    transition.isInternal = true;
    applyLabel(chart, transition, label);
  } else {
    vertex.comments.push_back(fmt::format("Description: {}", text));
  }
}

}  // namespace gradus::importer
