// A compiled model: plain immutable data, every name resolved to an index.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::ir {

using MachineId = std::uint32_t;     ///< Index into Model::machines.
using VertexId = std::uint32_t;      ///< Index into Machine::vertices.
using TransitionId = std::uint32_t;  ///< Index into Machine::transitions.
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
  Span span;  ///< The name where it is declared.

  [[nodiscard]] bool isBox() const { return machine != kNone; }
};

/// digits / 10^scale, with at most 18 digits, a scale of at most 18 and no trailing zero decimals.
struct Decimal {
  std::uint64_t digits = 0;
  std::uint8_t scale = 0;

  friend bool operator==(const Decimal&, const Decimal&) = default;
};

enum class Relation : std::uint8_t { Less, LessEqual, Equal, GreaterEqual, Greater };

struct Comparison {
  ClockId clock = kNone;
  Relation relation = Relation::Less;
  Decimal bound;
  Span span;
};

enum class SourceKind : std::uint8_t {
  Node,      ///< `a -> ...`
  Exit,      ///< `box.exit -> ...`
  Anywhere,  ///< `box.* -> ...`
};

struct Transition {
  SourceKind kind = SourceKind::Node;
  VertexId source = kNone;
  VertexId exit = kNone;  ///< For SourceKind::Exit: a vertex of the source box's machine.
  VertexId target = kNone;
  EventId event = kNone;
  std::vector<Comparison> guard;  ///< A conjunction; empty if unguarded.
  std::vector<EventId> emits;
  std::vector<ClockId> resets;
  Span span;  ///< The whole declaration, without its `;`.
};

struct Machine {
  std::string name;
  VertexId entry = kNone;  ///< Always a node.
  std::vector<Vertex> vertices;
  std::vector<Transition> transitions;
  std::vector<ClockId> clocks;  ///< Its own clocks, reset whenever it is entered.
  Span span;                    ///< The name where it is declared.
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
  Prop,      ///< `ref` is a PropId.
  AtPath,    ///< `@a.b`: `path` holds names, since a define may serve specs with different roots.
  AtVertex,  ///< `@M::v`: `ref` is a MachineId, and `vertex` is in it.
  Define,    ///< `ref` is a DefineId; the one operand is its body, shared by all its uses.
  Not,
  And,      ///< Two or more operands.
  Or,       ///< Two or more operands.
  Implies,  ///< Two or more operands, grouped to the right.
  Iff,      ///< Two or more operands, grouped to the left.
  Exists,   ///< `E>grade`, over `temporal`.
  All,      ///< `A<=grade`, over `temporal`.
};

/// Until has two operands and the others one.
enum class Temporal : std::uint8_t { Next, Finally, Globally, Until };

/// One occurrence of an operator. Parentheses leave no node. Operands have smaller ids.
struct Formula {
  Op op = Op::True;
  Temporal temporal = Temporal::Next;
  std::uint32_t ref = kNone;
  VertexId vertex = kNone;
  std::uint64_t grade = 0;
  std::vector<FormulaId> operands;
  std::vector<std::string> path;
  Span span;

  [[nodiscard]] bool isQuantified() const { return op == Op::Exists || op == Op::All; }
};

struct Define {
  std::string name;
  FormulaId body = kNone;
  Span span;  ///< The name where it is declared.
};

struct Spec {
  std::string name;
  MachineId root = kNone;
  FormulaId formula = kNone;
  Span span;         ///< The name where it is declared.
  Span declaration;  ///< From `spec` to `;`.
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
  std::vector<std::string> events;
  std::vector<Clock> clocks;
  std::vector<Formula> formulas;
  std::vector<Define> defines;
  std::vector<Spec> specs;  ///< Those of the main file, in source order.
  /// Ordered by code, then by place. Those of one code do not overlap.
  std::vector<Suppression> suppressions;
};

}  // namespace gradus::ir
