#include "resolve/formulas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::compiler {

ir::FormulaId Formulas::add(ir::Formula&& formula) {
  hasSharedPath_.push_back(std::any_of(formula.operands.begin(), formula.operands.end(),
                                       [&](ir::FormulaId id) { return hasSharedPath_[id]; }));
  model_.formulas.push_back(std::move(formula));
  return static_cast<ir::FormulaId>(model_.formulas.size() - 1);
}

ir::FormulaId Formulas::add(ir::Op op, const ir::Span& span, std::uint32_t ref,
                            std::vector<ir::FormulaId> operands) {
  return add({.op = op, .ref = ref, .operands = std::move(operands), .span = span});
}

ir::FormulaId Formulas::data(ir::ExprId expr, const ir::Span& span) {
  return expr == ir::kNone ? broken(span) : add(ir::Op::Data, span, expr);
}

ir::FormulaId Formulas::resolve(const syntax::Node& node, Expressions& in) {
  using syntax::NodeKind;
  if (const auto prop = node.isBareName() ? r_.props.find(node.steps[0].name) : ir::kNone;
      prop != ir::kNone) {
    r_.index.mention(SymbolKind::Prop, prop, node.steps[0].name);
    return add(ir::Op::Prop, node.span, prop);
  }
  if (in.sortOf(node) == Sort::Data) return data(in.resolve(node, kBool), node.span);
  if (node.is(ir::ExprOp::Not, ir::ExprOp::Iff)) return chain(node, in);
  if (node.is(ir::ExprOp::Forall, ir::ExprOp::Exists)) return writtenOut(node, in);
  if (node.kind == NodeKind::Exists || node.kind == NodeKind::All) return quantified(node, in);
  if (node.kind == NodeKind::Reference) {
    return useDefine(r_.defines.find(node.steps[0].name), node, in);
  }
  return atom(node, in);
}

ir::FormulaId Formulas::atom(const syntax::Node& node, Expressions& in) {
  using syntax::NodeKind;
  switch (node.kind) {
    case NodeKind::Truth:
      return add(node.value.number != 0 ? ir::Op::True : ir::Op::False, node.span);
    case NodeKind::Deadlock:
      return add(ir::Op::Deadlock, node.span);
    case NodeKind::AtPath:
      return location(node, in);
    case NodeKind::AtVertex: {
      ir::Formula formula{
          .op = ir::Op::AtVertex, .ref = r_.useMachine(node.steps[0].name), .span = node.span};
      if (formula.ref != ir::kNone) formula.vertex = r_.useVertex(formula.ref, node.steps[1].name);
      return add(std::move(formula));
    }
    case NodeKind::On:
    case NodeKind::Emit:
      return event(node, in);
    case NodeKind::Operator: {
      std::vector<ir::PathStep> path;
      const std::optional<ir::Comparison> comparison = in.comparison(node, path);
      if (!comparison) return broken(node.span);
      model_.clockAtoms.push_back({std::move(path), *comparison});
      return add(ir::Op::Clock, node.span,
                 static_cast<std::uint32_t>(model_.clockAtoms.size() - 1));
    }
    default:
      return broken(node.span);
  }
}

/// The operands on the side to which a chain groups are a subformula, and so may be one atom.
ir::FormulaId Formulas::chain(const syntax::Node& node, Expressions& in) {
  const std::size_t count = node.operands.size();
  const bool fromRight = node.op == ir::ExprOp::Implies;
  std::size_t run = 0;
  Sort sort = Sort::Nothing;
  for (; run < count; ++run) {
    const Sort next = in.sortOf(*node.operands[fromRight ? count - 1 - run : run]);
    if (next == Sort::MoreThanData) break;
    sort = std::max(sort, next);
  }
  if (sort != Sort::Data || run < 2) run = 0;
  const std::size_t first = fromRight ? count - run : 0;
  std::vector<ir::FormulaId> operands;
  operands.reserve(count);
  if (count > model_.formulas.capacity()) model_.formulas.reserve(2 * count);
  for (std::size_t i = 0; i < count;) {
    const bool startsRun = run > 0 && i == first;
    operands.push_back(startsRun ? dataRun(node, i, i + run, in) : resolve(*node.operands[i], in));
    i += startsRun ? run : 1;
  }
  const int op =
      static_cast<int>(ir::Op::Not) + static_cast<int>(node.op) - static_cast<int>(ir::ExprOp::Not);
  return add(static_cast<ir::Op>(op), node.span, ir::kNone, std::move(operands));
}

ir::FormulaId Formulas::dataRun(const syntax::Node& node, std::size_t first, std::size_t end,
                                Expressions& in) {
  std::vector<ir::ExprId> operands;
  for (std::size_t i = first; i < end; ++i)
    operands.push_back(in.resolve(*node.operands[i], kBool));
  const ir::Span span{node.span.file, node.operands[first]->outer.begin,
                      node.operands[end - 1]->outer.end};
  return data(in.connective(node.op, std::move(operands), span), span);
}

