// Defines and specs.
#include <fmt/format.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "resolve/resolution.hpp"

namespace gradus::compiler {
namespace {

class FormulaResolver {
 public:
  explicit FormulaResolver(Resolution& resolution)
      : r_(resolution), model_(resolution.model), tops_(ir::topMachines(model_)) {}

  void resolveAll() {
    const std::vector<const syntax::NamedFormula*> defines = declareDefines();
    for (const ir::DefineId id : orderDefines(defines)) model_.defines[id].body = add(*defines[id]);
    NameTable specs;
    for (const syntax::NamedFormula& tree : r_.program.files.back().specs) addSpec(tree, specs);
    indexUnusedPaths();
  }

 private:
  /// What is known of a formula besides its IR.
  struct Facts {
    const syntax::FormulaNode* tree = nullptr;
    std::size_t depth = 0;
    bool hasPath = false;  ///< It has an `@path` that is not yet known to be wrong.
    bool visited = false;
  };

  std::vector<const syntax::NamedFormula*> declareDefines() {
    std::vector<const syntax::NamedFormula*> trees;
    for (const syntax::File& file : r_.program.files) {
      for (const syntax::NamedFormula& tree : file.defines) {
        const auto id = static_cast<ir::DefineId>(trees.size());
        const ir::PropId prop = r_.props.find(tree.name);
        if (const ir::DefineId first = r_.defines.add(tree.name, id); first != ir::kNone) {
          r_.reportDuplicate(tree.name, "define", model_.defines[first].span);
        } else if (prop != ir::kNone && !r_.isExcused(tree.name)) {
          r_.sink
              .error(ir::codes::kAmbiguousName, tree.name.span,
                     fmt::format("{} is both a define and a proposition", r_.shown(tree.name)))
              .notes = {{"it is a proposition here", r_.propSpans[prop]}};
        }
        trees.push_back(&tree);
        model_.defines.push_back({r_.text(tree.name), ir::kNone, tree.name.span});
        r_.index.declare(SymbolKind::Define, id, tree.name, tree.extent);
      }
    }
    return trees;
  }

  /// A name that is both has been reported, and then stands for the proposition.
  [[nodiscard]] ir::DefineId defineNamed(const syntax::Name& name) const {
    return r_.props.find(name) == ir::kNone ? r_.defines.find(name) : ir::kNone;
  }

  std::vector<ir::DefineId> orderDefines(const std::vector<const syntax::NamedFormula*>& trees) {
    DependencyGraph uses(trees.size());
    for (ir::DefineId id = 0; id < trees.size(); ++id) {
      for (const syntax::FormulaNode& node : trees[id]->nodes) {
        const ir::DefineId used = node.op == ir::Op::Prop ? defineNamed(node.names[0]) : ir::kNone;
        if (used != ir::kNone) uses[id].push_back({used, node.span});
      }
    }
    return dependenciesFirst(uses, [&](std::span<const Dependency> cycle) {
      r_.reportCycle(ir::codes::kRecursiveDefine, "define", "uses", cycle,
                     [&](ir::DefineId id) { return std::string_view(model_.defines[id].name); });
    });
  }

  ir::FormulaId add(const syntax::NamedFormula& tree) {
    const auto base = static_cast<ir::FormulaId>(model_.formulas.size());
    for (const syntax::FormulaNode& node : tree.nodes) {
      ir::Formula formula{
          .op = node.op, .temporal = node.temporal, .grade = node.grade, .span = node.span};
      formula.operands = node.operands;
      for (ir::FormulaId& operand : formula.operands) operand += base;
      resolveNames(node.names, formula);

      Facts facts{&node, 0, node.op == ir::Op::AtPath};
      for (const ir::FormulaId operand : formula.operands) {
        facts.depth = std::max(facts.depth, facts_[operand].depth + 1);
        facts.hasPath |= facts_[operand].hasPath;
      }
      if (facts.depth > kMaxFormulaDepth) {
        r_.sink.limitExceeded(
            tree.name.span,
            fmt::format(
                "{} is nested deeper than the limit of {} levels, counting the defines it uses",
                r_.shown(tree.name), kMaxFormulaDepth));
        // Even a partial model keeps the limit, so that an editor may recurse on it.
        formula = {.op = ir::Op::Prop, .span = node.span};
        facts = {&node};
      }
      facts_.push_back(facts);
      model_.formulas.push_back(std::move(formula));
    }
    return static_cast<ir::FormulaId>(model_.formulas.size() - 1);
  }

