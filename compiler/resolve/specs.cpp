// Specs: their roots, and the forms that a timed one may have.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "resolve/formulas.hpp"
#include "syntax/scanner.hpp"

namespace gradus::compiler {
namespace {

ir::MachineId defaultRoot(Resolution& r, const syntax::Name& spec) {
  constexpr std::size_t kMostFixes = 4;
  if (r.tops.size() == 1) return r.tops[0];
  if (r.hierarchyInDoubt || r.program.lacksFile || r.isExcused(spec)) return ir::kNone;
  const std::vector<ir::Machine>& machines = r.model.machines;
  ir::Diagnostic& error = r.sink.error(
      ir::codes::kAmbiguousRoot, spec.span,
      fmt::format(fmt::runtime(machines.empty() ? "spec {} has no machine to be about"
                                                : "it is not clear which machine spec {} is about"),
                  r.shown(spec)));
  std::vector<std::string_view> names;
  for (const ir::MachineId top : r.tops) names.emplace_back(machines[top].name);
  error.notes = {
      {r.tops.empty()
           ? "without `for`, a spec is about the one machine of its own file that no box uses"
           : "no box uses any of " + codeNames(names),
       {}}};
  if (names.empty() && !machines.empty()) names.emplace_back(machines.back().name);
  for (std::size_t i = 0; i < std::min(names.size(), kMostFixes); ++i) {
    const std::string clause = "for " + ir::printName(names[i]);
    error.fixes.push_back(replacing("add " + code(clause), endOf(spec.span), ' ' + clause));
  }
  return ir::kNone;
}

void resolveRoot(Resolution& r, const syntax::NamedFormula& tree, ir::Spec& spec) {
  spec.root = tree.root ? r.useMachine(tree.root->name) : defaultRoot(r, tree.name);
  if (tree.root) {
    Expressions expressions(r, {});
    for (const ir::ExprId argument : expressions.arguments(*tree.root, spec.root)) {
      const std::optional<ir::Value> value = expressions.valueOf(argument);
      if (!value) break;
      spec.arguments.push_back(*value);
    }
  } else if (spec.root != ir::kNone && !r.model.machines[spec.root].parameters.empty() &&
             !r.isExcused(tree.name)) {
    const std::string form = r.signatureOf(spec.root);
    r.sink
        .error(ir::codes::kWrongArguments, tree.name.span,
               fmt::format("spec {} is about {}, which needs arguments", r.shown(tree.name),
                           code(form)))
        .notes = {{"give them after its name, as in " +
                       code(fmt::format("spec {} for {}: ...", ir::printName(spec.name), form)),
                   {}}};
  }
}

/// Checks that only timed specs speak of time, and that they have one of the four forms.
class TimeChecker {
 public:
  explicit TimeChecker(Resolution& resolution) : r_(resolution), model_(resolution.model) {}

  void check(const syntax::NamedFormula& tree, ir::Spec& spec) {
    learn();
    const Facts& facts = facts_[spec.formula];
    if (facts.isBroken) return;
    if (!tree.isTimed) {
      if (facts.timed != ir::kNone) reportUntimed(spec, model_.formulas[facts.timed]);
      return;
    }
    const std::optional<ir::TimedShape> shape = ir::timedShapeOf(model_, spec.formula);
    if (shape && (shape->bound || shape->form < ir::TimedForm::Deadline)) {
      spec.timed = shape;
    } else {
      reportForm(tree, spec, shape.has_value());
    }
  }

 private:
  struct Facts {
    bool isBroken = false;
    ir::FormulaId timed = ir::kNone;     ///< The first comparison of a clock or `within` in it.
    ir::FormulaId temporal = ir::kNone;  ///< The first outermost quantifier in it.
    ir::FormulaId clocked = ir::kNone;   ///< The first comparison of a clock or `deadlock` in it.
  };

  void learn() {
    for (auto id = static_cast<ir::FormulaId>(facts_.size()); id < model_.formulas.size(); ++id) {
      const ir::Formula& formula = model_.formulas[id];
      const bool isClock = formula.op == ir::Op::Clock;
      Facts facts{formula.op == ir::Op::Prop && formula.ref == ir::kNone,
                  isClock || formula.within ? id : ir::kNone,
                  formula.isQuantified() ? id : ir::kNone,
                  isClock || formula.op == ir::Op::Deadlock ? id : ir::kNone};
      for (const ir::FormulaId operand : formula.operands) {
        facts.isBroken |= facts_[operand].isBroken;
        if (facts.timed == ir::kNone) facts.timed = facts_[operand].timed;
        if (facts.temporal == ir::kNone) facts.temporal = facts_[operand].temporal;
        if (facts.clocked == ir::kNone) facts.clocked = facts_[operand].clocked;
      }
      facts_.push_back(facts);
    }
  }

  void reportUntimed(const ir::Spec& spec, const ir::Formula& timed) {
    const bool isOwn = spec.declaration.contains(timed.span);
    ir::Diagnostic& error =
        r_.sink.error(ir::codes::kInvalidTimedSpec, isOwn ? timed.span : spec.span,
                      fmt::format("only a `timed spec` may {}",
                                  timed.within ? "use `within`" : "compare a clock"));
    if (!isOwn) error.notes = {{"it does so through this define", timed.span}};
    error.fixes = {replacing("make it a `timed spec`", startOf(spec.declaration), "timed ")};
  }