ir::FormulaId Formulas::writtenOut(const syntax::Node& node, Expressions& in) {
  std::vector<ir::FormulaId> operands;
  const auto count = in.writeOut(node, [&] {
    operands.push_back(resolve(*node.operands[0], in));
    return true;
  });
  if (!count) return broken(node.span);
  const bool all = node.op == ir::ExprOp::Forall;
  if (*count < 2) {
    const ir::FormulaId unit = add(all ? ir::Op::True : ir::Op::False, node.span);
    if (*count == 0) return unit;
    // It stays a connective, so that a spec's report keeps its shape whatever the constants are.
    operands.insert(operands.begin(), unit);
  }
  return add(all ? ir::Op::And : ir::Op::Or, node.span, ir::kNone, std::move(operands));
}

ir::FormulaId Formulas::quantified(const syntax::Node& node, Expressions& in) {
  std::vector<ir::FormulaId> operands;
  for (const syntax::NodePtr& operand : node.operands) operands.push_back(resolve(*operand, in));
  const ir::FormulaId id = add(node.kind == syntax::NodeKind::All ? ir::Op::All : ir::Op::Exists,
                               node.span, ir::kNone, std::move(operands));
  addBounds(node, id, in);
  return id;
}

void Formulas::addBounds(const syntax::Node& node, ir::FormulaId id, Expressions& in) {
  ir::Formula& formula = model_.formulas[id];
  formula.temporal = node.temporal;
  if (node.within) {
    formula.within = in.timeBoundOf(in.constant(*node.within, kTime, "the bound of `within`"))
                         .value_or(ir::Decimal());
  }
  if (!node.grade) return;
  const std::optional<ir::Value> grade =
      node.grade->kind == syntax::NodeKind::Number
          ? node.grade->value
          : in.valueOf(in.constant(*node.grade, kNumber, "a grade"));
  if (!grade) return;
  if (grade->number >= 0 && grade->number <= kMaxGrade) {
    formula.grade = static_cast<std::uint64_t>(grade->number);
  } else {
    r_.sink.error(ir::codes::kInvalidNumber, node.grade->span,
                  fmt::format("a grade is from 0 to 10^18, but this is {}", grade->number));
  }
}

void Formulas::addName(ir::Formula& formula, std::string name, ir::ExprId index) const {
  if (index != ir::kNone) {
    name +=
        '[' + ir::nameOfValue(model_, model_.exprs[index].type, model_.exprs[index].value) + ']';
    while (formula.indexes.size() < formula.path.size()) formula.indexes.push_back(ir::kNone);
  }
  if (index != ir::kNone || !formula.indexes.empty()) formula.indexes.push_back(index);
  formula.path.push_back(std::move(name));
}

ir::FormulaId Formulas::location(const syntax::Node& node, Expressions& in) {
  const bool isShared = in.sight().kind == Sight::Kind::SharedDefine;
  const auto path = isShared ? std::nullopt : follow(node, in);
  ir::Formula formula{.op = ir::Op::AtPath, .span = node.span};
  for (std::size_t i = 0; i < node.steps.size(); ++i) {
    addName(formula, r_.text(node.steps[i].name), path ? (*path)[i].index : ir::kNone);
  }
  const ir::FormulaId id = add(std::move(formula));
  if (isShared) {
    hasSharedPath_[id] = true;
    sharedPaths_[id] = {&node};
  }
  return id;
}

ir::FormulaId Formulas::event(const syntax::Node& node, Expressions& in) {
  const syntax::Step& step = node.steps[0];
  const bool isInput = node.kind == syntax::NodeKind::On;
  ir::Formula formula{.op = isInput ? ir::Op::On : ir::Op::Emit,
                      .ref = r_.events.find(step.name),
                      .span = node.span};
  r_.index.mention(SymbolKind::Event, formula.ref, step.name);
  if (formula.ref == ir::kNone && !r_.isExcused(step.name) && !r_.program.lacksFile) {
    Suggestion suggestion(r_.program.names[step.name.id]);
    r_.consider(suggestion, model_.events,
                [](const std::string& name) { return std::string_view(name); });
    r_.reportUnknown(step.name,
                     fmt::format("the model has no {} named {}", isInput ? "input" : "output",
                                 r_.shown(step.name)),
                     suggestion, ir::printName);
  }
  const ir::ExprId index =
      step.index ? in.eventIndex(in.literal(*step.index, std::nullopt, "an index in a spec"))
                 : ir::kNone;
  if (formula.ref == ir::kNone || (step.index && index == ir::kNone)) return broken(node.span);
  addName(formula, model_.events[formula.ref], index);
  return add(std::move(formula));
}