  void resolveNames(const std::vector<syntax::Name>& names, ir::Formula& formula) {
    if (formula.op == ir::Op::Prop) resolveAtom(names[0], formula);
    if (formula.op == ir::Op::AtPath) {
      for (const syntax::Name& name : names) formula.path.push_back(r_.text(name));
    }
    if (formula.op == ir::Op::AtVertex) {
      formula.ref = r_.useMachine(names[0]);
      if (formula.ref != ir::kNone) formula.vertex = r_.useVertex(formula.ref, names[1]);
    }
  }

  void resolveAtom(const syntax::Name& name, ir::Formula& formula) {
    if (const ir::DefineId define = defineNamed(name); define != ir::kNone) {
      r_.index.mention(SymbolKind::Define, define, name);
      if (model_.defines[define].body == ir::kNone) return;  // The use that closes a cycle.
      formula.op = ir::Op::Define;
      formula.ref = define;
      formula.operands = {model_.defines[define].body};
      return;
    }
    formula.ref = r_.props.find(name);
    r_.index.mention(SymbolKind::Prop, formula.ref, name);
    if (formula.ref == ir::kNone && !r_.isExcused(name) && !r_.program.lacksFile) {
      reportUnknownAtom(name);
    }
  }

  void reportUnknownAtom(const syntax::Name& name) {
    Suggestion suggestion(r_.program.names[name.id]);
    r_.consider(suggestion, model_.props,
                [](const std::string& prop) { return std::string_view(prop); });
    r_.consider(suggestion, model_.defines);
    ir::Diagnostic& error = r_.reportUnknown(
        name, fmt::format("there is no proposition or define named {}", r_.shown(name)), suggestion,
        ir::printPropName);
    for (ir::MachineId id = 0; id < r_.scopes.size(); ++id) {
      if (r_.scopes[id].vertices.find(name) == ir::kNone) continue;
      const bool isRoot = tops_.size() == 1 && tops_[0] == id;
      const std::string location = '@' +
                                   (isRoot ? "" : ir::printName(model_.machines[id].name) + "::") +
                                   ir::printName(r_.text(name));
      error.fixes.insert(
          error.fixes.begin(),
          replacing("to mean the state, write " + code(location), name.span, location));
      return;
    }
    Suggestion keyword(r_.program.names[name.id]);
    for (const std::string_view constant : {"true", "false", "deadlock"}) {
      keyword.consider(constant);
    }
    if (const auto best = keyword.best()) {
      error.fixes.push_back(didYouMean(name.span, *best));
    }
    if (error.fixes.empty()) {
      error.notes = {{"a proposition exists once it labels a vertex, or `prop` declares it", {}}};
    }
  }

  void addSpec(const syntax::NamedFormula& tree, NameTable& specs) {
    const auto id = static_cast<std::uint32_t>(model_.specs.size());
    if (const std::uint32_t first = specs.add(tree.name, id); first != ir::kNone) {
      r_.reportDuplicate(tree.name, "spec", model_.specs[first].span);
    }
    r_.index.declare(SymbolKind::Spec, id, tree.name, tree.extent);
    const ir::MachineId root = tree.root ? r_.useMachine(*tree.root) : defaultRoot(tree.name);
    const ir::Spec& spec = model_.specs.emplace_back(
        ir::Spec{r_.text(tree.name), root, add(tree), tree.name.span, tree.extent});
    if (root != ir::kNone && (tree.root || tops_.size() == 1)) checkPaths(spec.formula, spec);
  }

