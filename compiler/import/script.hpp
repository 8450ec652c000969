// The part of JavaScript that GraphWalker's guards and actions mostly are.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::importer {

struct Expression {
  enum class Op : std::uint8_t {
    Number,
    Truth,
    Variable,
    Not,
    Negate,
    Multiply,
    Remainder,
    Add,
    Subtract,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
  };

  Op op = Op::Number;
  std::int64_t value = 0;
  std::string name;
  std::vector<Expression> operands;
};

/// Nothing if it has a call, a string, a fraction or anything else that Gradus lacks, or is long.
std::optional<Expression> parseExpression(std::string_view text);

struct Assignment {
  std::string variable;
  Expression value;  ///< Of `x++`, it is `x + 1`.
};
std::optional<Assignment> parseAssignment(std::string_view text);

/// The parts between the separators that stand outside brackets and strings, without empty ones.
std::vector<std::string_view> splitOutside(std::string_view text, std::string_view separator);
/// The operands of `&&`, if that is the outermost operator; else the whole.
std::vector<std::string_view> conjunctsOf(std::string_view text);
/// The names that `=`, `+=`, `++` and the like may change in any code.
std::vector<std::string> namesAssignedIn(std::string_view text);

}  // namespace gradus::importer
