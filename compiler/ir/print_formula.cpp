// Formulas and expressions, which share their operators' precedence.
#include <array>

#include "gradus/ir/print.hpp"
#include "gradus/ir/print_copy.hpp"

namespace gradus::ir {
namespace {

/// How tightly an operator binds, from the loosest.
enum Tightness : std::uint8_t {
  kBinder,
  kImplies,
  kIff,
  kOr,
  kAnd,
  kRelation,  ///< It binds tighter than a prefix, but `!(n < 3)` reads better than `!n < 3`.
  kPrefix,
  kSum,
  kProduct,
  kAtom,
};

struct Spelling {
  std::string_view symbol;
  Tightness tightness = kAtom;
};

Spelling spellingOf(ExprOp op) {
  // clang-format off
  constexpr auto kFromAdd = std::to_array<Spelling>({
      {" + ", kSum}, {" - ", kSum}, {" * ", kProduct}, {" / ", kProduct}, {" % ", kProduct},
      {"min"}, {"max"},
      {" < ", kRelation}, {" <= ", kRelation}, {" == ", kRelation}, {" >= ", kRelation},
      {" > ", kRelation}, {" != ", kRelation},
      {"!", kPrefix}, {" & ", kAnd}, {" | ", kOr}, {" -> ", kImplies}, {" <-> ", kIff},
      {"forall ", kBinder}, {"exists ", kBinder}});
  // clang-format on
  if (op < ExprOp::Add) return {};
  return kFromAdd[static_cast<std::size_t>(op) - static_cast<std::size_t>(ExprOp::Add)];
}

Spelling spellingOf(Op op) {
  if (op >= Op::Not && op <= Op::Iff) {
    return spellingOf(static_cast<ExprOp>(static_cast<int>(ExprOp::Not) + static_cast<int>(op) -
                                          static_cast<int>(Op::Not)));
  }
  return {"", op == Op::Clock ? kRelation : kPrefix};
}

class FormulaPrinter {
 public:
  explicit FormulaPrinter(const Model& model, const Bindings* bindings = nullptr)
      : model_(model), bindings_(bindings) {}

  /// Each puts its text in parentheses if it binds less tightly than `least`.
  void formula(FormulaId id, int least) {
    if (id == kNone) return add("?");
    const Formula& node = model_.formulas[id];
    if (node.op == Op::Data) return expr(node.ref, least);
    const bool wrapped = spellingOf(node.op).tightness < least;
    if (wrapped) add("(");
    bare(node);
    if (wrapped) add(")");
  }

  void expr(ExprId id, int least) {
    if (id == kNone) return add("?");
    const Expr& node = model_.exprs[id];
    if (bindings_ != nullptr && !node.readsState && !evaluate(model_, id).ok()) {
      const Evaluated bound = evaluate(model_, id, *bindings_);
      if (bound.ok()) return add(printValue(model_, node.type, bound.value));
    }
    const bool wrapped = spellingOf(node.op).tightness < least;
    if (wrapped) add("(");
    bare(node);
    if (wrapped) add(")");
  }

  void guard(const std::vector<Comparison>& comparisons, ExprId condition) {
    if (condition != kNone) expr(condition, comparisons.empty() ? kBinder : kAnd);
    for (const Comparison& comparison : comparisons) {
      if (!text.empty()) add(" & ");
      add(comparison.clock == kNone ? "?" : printName(model_.clocks[comparison.clock].name));
      add(spellingOf(operatorOf(comparison.relation)).symbol);
      expr(comparison.expression, kBinder);
    }
  }

  std::string text;

 private:
  void add(std::string_view piece) { text += piece; }

  void bare(const Formula& node) {
    switch (node.op) {
      case Op::True:
        return add("true");
      case Op::False:
        return add("false");
      case Op::Deadlock:
        return add("deadlock");
      case Op::Not:
        add("!");
        return formula(node.operands[0], kPrefix);
      case Op::And:
      case Op::Or:
      case Op::Implies:
      case Op::Iff:
        return chain(node.operands, spellingOf(node.op), &FormulaPrinter::formula);
      case Op::Exists:
      case Op::All:
        return quantified(node);
      default:
        return atom(node);
    }
  }

  void atom(const Formula& node) {
    if (node.op == Op::Prop) {
      add(node.ref == kNone ? "?" : printPropName(model_.props[node.ref]));
    } else if (node.op == Op::Define) {
      add(printPropName(model_.defines[node.ref].name));
    } else if (node.op == Op::AtVertex) {
      if (node.vertex == kNone) return add("@?");
      const Machine& machine = model_.machines[node.ref];
      add('@' + printName(machine.name) + "::" + printName(machine.vertices[node.vertex].name));
    } else if (node.op == Op::Clock) {
      const auto& [path, comparison] = model_.clockAtoms[node.ref];
      qualified(path, model_.clocks[comparison.clock].name);
      add(spellingOf(operatorOf(comparison.relation)).symbol);
      expr(comparison.expression, kSum);
    } else {
      add(node.op == Op::AtPath ? "@" : node.op == Op::On ? "on(" : "emit(");
      indexedNames(node);
      if (node.op != Op::AtPath) add(")");
    }
  }