  /// The text of an operand, if it can stand in the nearest form.
  [[nodiscard]] std::string operandOr(ir::FormulaId id, std::string_view other,
                                      bool mayReadClocks) const {
    constexpr std::size_t kLongest = 60;
    const bool fits =
        facts_[id].temporal == ir::kNone && (mayReadClocks || facts_[id].clocked == ir::kNone);
    const std::string text = fits ? ir::printFormula(model_, id) : "";
    if (!fits || text.size() > kLongest) return std::string(other);
    return text.find(' ') == std::string::npos ? text : '(' + text + ')';
  }

  [[nodiscard]] std::string nearestForm(ir::FormulaId top) const {
    if (facts_[top].temporal == ir::kNone) return "AG " + operandOr(top, "p", true);
    const auto deadline = [&](const ir::Formula& formula) {
      return fmt::format("AF {} within {}", operandOr(formula.operands.back(), "q", false),
                         formula.within ? ir::printDecimal(*formula.within) : "D");
    };
    const ir::Formula& outer = model_.formulas[facts_[top].temporal];
    const ir::FormulaId operand = outer.operands.back();
    if (outer.op == ir::Op::Exists) return "EF " + operandOr(operand, "p", true);
    if (outer.temporal != ir::Temporal::Globally) return deadline(outer);
    if (facts_[operand].temporal == ir::kNone) {
      return outer.within ? deadline(outer) : "AG " + operandOr(operand, "p", true);
    }
    const ir::Formula& body = ir::pastDefines(model_, operand);
    const bool hasCondition = body.op == ir::Op::Implies && body.operands.size() == 2;
    ir::Formula inner = model_.formulas[facts_[operand].temporal];
    if (!inner.within) inner.within = outer.within;
    return fmt::format("AG ({} -> {})",
                       hasCondition          ? operandOr(body.operands[0], "p", false)
                       : body.isQuantified() ? "true"
                                             : "p",
                       deadline(inner));
  }

  void reportForm(const syntax::NamedFormula& tree, const ir::Spec& spec, bool lacksBound) {
    const Facts& facts = facts_[spec.formula];
    ir::Diagnostic& error =
        r_.sink.error(ir::codes::kInvalidTimedSpec, tree.body->span,
                      lacksBound ? "in a timed spec, `AF` needs a bound"
                                 : "this formula has none of the four forms of a timed spec");
    const std::string nearest = nearestForm(spec.formula);
    error.notes = {{"the nearest is `" + nearest + '`', {}}};
    if (!lacksBound) {
      error.notes.push_back(
          {"the forms are `AG p`, `EF p`, `AF q within D` and `AG (p -> AF q within D)`, with "
           "no grade and no temporal operator in `p` or `q`",
           {}});
    }
    if (facts.clocked != ir::kNone && nearest.find(" within ") != std::string::npos) {
      error.notes.push_back({"only `AG p` and `EF p` may compare a clock or use `deadlock`",
                             model_.formulas[facts.clocked].span});
    }
    const std::string_view head =
        r_.textAt({tree.extent.file, tree.extent.begin, tree.name.span.begin});
    const std::size_t keyword = head.find_first_not_of(" \t", spelling(Tok::Timed).size());
    if (facts.timed == ir::kNone && head.starts_with("timed") &&
        keyword != std::string_view::npos) {
      const ir::Span word{tree.extent.file, tree.extent.begin,
                          tree.extent.begin + static_cast<std::uint32_t>(keyword)};
      error.fixes = {replacing("make it a plain `spec`", word, "")};
    }
  }

  Resolution& r_;
  ir::Model& model_;
  std::vector<Facts> facts_;  ///< By FormulaId.
};

}  // namespace

void declareSpecs(Resolution& r) {
  r.tops = ir::topMachines(r.model);
  NameTable specs;
  for (const syntax::NamedFormula& tree : r.program.files.back().specs) {
    const auto id = static_cast<std::uint32_t>(r.model.specs.size());
    if (const std::uint32_t first = specs.add(tree.name, id); first != ir::kNone) {
      r.reportDuplicate(tree.name, "spec", r.model.specs[first].span);
    }
    r.index.declare(SymbolKind::Spec, id, tree.name, tree.extent);
    r.model.specs.push_back(
        {.name = r.text(tree.name), .span = tree.name.span, .declaration = tree.extent});
    resolveRoot(r, tree, r.model.specs.back());
  }
}

void resolveFormulas(Resolution& r) {
  Formulas formulas(r);
  TimeChecker time(r);
  formulas.resolveSharedDefines();
  // Each root with its arguments has a key, after those of the machines.
  std::map<std::vector<std::int64_t>, std::size_t> roots;
  for (std::size_t i = 0; i < r.model.specs.size(); ++i) {
    const syntax::NamedFormula& tree = r.program.files.back().specs[i];
    ir::Spec& spec = r.model.specs[i];
    std::vector<std::int64_t> root = {spec.root};
    for (const ir::Value& value : spec.arguments)
      root.insert(root.end(), {value.number, value.scale});
    const std::size_t key =
        r.model.machines.size() + roots.try_emplace(root, roots.size()).first->second;
    Expressions in(r, {spec.root == ir::kNone ? Sight::Kind::Unsure : Sight::Kind::Spec, spec.root,
                       spec.arguments, static_cast<std::uint32_t>(key)});
    formulas.spec = &spec;
    const bool fits = r.checkDepth(*tree.body, tree.name.span, r.shown(tree.name));
    const std::size_t before = r.sink.errorCount();
    const syntax::Node missing{.span = tree.body->span};
    spec.formula = formulas.resolve(fits ? *tree.body : missing, in);
    if (r.sink.errorCount() == before && !r.isExcused(tree.name)) time.check(tree, spec);
  }
  formulas.finishDefines();
}

}  // namespace gradus::compiler
