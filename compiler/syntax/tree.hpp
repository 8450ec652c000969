// One file as it is written, with its names not yet resolved.
#pragma once

#include <boost/container/deque.hpp>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::compiler::syntax {

struct Name {
  std::uint32_t id = ir::kNone;  ///< In the compilation's Names; kNone if it is absent.
  ir::Span span;
};

struct Node;
using NodePtr = std::unique_ptr<Node>;

/// `name` or `name[index]`
struct Step {
  Name name;
  NodePtr index;
};

/// `name`, or `low..high`
struct Domain {
  Name name;
  NodePtr low;
  NodePtr high;
  ir::Span span;
};

struct Binder {
  Name name;
  Domain domain;
};

enum class NodeKind : std::uint8_t {
  Missing,    ///< In place of what an error was reported about.
  Number,     ///< `value`
  Truth,      ///< `value`. One step holds its word, which may be a clock's name.
  Deadlock,   ///< Likewise.
  Reference,  ///< `steps`
  AtPath,     ///< `steps`
  AtVertex,   ///< Two steps: the machine and the vertex.
  On,         ///< One step.
  Emit,
  Operator,  ///< `op`, from Length on, over the operands; with `binder` for Forall and Exists.
  Exists,    ///< `E`, over `temporal`.
  All,
};

/// A formula or an expression, at most kMaxFormulaDepth deep. Parentheses leave no node.
struct Node {
  NodeKind kind = NodeKind::Missing;
  ir::ExprOp op = ir::ExprOp::Literal;
  ir::Temporal temporal = ir::Temporal::Next;
  bool isDecimal = false;
  std::uint32_t depth = 0;
  ir::Value value;
  std::vector<NodePtr> operands;
  std::vector<Step> steps;
  std::unique_ptr<Binder> binder;
  NodePtr grade;
  NodePtr within;
  ir::Span span;
  ir::Span outer;  ///< With its parentheses.

  [[nodiscard]] bool is(ir::ExprOp first, ir::ExprOp last) const {
    return kind == NodeKind::Operator && first <= op && op <= last;
  }
  [[nodiscard]] bool is(ir::ExprOp wanted) const { return is(wanted, wanted); }
  /// Whether it is a name with no path and no index.
  [[nodiscard]] bool isBareName() const {
    return kind == NodeKind::Reference && steps.size() == 1 && !steps[0].index;
  }

  template <typename Visit>
  void forEachChild(Visit visit) const {
    const auto offer = [&](const NodePtr& child) {
      if (child) visit(*child);
    };
    if (binder) {
      offer(binder->domain.low);
      offer(binder->domain.high);
    }
    for (const Step& step : steps) offer(step.index);
    offer(grade);
    for (const NodePtr& operand : operands) offer(operand);
    offer(within);
  }
};

/// `Machine(arguments)`
struct MachineUse {
  Name name;
  std::vector<NodePtr> arguments;
  ir::Span span;
};

struct Box {
  MachineUse machine;
  std::optional<Binder> regions;
  bool isFair = false;
};

struct Vertex {
  Name name;
  bool isEntry = false;
  bool isExit = false;
  bool isFinal = false;
  std::uint32_t firstLabel = 0;  ///< With `labelCount`, a range of Machine::labels.
  std::uint32_t labelCount = 0;
  ir::Span extent;
  std::unique_ptr<Box> box;
};

/// In the order of their keywords' tokens, with `for` first.
enum class Clause : std::uint8_t {
  For,
  On,
  When,
  Emit,
  Reset,
  Receive,
  Send,
  Do,
  After,
  Urgent,
  Fair
};

/// `channel(value)` or `variable = value`
struct Transfer {
  NodePtr reference;
  NodePtr value;
};

/// The parts of a transition that large models seldom have, or all of an action.
struct Clauses {
  std::vector<std::pair<Clause, ir::Span>> written;  ///< Of `on`, only if it is not alone.
  std::vector<Binder> binders;
  NodePtr eventIndex;
  NodePtr guard;
  std::vector<Step> emits;
  std::vector<Name> resets;
  std::vector<Transfer> receives;
  std::vector<Transfer> sends;
  std::vector<Transfer> assignments;
  NodePtr earliest;
  NodePtr latest;

  [[nodiscard]] const ir::Span* find(Clause wanted) const {
    for (const auto& [clause, span] : written) {
      if (clause == wanted) return &span;
    }
    return nullptr;
  }
};

/// What follows the first name at each end of a transition.
struct Ways {
  std::vector<Step> from;
  std::vector<Step> into;
};

struct Transition {
  bool fromAnywhere = false;
  Name source;
  Name target;
  Name event;
  ir::Span span;
  std::unique_ptr<Ways> ways;
  std::unique_ptr<Clauses> clauses;
};

struct Action {
  bool onEntering = false;
  Name vertex;
  Clauses clauses;
  ir::Span span;
};

/// One name of a `prop` or `clock` declaration.
struct Declared {
  Name name;
  ir::Span extent;
};

/// A variable or a channel.
struct Variable {
  Name name;
  bool isChannel = false;
  NodePtr length;
  Domain domain;
  NodePtr value;  ///< The initial one, or the capacity.
  ir::Span extent;
};

struct Enum {
  Name name;
  std::vector<Name> members;
  ir::Span extent;
};

struct Machine {
  Name name;
  ir::Span extent;
  bool isParallel = false;
  bool damaged = false;  ///< A member could not be read.
  std::vector<Name> parameters;
  std::vector<Vertex> vertices;
  // A deque, because one machine can be a whole large file, and a vector is copied as it grows.
  boost::container::deque<Transition> transitions;
  std::vector<Name> labels;
  std::vector<Declared> clocks;
  std::vector<Variable> variables;
  std::vector<Action> actions;
};

/// A constant, a define or a spec.
struct NamedFormula {
  Name name;
  std::optional<MachineUse> root;
  bool isTimed = false;
  NodePtr body;
  ir::Span extent;
};

struct File {
  ir::FileId id = ir::kNone;
  std::vector<Name> imports;
  std::vector<Declared> props;
  std::vector<Declared> clocks;
  std::vector<Enum> enums;
  std::vector<NamedFormula> constants;
  std::vector<Variable> variables;
  std::vector<Machine> machines;
  std::vector<NamedFormula> defines;
  std::vector<NamedFormula> specs;
  std::vector<ir::Suppression> suppressions;
  bool damaged = false;  ///< Some declaration could not be read.
};

}  // namespace gradus::compiler::syntax