  void indexedNames(const Formula& node) {
    for (std::size_t i = 0; i < node.path.size(); ++i) {
      const ExprId id = node.indexes.empty() ? kNone : node.indexes[i];
      std::string_view name = node.path[i];
      if (id != kNone) {
        const Expr& literal = model_.exprs[id];
        name.remove_suffix(nameOfValue(model_, literal.type, literal.value).size() + 2);
      }
      add((i == 0 ? "" : ".") + printName(name));
      index(id);
    }
  }

  void index(ExprId id) {
    if (id == kNone) return;
    add("[");
    expr(id, kBinder);
    add("]");
  }

  /// Only the first name could be taken for a formula keyword.
  void qualified(const std::vector<PathStep>& path, std::string_view name) {
    for (const PathStep& step : path) {
      const std::string& box = model_.machines[step.machine].vertices[step.vertex].name;
      add(&step == path.data() ? printPropName(box) : printName(box));
      index(step.index);
      add(".");
    }
    add(printPropName(name));
  }

  /// An operand with the chain's own operator keeps its parentheses, except on the side to which
  /// the chain groups anyway.
  void chain(const std::vector<std::uint32_t>& operands, const Spelling& spelling,
             void (FormulaPrinter::*print)(std::uint32_t, int)) {
    const std::size_t grouped = spelling.tightness == kImplies ? operands.size() - 1 : 0;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (i > 0) add(spelling.symbol);
      const int least = spelling.tightness + (i == grouped ? 0 : 1);
      (this->*print)(operands[i], spelling.tightness == kRelation ? int{kSum} : least);
    }
  }

  void quantified(const Formula& node) {
    const bool exists = node.op == Op::Exists;
    add(exists ? "E" : "A");
    if (node.grade > 0) add((exists ? ">" : "<=") + std::to_string(node.grade) + ' ');
    if (node.temporal == Temporal::Until) {
      add("[");
      formula(node.operands[0], kBinder);
      add(" U ");
      formula(node.operands[1], kBinder);
      return add("]");
    }
    text += "XFG"[static_cast<std::size_t>(node.temporal)];
    add(" ");
    formula(node.operands[0], kPrefix);
    if (node.within) add(" within " + printDecimal(*node.within));
  }

  void bare(const Expr& node) {
    const Spelling spelling = spellingOf(node.op);
    switch (node.op) {
      case ExprOp::Negate:
      case ExprOp::Not:
        add(node.op == ExprOp::Not ? "!" : "-");
        return expr(node.operands[0], spelling.tightness);
      case ExprOp::Length:
      case ExprOp::Min:
      case ExprOp::Max:
        add(node.op == ExprOp::Length ? "len" : spelling.symbol);
        for (std::size_t i = 0; i < node.operands.size(); ++i) {
          add(i == 0 ? "(" : ", ");
          expr(node.operands[i], kSum);
        }
        return add(")");
      case ExprOp::Forall:
      case ExprOp::Exists:
        add(spelling.symbol);
        add(printBinder(model_, node.ref));
        add(" : ");
        return expr(node.operands[0], kBinder);
      default:
        if (node.op < ExprOp::Negate) return atom(node);
        return chain(node.operands, spelling, &FormulaPrinter::expr);
    }
  }

  void atom(const Expr& node) {
    if (node.op == ExprOp::Literal) return add(printValue(model_, node.type, node.value));
    if (node.op == ExprOp::Variable) {
      qualified(node.path, model_.variables[node.ref].name);
      return index(node.operands.empty() ? kNone : node.operands[0]);
    }
    add(printPropName(node.op == ExprOp::Constant    ? model_.constants[node.ref].name
                      : node.op == ExprOp::Parameter ? model_.parameters[node.ref].name
                      : node.op == ExprOp::Bound     ? model_.binders[node.ref].name
                                                     : model_.defines[node.ref].name));
  }

  const Model& model_;
  const Bindings* bindings_;
};

}  // namespace

std::string printExpr(const Model& model, ExprId expr) {
  FormulaPrinter printer(model);
  printer.expr(expr, kBinder);
  return std::move(printer.text);
}

std::string printGuard(const Model& model, const std::vector<Comparison>& guard, ExprId condition) {
  FormulaPrinter printer(model);
  printer.guard(guard, condition);
  return std::move(printer.text);
}

std::string printGuard(const Model& model, const Transition& transition, const Bindings& bindings) {
  FormulaPrinter printer(model, &bindings);
  printer.guard(transition.guard, transition.condition);
  return std::move(printer.text);
}

std::string printFormula(const Model& model, FormulaId formula) {
  FormulaPrinter printer(model);
  printer.formula(formula, kBinder);
  return std::move(printer.text);
}

}  // namespace gradus::ir
