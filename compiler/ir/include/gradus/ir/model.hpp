// A compiled model: plain immutable data, every name resolved to an index.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gradus/ir/data.hpp"
#include "gradus/ir/list.hpp"
#include "gradus/ir/source.hpp"

namespace gradus::ir {

using TransitionId = std::uint32_t;  ///< Index into Machine::transitions.
using ActionId = std::uint32_t;      ///< Index into Machine::actions.
using PropId = std::uint32_t;        ///< Index into Model::props.
using EventId = std::uint32_t;       ///< Index into Model::events; inputs and outputs alike.
using ClockId = std::uint32_t;       ///< Index into Model::clocks.
using FormulaId = std::uint32_t;     ///< Index into Model::formulas.
using DefineId = std::uint32_t;      ///< Index into Model::defines.

/// A node, or a box if it has a machine.
struct Vertex {
  std::string name;
  MachineId machine = kNone;
  bool isExit = false;
  bool isFinal = false;
  std::vector<PropId> props;
  Span span;                ///< The name where it is declared.
  BinderId binder = kNone;  ///< For an array of regions; the arguments may use it.
  List<ExprId> arguments;   ///< Constant, one for each parameter of `machine`.
  ActionId enter = kNone;
  ActionId leave = kNone;
  bool isFair = false;  ///< Only a region can be.

  [[nodiscard]] bool isBox() const { return machine != kNone; }
};

/// digits / 10^scale, with at most 18 digits, a scale of at most 18 and no trailing zero decimals.
struct Decimal {
  std::uint64_t digits = 0;
  std::uint8_t scale = 0;

  friend bool operator==(const Decimal&, const Decimal&) = default;
};

enum class Relation : std::uint8_t { Less, LessEqual, Equal, GreaterEqual, Greater };

constexpr ExprOp operatorOf(Relation relation) {
  return static_cast<ExprOp>(static_cast<int>(ExprOp::Less) + static_cast<int>(relation));
}

/// `clock RELATION expression`
struct Comparison {
  ClockId clock = kNone;
  Relation relation = Relation::Less;
  Decimal bound;  ///< The expression's value, unless that depends on a parameter or a `for`.
  Span span;
  ExprId expression = kNone;  ///< Constant.
};

/// `channel(value)`
struct Message {
  ExprId channel = kNone;  ///< An ExprOp::Variable.
  ExprId value = kNone;
};

struct Assignment {
  ExprId target = kNone;  ///< An ExprOp::Variable.
  ExprId value = kNone;
};

/// What a transition or an action does, each list in order.
struct Effects {
  List<EventId> emits;
  List<ExprId> emitIndexes;  ///< One for each of `emits`: the `i` of `o[i]`, or kNone.
  List<Message> sends;       ///< An action has none.
  List<Assignment> assignments;
  List<ClockId> resets;
};

/// `enter VERTEX ...` or `leave VERTEX ...`
struct Action : Effects {
  Span span;  ///< The whole declaration, without its `;`.
};

enum class SourceKind : std::uint8_t {
  Node,      ///< `a -> ...`
  Exit,      ///< `box.exit -> ...`
  Anywhere,  ///< `box.* -> ...`
  Done,      ///< `box.done -> ...`, where a parallel machine fills the box
};

/// `source.through.exit -> target.into CLAUSES`. `sourcePath` and `targetPath` give each end whole.
struct Transition : Effects {
  SourceKind kind = SourceKind::Node;
  bool isUrgent = false;
  bool isFair = false;
  VertexId source = kNone;
  List<PathStep> through;  ///< The further boxes of the source, before its exit, `*` or `done`.
  List<PathStep> into;     ///< The vertices of the target after the first.
  VertexId exit = kNone;   ///< For SourceKind::Exit: a vertex within the last box of the source.
  VertexId target = kNone;
  List<BinderId> binders;  ///< Of `for`. They are constants in all the rest.
  EventId event = kNone;
  ExprId eventIndex = kNone;  ///< Constant: the `i` of `on e[i]`.
  Message receive;            ///< Its channel is kNone if there is none.
  List<Comparison> guard;     ///< The conjuncts of `when` that compare clocks.
  ExprId condition = kNone;   ///< Its other conjuncts.
  ExprId earliest = kNone;    ///< Constant: `after earliest..latest`.
  ExprId latest = kNone;      ///< The same id as `earliest` for `after 2`.
  Span span;                  ///< The whole declaration, without its `;`.
};

struct Machine {
  std::string name;
  VertexId entry = kNone;  ///< A node or a box; kNone in a parallel machine.
  std::vector<Vertex> vertices;
  std::vector<Transition> transitions;
  std::vector<ClockId> clocks;  ///< Its own clocks, reset whenever it is entered.
  Span span;                    ///< The name where it is declared.
  bool isParallel = false;      ///< It has parameters and one or more boxes, and nothing else.
  List<ParameterId> parameters;
  List<VariableId> variables;
  List<Action> actions;
};

struct Clock {
  std::string name;
  MachineId owner = kNone;  ///< kNone for a file's clock.
  Span span;
};

enum class Op : std::uint8_t {
  True,
  False,
  Deadlock,
  Prop,  ///< `ref` is a PropId.
  /// `@a.b[0]`: `path` holds the names `a` and `b[0]`, since a define may serve specs with
  /// different roots.
  AtPath,
  AtVertex,  ///< `@M::v`: `ref` is a MachineId, and `vertex` is in it.
  Define,    ///< `ref` is a DefineId; the one operand is its body, which uses may share.
  Not,
  And,      ///< Two or more operands.
  Or,       ///< Two or more operands.
  Implies,  ///< Two or more operands, grouped to the right.
  Iff,      ///< Two or more operands, grouped to the left.
  Exists,   ///< `E>grade`, over `temporal`.
  All,      ///< `A<=grade`, over `temporal`.
  Data,     ///< `ref` is an ExprId: a largest subformula that speaks only of data.
  On,       ///< `on(e[2])`: `path` holds the one name `e[2]`, and `ref` is the EventId of `e`.
  Emit,     ///< Likewise.
  Clock,    ///< `ref` is an index into Model::clockAtoms. Only a timed spec has one.
};

/// Until has two operands and the others one.
enum class Temporal : std::uint8_t { Next, Finally, Globally, Until };

/// One occurrence of an operator. Parentheses leave no node. Operands have smaller ids. A
/// `forall` or `exists` around more than data is written out, as And or Or.
struct Formula {
  Op op = Op::True;
  Temporal temporal = Temporal::Next;
  std::uint32_t ref = kNone;
  VertexId vertex = kNone;
  std::uint64_t grade = 0;
  std::vector<FormulaId> operands;
  std::vector<std::string> path;
  Span span;
  /// None, or one for each of `path`: the Literal with which that name ends, or kNone.
  List<ExprId> indexes;
  std::optional<Decimal> within;  ///< Of `AF f within 5`. Only a timed spec has one.

