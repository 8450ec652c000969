// The data of a model: types, values, named values and expressions.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::ir {

using MachineId = std::uint32_t;    ///< Index into Model::machines.
using VertexId = std::uint32_t;     ///< Index into Machine::vertices.
using ExprId = std::uint32_t;       ///< Index into Model::exprs.
using EnumId = std::uint32_t;       ///< Index into Model::enums.
using ConstantId = std::uint32_t;   ///< Index into Model::constants.
using ParameterId = std::uint32_t;  ///< Index into Model::parameters.
using BinderId = std::uint32_t;     ///< Index into Model::binders.
using VariableId = std::uint32_t;   ///< Index into Model::variables; channels too.

/// A Number is whole. A Time may have decimals, is always constant, and stands only in time bounds
/// and in the constants and arguments that lead to them. A Number serves as a Time too.
enum class ValueKind : std::uint8_t { Bool, Number, Time, Enum };

struct ValueType {
  ValueKind kind = ValueKind::Number;
  EnumId enumeration = kNone;

  friend bool operator==(const ValueType&, const ValueType&) = default;
};

/// number / 10^scale, without trailing zero decimals. Only a Time has a scale. `false` is 0, `true`
/// is 1, and a member of an enum is its position.
struct Value {
  std::int64_t number = 0;
  std::uint8_t scale = 0;

  friend bool operator==(const Value&, const Value&) = default;
};

/// A type as it is written: `bool`, an enum, or `low..high`. `evaluateDomain` gives its values.
struct Domain {
  ValueType type;
  ExprId low = kNone;  ///< Both constant, and only for a Number.
  ExprId high = kNone;
  Span span;
};

struct Enum {
  std::string name;
  std::vector<std::string> members;
  Span span;  ///< The name where it is declared, as in all that follows.
};

/// A `const`, or a member of an enum.
struct Constant {
  std::string name;
  ValueType type;
  Value value;                ///< With any override.
  ExprId expression = kNone;  ///< As written; kNone for a member.
  bool isOverridden = false;
  Span span;
};

struct Parameter {
  std::string name;
  MachineId owner = kNone;
  std::uint32_t position = 0;  ///< Among its owner's.
  ValueType type;              ///< That of its arguments or, if it has none, of its uses.
  Span span;
};

/// `name in domain`: of `for`, `forall`, `exists` or an array of regions. The domain may use the
/// names bound before it.
struct Binder {
  std::string name;
  Domain domain;
  Span span;
};

/// A variable, or a channel if it has a capacity. Its expressions are constant.
struct Variable {
  std::string name;
  MachineId owner = kNone;  ///< kNone for the file's, as every channel is.
  Domain domain;
  ExprId length = kNone;    ///< Of an array.
  ExprId initial = kNone;   ///< Of a variable, and of each element of an array.
  ExprId capacity = kNone;  ///< Of a channel.
  Span span;

  [[nodiscard]] bool isChannel() const { return capacity != kNone; }
};

/// A vertex of the machine that fills the box before it.
struct PathStep {
  VertexId vertex = kNone;
  ExprId index = kNone;  ///< Constant; there if, and only if, the vertex is an array of regions.
  MachineId machine = kNone;  ///< The one that has the vertex.
};

enum class ExprOp : std::uint8_t {
  Literal,    ///< `value`. A member of an enum is one.
  Constant,   ///< `ref` is a ConstantId, and `value` its value.
  Parameter,  ///< `ref` is a ParameterId. In a spec, it is the root's.
  Bound,      ///< `ref` is a BinderId.
  /// `ref` is a VariableId; the one operand, for an array, is the index. A channel stands only in
  /// Length and in a Message.
  Variable,
  Length,  ///< The operand is a channel.
  Define,  ///< `ref` is a DefineId; the operand is its body, which uses may share.
  Negate,
  // Two operands each, from here to NotEqual.
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Min,
  Max,
  Less,
  LessEqual,
  Equal,
  GreaterEqual,
  Greater,
  NotEqual,
  Not,
  // Two or more operands each. All but Iff stop at the first operand that decides.
  And,
  Or,
  Implies,  ///< Grouped to the right.
  Iff,      ///< Grouped to the left.
  // `ref` is a BinderId, and the operand the body. Each stops at the first value that decides.
  Forall,
  Exists,
};

/// Operands have smaller ids, and are at most kMaxFormulaDepth deep.
struct Expr {
  ExprOp op = ExprOp::Literal;
  ValueType type;
  bool readsState = false;  ///< It names a variable or a channel. Otherwise it is constant.
  std::uint32_t ref = kNone;
  Value value;
  std::vector<ExprId> operands;
  /// For a Variable in a spec: the boxes from the root to the copy that owns it. Each index is a
  /// Literal that its array has.
  std::vector<PathStep> path;
  Span span;
};

}  // namespace gradus::ir