ir::FormulaId Formulas::useDefine(ir::DefineId define, const syntax::Node& node, Expressions& in) {
  r_.index.mention(SymbolKind::Define, define, node.steps[0].name);
  if (r_.defineFacts[define].isBroken) return broken(node.span);
  const ir::FormulaId id = add(ir::Op::Define, node.span, define, {bodyOf(define, in)});
  if (in.sight().kind == Sight::Kind::Spec) checkPaths(id, in);
  return id;
}

ir::FormulaId Formulas::bodyOf(ir::DefineId define, Expressions& in) {
  DefineFacts& facts = r_.defineFacts[define];
  if (!facts.dependsOnSight) return model_.defines[define].body;
  const std::pair key(define, in.sight().key);
  if (const auto known = bodies_.find(key); known != bodies_.end()) return known->second;
  const auto inner = std::make_unique<Expressions>(r_, in.sight());
  ++r_.defineDepth;
  const ir::FormulaId body = resolve(*facts.tree->body, *inner);
  --r_.defineDepth;
  if (!std::exchange(facts.isUsed, true)) model_.defines[define].body = body;
  return bodies_[key] = body;
}

void Formulas::resolveSharedDefines() {
  Expressions in(r_, {Sight::Kind::SharedDefine});
  for (const ir::DefineId id : r_.defineOrder) {
    const DefineFacts& facts = r_.defineFacts[id];
    if (facts.dependsOnSight || facts.isTooDeep) continue;
    const syntax::Node& body = *facts.tree->body;
    if (in.sortOf(body) == Sort::Data) {
      in.bodyOf(id);
    } else {
      model_.defines[id].body = resolve(body, in);
    }
  }
}

void Formulas::finishDefines() {
  spec = nullptr;
  const ir::MachineId top = r_.tops.size() == 1 ? r_.tops[0] : ir::kNone;
  Expressions in(r_, {Sight::Kind::Unsure, top, {}, ir::kNone - 1});
  // From the outermost, since each counts as a use of those within it.
  for (auto id = r_.defineOrder.rbegin(); id != r_.defineOrder.rend(); ++id) {
    const DefineFacts& facts = r_.defineFacts[*id];
    if (facts.isBroken) continue;
    if (facts.dependsOnSight && !facts.isUsed) {
      in.sortOf(*facts.tree->body) == Sort::Data ? in.bodyOf(*id) : bodyOf(*id, in);
    }
    ir::FormulaId& body = model_.defines[*id].body;
    if (body == ir::kNone && facts.firstData != ir::kNone &&
        model_.exprs[facts.firstData].type == kBool) {
      body = data(facts.firstData, facts.tree->body->span);
    }
  }
  // A path that no spec uses cannot be wrong, but renaming a vertex should still find it.
  for (const auto& [id, path] : sharedPaths_) {
    if (path.visited) continue;
    ir::MachineId machine = top;
    for (const syntax::Step& step : path.tree->steps) {
      const ir::VertexId vertex =
          machine == ir::kNone ? ir::kNone : r_.scopes[machine].vertices.find(step.name);
      if (vertex == ir::kNone) break;
      r_.index.mention(SymbolKind::Vertex, vertex, step.name, machine);
      machine = model_.machines[machine].vertices[vertex].machine;
    }
  }
}

std::optional<std::vector<ir::PathStep>> Formulas::follow(const syntax::Node& path,
                                                          Expressions& in) {
  const std::size_t before = r_.sink.errorCount();
  auto found = in.pathFromRoot(path.steps, false);
  if (r_.sink.errorCount() == before) return found;
  const ir::MachineId root = in.sight().machine;
  if (path.steps.size() == 1 && r_.scopes[root].vertices.find(path.steps[0].name) == ir::kNone) {
    offerAnyCopy(path.steps[0].name);
  }
  if (spec != nullptr && !spec->declaration.contains(path.span)) {
    r_.sink.last().notes.push_back(
        {fmt::format("the path starts at machine {}, because this spec uses it",
                     codeName(model_.machines[root].name)),
         spec->span});
  }
  return found;
}

void Formulas::checkPaths(ir::FormulaId id, Expressions& in) {
  if (!hasSharedPath_[id]) return;
  const ir::Formula& formula = model_.formulas[id];
  if (formula.op == ir::Op::Define &&
      !checkedDefines_.emplace(formula.ref, in.sight().machine).second) {
    return;
  }
  for (const ir::FormulaId operand : formula.operands) checkPaths(operand, in);
  if (formula.op != ir::Op::AtPath) return;
  SharedPath& path = sharedPaths_[id];
  path.visited = true;
  path.failed = path.failed || !follow(*path.tree, in);
}

/// For `@Wait` where only an inner machine has that vertex.
void Formulas::offerAnyCopy(const syntax::Name& name) {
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

}  // namespace gradus::compiler