  [[nodiscard]] bool isQuantified() const { return op == Op::Exists || op == Op::All; }
};

/// The comparison of a clock in a timed spec. Its `bound` is always known.
struct ClockAtom {
  std::vector<PathStep> path;  ///< To the copy that owns the clock, as in Expr::path.
  Comparison comparison;
};

struct Define {
  std::string name;
  /// If that depends on where it is used, as at its first use; kNone if that has no meaning yet.
  FormulaId body = kNone;
  Span span;  ///< The name where it is declared.
  Span text;  ///< The body as it is written.
};

enum class TimedForm : std::uint8_t {
  Invariant,  ///< `AG operand`
  Reachable,  ///< `EF operand`
  Deadline,   ///< `AF operand within bound`
  Response,   ///< `AG (condition -> AF operand within bound)`
};

/// Neither formula has a temporal operator. Those of the last two forms have no clock or
/// `deadlock` either.
struct TimedShape {
  TimedForm form = TimedForm::Invariant;
  FormulaId condition = kNone;
  FormulaId operand = kNone;
  std::optional<Decimal> bound;  ///< A timed spec of the last two forms has one.
};

struct Spec {
  std::string name;
  MachineId root = kNone;
  FormulaId formula = kNone;
  Span span;                        ///< The name where it is declared.
  Span declaration;                 ///< From `spec`, or `timed`, to `;`.
  std::vector<Value> arguments;     ///< One for each parameter of the root.
  std::optional<TimedShape> timed;  ///< There for a `timed spec`.
};

/// A `// gradus: allow(CODE)` comment, which silences that warning within one declaration.
struct Suppression {
  std::string code;
  Span declaration;
};

/// A file and all that it imports. Only a model without errors may go to the checker: in any other,
/// ids may be kNone and machines may contain themselves.
struct Model {
  std::vector<std::shared_ptr<const SourceFile>> files;  ///< The main file first.
  std::vector<Machine> machines;
  std::vector<std::string> props;
  std::vector<std::string> events;  ///< Without indexes.
  std::vector<Clock> clocks;
  std::vector<Formula> formulas;
  std::vector<Define> defines;
  std::vector<Spec> specs;  ///< Those of the main file, in source order.
  /// Ordered by code, then by place. Those of one code do not overlap.
  std::vector<Suppression> suppressions;
  std::vector<Enum> enums;
  std::vector<Constant> constants;
  std::vector<Parameter> parameters;
  std::vector<Binder> binders;
  std::vector<Variable> variables;  ///< The file's come first, in the order of declaration.
  std::vector<Expr> exprs;
  std::vector<ClockAtom> clockAtoms;
};

}  // namespace gradus::ir
