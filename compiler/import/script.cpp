#include "script.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "text.hpp"

namespace gradus::importer {
namespace {

using Op = Expression::Op;

/// It also bounds the depth of an expression.
constexpr std::size_t kLongestScript = 400;
/// Small enough that no product or sum that is read overflows.
constexpr std::int64_t kLargestLiteral = 1'000'000;

struct Infix {
  std::string_view symbol;
  Op op;
  int tightness;
};
/// A symbol comes before those that it starts with.
constexpr std::array<Infix, 14> kInfixes{{
    {"||", Op::Or, 1},
    {"&&", Op::And, 2},
    {"===", Op::Equal, 3},
    {"!==", Op::NotEqual, 3},
    {"==", Op::Equal, 3},
    {"!=", Op::NotEqual, 3},
    {"<=", Op::LessEqual, 4},
    {">=", Op::GreaterEqual, 4},
    {"<", Op::Less, 4},
    {">", Op::Greater, 4},
    {"+", Op::Add, 5},
    {"-", Op::Subtract, 5},
    {"*", Op::Multiply, 6},
    {"%", Op::Remainder, 6},
}};

/// Takes `count` or `global.count`.
std::string takeVariable(std::string_view& text) {
  const bool isGlobal = take(text, "global.");
  const std::string_view word = takeWord(text);
  if (word.empty() || (word[0] >= '0' && word[0] <= '9')) return {};
  return (isGlobal ? "global." : "") + std::string(word);
}

Expression combined(Op op, Expression left, std::optional<Expression> right = {}) {
  Expression result{op};
  result.operands.push_back(std::move(left));
  if (right) result.operands.push_back(std::move(*right));
  return result;
}

std::optional<Expression> takeExpression(std::string_view& text, int least);

std::optional<Expression> takeOperand(std::string_view& text) {
  if (text.empty() || text.starts_with("--")) return std::nullopt;
  const char first = text[0];
  if (take(text, "!") || take(text, "-")) {
    std::optional<Expression> operand = takeOperand(text);
    if (!operand) return std::nullopt;
    if (first == '-' && operand->op == Op::Number) return Expression{Op::Number, -operand->value};
    return combined(first == '!' ? Op::Not : Op::Negate, std::move(*operand));
  }
  if (take(text, "(")) {
    std::optional<Expression> inner = takeExpression(text, 0);
    return take(text, ")") ? inner : std::nullopt;
  }
  if (first >= '0' && first <= '9') {
    const std::string_view digits = takeWord(text);
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size() || value > kLargestLiteral)
      return std::nullopt;
    return Expression{Op::Number, value};
  }
  std::string name = takeVariable(text);
  if (name == "true" || name == "false") return Expression{Op::Truth, name == "true" ? 1 : 0};
  if (name.empty()) return std::nullopt;
  return Expression{Op::Variable, 0, std::move(name)};
}

std::optional<Expression> takeExpression(std::string_view& text, int least) {
  std::optional<Expression> left = takeOperand(text);
  while (left && !text.starts_with("--")) {
    const auto* infix = std::find_if(kInfixes.begin(), kInfixes.end(), [&text](const Infix& i) {
      return text.starts_with(i.symbol);
    });
    if (infix == kInfixes.end() || infix->tightness <= least) break;
    take(text, infix->symbol);
    std::optional<Expression> right = takeExpression(text, infix->tightness);
    if (!right) return std::nullopt;
    left = combined(infix->op, std::move(*left), std::move(right));
  }
  return left;
}

}  // namespace

std::optional<Expression> parseExpression(std::string_view text) {
  if (text.size() > kLongestScript || std::count(text.begin(), text.end(), '*') > 1)
    return std::nullopt;
  text = stripped(text);
  std::optional<Expression> expression = takeExpression(text, 0);
  return text.empty() ? expression : std::nullopt;
}

std::optional<Assignment> parseAssignment(std::string_view text) {
  for (const std::string_view word : {"var ", "let ", "const "}) take(text, word);
  std::string_view step = text.substr(0, 2);
  const bool isPrefix = take(text, "++") || take(text, "--");
  std::string variable = takeVariable(text);
  if (variable.empty() || variable == "true" || variable == "false") return std::nullopt;
  if (!isPrefix) step = text;
  Expression old{Op::Variable, 0, variable};
  if ((step == "++" || step == "--") && (!isPrefix || text.empty())) {
    return Assignment{std::move(variable), combined(step == "++" ? Op::Add : Op::Subtract,
                                                    std::move(old), Expression{Op::Number, 1})};
  }
  const bool isSum = text.starts_with("+=") || text.starts_with("-=");
  if (isPrefix || !(isSum || text.starts_with('='))) return std::nullopt;
  std::optional<Expression> value = parseExpression(text.substr(isSum ? 2 : 1));
  if (!value) return std::nullopt;
  if (isSum)
    value = combined(text[0] == '+' ? Op::Add : Op::Subtract, std::move(old), std::move(value));
  return Assignment{std::move(variable), std::move(*value)};
}

std::vector<std::string_view> splitOutside(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  std::size_t start = 0;
  std::size_t depth = 0;
  char quote = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (quote != 0) {
      if (c == '\\') ++i;
      if (c == quote) quote = 0;
    } else if (c == '"' || c == '\'' || c == '`') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (c == ')' || c == ']' || c == '}') {
      depth -= depth > 0 ? 1 : 0;
    } else if (depth == 0 && i >= start && text.substr(i).starts_with(separator)) {
      parts.push_back(stripped(text.substr(start, i - start)));
      start = i + separator.size();
    }
  }
  parts.push_back(stripped(text.substr(start)));
  std::erase(parts, "");
  return parts;
}

std::vector<std::string_view> conjunctsOf(std::string_view text) {
  for (const std::string_view looser : {"||", "?", ",", ";"}) {
    if (splitOutside(text, looser).size() > 1) return {text};
  }
  return splitOutside(text, "&&");
}

std::vector<std::string> namesAssignedIn(std::string_view text) {
  std::vector<std::string> names;
  while (!text.empty()) {
    const bool isStepped = take(text, "++") || take(text, "--");
    const std::size_t before = text.size();
    std::string name = takeVariable(text);
    if (text.size() == before && !isStepped) text.remove_prefix(1);
    const std::size_t length =
        std::min(text.substr(0, 4).find_first_not_of("+-*/%&|^?<>"), text.size());
    const std::string_view symbol = text.substr(0, length);
    const bool isAssigned = text.substr(length).starts_with('=') &&
                            !text.substr(length).starts_with("==") && symbol != "<" &&
                            symbol != ">";
    if (!name.empty() &&
        (isStepped || isAssigned || text.starts_with("++") || text.starts_with("--")))
      names.push_back(std::move(name));
  }
  return names;
}

}  // namespace gradus::importer