  ir::MachineId defaultRoot(const syntax::Name& spec) {
    constexpr std::size_t kMostFixes = 4;
    if (tops_.size() == 1) return tops_[0];
    if (r_.hierarchyInDoubt || r_.program.lacksFile || r_.isExcused(spec)) return ir::kNone;
    ir::Diagnostic& error = r_.sink.error(
        ir::codes::kAmbiguousRoot, spec.span,
        fmt::format(fmt::runtime(model_.machines.empty()
                                     ? "spec {} has no machine to be about"
                                     : "it is not clear which machine spec {} is about"),
                    r_.shown(spec)));
    std::vector<std::string_view> names;
    for (const ir::MachineId top : tops_) names.emplace_back(model_.machines[top].name);
    error.notes = {
        {tops_.empty()
             ? "without `for`, a spec is about the one machine of its own file that no box uses"
             : "no box uses any of " + codeNames(names),
         {}}};
    if (names.empty() && !model_.machines.empty()) names.emplace_back(model_.machines.back().name);
    for (std::size_t i = 0; i < std::min(names.size(), kMostFixes); ++i) {
      const std::string clause = "for " + ir::printName(names[i]);
      error.fixes.push_back(replacing("add " + code(clause), endOf(spec.span), ' ' + clause));
    }
    return ir::kNone;
  }

  /// Holds every `@path` in the formula, through defines too, to the root of the spec.
  void checkPaths(ir::FormulaId id, const ir::Spec& spec) {
    if (!facts_[id].hasPath) return;
    const ir::Formula& formula = model_.formulas[id];
    if (formula.op == ir::Op::Define && !checkedDefines_.emplace(formula.ref, spec.root).second) {
      return;
    }
    for (const ir::FormulaId operand : formula.operands) checkPaths(operand, spec);
    if (formula.op != ir::Op::AtPath) return;
    facts_[id].visited = true;
    const std::size_t before = r_.sink.errorCount();
    facts_[id].hasPath = followPath(facts_[id].tree->names, spec.root);
    if (r_.sink.errorCount() > before && !spec.declaration.contains(formula.span)) {
      r_.sink.last().notes.push_back(
          {fmt::format("the path starts at machine {}, because this spec uses it",
                       codeName(model_.machines[spec.root].name)),
           spec.span});
    }
  }

  bool followPath(const std::vector<syntax::Name>& path, ir::MachineId machine) {
    for (std::size_t i = 0; i < path.size(); ++i) {
      const std::size_t before = r_.sink.errorCount();
      const ir::VertexId id = r_.useVertex(machine, path[i]);
      if (id == ir::kNone) {
        if (path.size() == 1 && r_.sink.errorCount() > before) offerAnyCopy(path[0]);
        return false;
      }
      const ir::Vertex& vertex = model_.machines[machine].vertices[id];
      if (i + 1 < path.size() && !vertex.isBox()) {
        if (!r_.scopes[machine].tree->vertices[id].isBox) r_.reportNotABox(path[i], vertex);
        return false;
      }
      machine = vertex.machine;
    }
    return true;
  }

  /// For `@Wait` where only an inner machine has that vertex.
  void offerAnyCopy(const syntax::Name& name) {
    for (ir::MachineId id = 0; id < r_.scopes.size(); ++id) {
      if (r_.scopes[id].vertices.find(name) == ir::kNone) continue;
      const std::string prefix = ir::printName(model_.machines[id].name) + "::";
      auto& fixes = r_.sink.last().fixes;
      fixes.insert(fixes.begin(),
                   replacing(fmt::format("to mean it in any copy of its machine, write {}",
                                         code('@' + prefix + ir::printName(r_.text(name)))),
                             startOf(name.span), prefix));
      return;
    }
  }

  /// A path that no spec uses cannot be wrong, but renaming a vertex should still find it.
  void indexUnusedPaths() {
    if (tops_.size() != 1) return;
    for (const Facts& facts : facts_) {
      if (facts.tree->op != ir::Op::AtPath || facts.visited) continue;
      ir::MachineId machine = tops_[0];
      for (const syntax::Name& name : facts.tree->names) {
        const ir::VertexId id =
            machine == ir::kNone ? ir::kNone : r_.scopes[machine].vertices.find(name);
        if (id == ir::kNone) break;
        r_.index.mention(SymbolKind::Vertex, id, name, machine);
        machine = model_.machines[machine].vertices[id].machine;
      }
    }
  }

  Resolution& r_;
  ir::Model& model_;
  std::vector<ir::MachineId> tops_;
  std::vector<Facts> facts_;  ///< By FormulaId.
  boost::unordered_flat_set<std::pair<ir::DefineId, ir::MachineId>> checkedDefines_;
};

}  // namespace

void resolveFormulas(Resolution& resolution) { FormulaResolver(resolution).resolveAll(); }

}  // namespace gradus::compiler
