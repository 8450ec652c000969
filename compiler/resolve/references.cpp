// What the names and paths in an expression stand for.
#include <fmt/format.h>

#include <utility>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "resolve/expressions.hpp"

namespace gradus::compiler {

const Expressions::BoundName* Expressions::findBound(const syntax::Name& name) const {
  for (auto entry = bound_.rbegin(); entry != bound_.rend(); ++entry) {
    if (entry->name == name.id) return &*entry;
  }
  return nullptr;
}

ir::ExprId Expressions::variable(const syntax::Node& node, bool isChannel) {
  if (node.kind != syntax::NodeKind::Reference) return ir::kNone;
  channelWanted_ = isChannel;
  const ir::ExprId id = reference(node, std::nullopt);
  channelWanted_ = false;
  if (id == ir::kNone) return id;
  const ir::Expr& expr = r_.model.exprs[id];
  if (expr.op == ir::ExprOp::Variable && r_.model.variables[expr.ref].isChannel() == isChannel) {
    return id;
  }
  r_.sink.error(ir::codes::kTypeMismatch, node.span,
                shown(node.span) + (isChannel ? " is not a channel"
                                              : " is not a variable, so it cannot be assigned"));
  return ir::kNone;
}

ir::ExprId Expressions::reference(const syntax::Node& node, const Wanted& wanted) {
  if (node.steps.size() > 1) return ofCopy(node);
  const syntax::Name& name = node.steps[0].name;
  if (name.id == ir::kNone) return ir::kNone;
  if (const BoundName* found = findBound(name)) return bound(*found, node);
  if (const NamedValue* found = r_.findValue(name, sight_.machine)) return named(*found, node);
  if (r_.props.find(name) != ir::kNone) {
    r_.index.mention(SymbolKind::Prop, r_.props.find(name), name);
    reportMoreThanData(node);
  } else if (const ir::DefineId define = r_.defines.find(name); define != ir::kNone) {
    return useDefine(define, node);
  } else if (findClock(node) != ir::kNone) {
    reportClock(node);
  } else {
    reportUnknown(node, wanted);
  }
  return ir::kNone;
}

bool Expressions::refuseIndex(const syntax::Step& step, std::string_view kind) {
  if (step.index && !r_.isExcused(step.name)) {
    r_.sink.error(ir::codes::kTypeMismatch, step.name.span,
                  fmt::format("{} is {}, so it takes no index", r_.shown(step.name), kind));
  }
  return step.index != nullptr;
}

ir::ExprId Expressions::bound(const BoundName& name, const syntax::Node& node) {
  r_.index.mention(SymbolKind::Binder, name.symbol, node.steps[0].name);
  if (refuseIndex(node.steps[0], "not an array") || name.binder == ir::kNone) return ir::kNone;
  const ir::ValueType type = r_.model.binders[name.binder].domain.type;
  if (name.value) return addLiteral(type, {*name.value}, node.span);
  return add(ir::ExprOp::Bound, type, {}, node.span, name.binder);
}

ir::ExprId Expressions::named(const NamedValue& value, const syntax::Node& node) {
  if (value.kind == SymbolKind::Variable || value.kind == SymbolKind::Channel) {
    return element(value, node, {});
  }
  r_.index.mention(value.kind, value.id, node.steps[0].name);
  if (refuseIndex(node.steps[0], "not an array") || value.isBroken) return ir::kNone;
  if (value.kind == SymbolKind::Parameter) {
    return add(ir::ExprOp::Parameter, r_.model.parameters[value.id].type, {}, node.span, value.id);
  }
  const ir::Constant& constant = r_.model.constants[value.id];
  if (value.kind == SymbolKind::Member) return addLiteral(constant.type, constant.value, node.span);
  return add(
      {ir::ExprOp::Constant, constant.type, false, value.id, constant.value, {}, {}, node.span});
}

ir::ExprId Expressions::element(const NamedValue& value, const syntax::Node& node,
                                std::vector<ir::PathStep> path) {
  const syntax::Step& last = node.steps.back();
  const bool channelWanted = std::exchange(channelWanted_, false);
  const bool isChannel = value.kind == SymbolKind::Channel;
  r_.index.mention(value.kind, value.id, last.name);
  const auto refuse = [&](std::string_view diagnostic, const std::string& why) {
    if (!r_.isExcused(last.name)) {
      r_.sink.error(diagnostic, node.span, r_.shown(last.name) + why).notes = {
          {"it is declared here", value.span}};
    }
    return ir::kNone;
  };
  if (!constantFor_.empty()) {
    refuse(ir::codes::kNotConstant, fmt::format(" is a {}, but {} must be constant",
                                                isChannel ? "channel" : "variable", constantFor_));
    return ir::kNone;
  }
  if (isChannel && !channelWanted) {
    return refuse(ir::codes::kTypeMismatch,
                  " is a channel, which only `send`, `receive` and `len` can use");
  }
  if (value.isArray && !last.index) {
    return refuse(ir::codes::kTypeMismatch, " is an array, so it needs an index");
  }
  if (!value.isArray && refuseIndex(last, "not an array")) return ir::kNone;
  std::vector<ir::ExprId> index;
  if (last.index) index.push_back(resolve(*last.index, kNumber));
  if (value.isBroken) return ir::kNone;
  return add({ir::ExprOp::Variable,
              r_.model.variables[value.id].domain.type,
              true,
              value.id,
              {},
              std::move(index),
              std::move(path),
              node.span});
}

ir::ExprId Expressions::ofCopy(const syntax::Node& node) {
  const syntax::Name& name = node.steps.back().name;
  if (reportQualifiedMember(node)) return ir::kNone;
  if (sight_.kind == Sight::Kind::Declaration) {
    if (!r_.isExcused(name)) {
      r_.sink
          .error(ir::codes::kUnknownName, node.span,
                 shown(node.span) + " is not in sight: only a spec may look into a box")
          .notes = {{"to share a value between machines, declare it outside them", {}}};
    }
    return ir::kNone;
  }
  auto path = pathFromRoot(std::span(node.steps).first(node.steps.size() - 1), true);
  if (!path) return ir::kNone;
  const ir::MachineId owner = r_.vertexAt(path->back()).machine;
  const NamedValue* value = r_.findValue(name, owner);
  if (value != nullptr && value->kind == SymbolKind::Variable &&
      r_.model.variables[value->id].owner == owner) {
    return element(*value, node, std::move(*path));
  }
  if (r_.scopes[owner].clocks.find(name) != ir::kNone) {
    reportClock(node);
  } else if (!r_.isExcused(name) && sight_.kind != Sight::Kind::Unsure) {
    const ir::Machine& machine = r_.model.machines[owner];
    Suggestion suggestion(r_.program.names[name.id]);
    r_.consider(suggestion, machine.variables,
                [&](ir::VariableId id) { return std::string_view(r_.model.variables[id].name); });
    ir::Diagnostic& error = r_.reportUnknown(
        name,
        fmt::format("machine {} has no variable named {}", codeName(machine.name), r_.shown(name)),
        suggestion, ir::printPropName);
    if (r_.scopes[owner].vertices.find(name) != ir::kNone) {
      error.fixes.insert(error.fixes.begin(),
                         replacing("to mean the state, add `@`", startOf(node.span), "@"));
    }
  }
  return ir::kNone;
}

ir::ExprId Expressions::useDefine(ir::DefineId define, const syntax::Node& node) {
  const syntax::Name& name = node.steps[0].name;
  r_.index.mention(SymbolKind::Define, define, name);
  if (refuseIndex(node.steps[0], "a define") || r_.defineFacts[define].isBroken) return ir::kNone;
  if (!constantFor_.empty()) {
    r_.sink
        .error(ir::codes::kNotConstant, node.span,
               fmt::format("{} is a define, but {} must be constant", r_.shown(name), constantFor_))
        .notes = {{"to name a constant, use `const`", r_.model.defines[define].span}};
    return ir::kNone;
  }
  if (sortOf(node) == Sort::MoreThanData) {
    reportMoreThanData(node);
    return ir::kNone;
  }
  const std::size_t before = r_.sink.errorCount();
  const ir::ExprId body = bodyOf(define);
  if (body != ir::kNone) {
    return add(ir::ExprOp::Define, r_.model.exprs[body].type, {body}, node.span, define);
  }
  if (r_.sink.errorCount() > before && r_.defineDepth == 0 &&
      r_.defineFacts[define].dependsOnSight) {
    r_.sink.last().notes.push_back({"the define is read where it is used, here", node.span});
  }
  return ir::kNone;
}

ir::ExprId Expressions::bodyOf(ir::DefineId define) {
  DefineFacts& facts = r_.defineFacts[define];
  const std::pair key(define, facts.dependsOnSight ? sight_.key : ir::kNone);
  if (const auto known = r_.dataBodies.find(key); known != r_.dataBodies.end())
    return known->second;
  ++r_.defineDepth;
  const ir::ExprId body =
      Expressions(r_, facts.dependsOnSight ? sight_ : Sight{Sight::Kind::SharedDefine})
          .resolve(*facts.tree->body, std::nullopt);
  --r_.defineDepth;
  if (!std::exchange(facts.isUsed, true)) facts.firstData = body;
  return r_.dataBodies[key] = body;
}

ir::ClockId Expressions::findClock(const syntax::Node& node) const {
  using syntax::NodeKind;
  const bool isName = node.kind == NodeKind::Reference || node.kind == NodeKind::Truth ||
                      node.kind == NodeKind::Deadlock;
  if (!isName || node.steps.back().index) return ir::kNone;
  if (node.steps.size() == 1) return r_.findClock(node.steps[0].name, sight_.machine);
  ir::MachineId machine = sight_.kind == Sight::Kind::Declaration ? ir::kNone : sight_.machine;
  for (std::size_t i = 0; i + 1 < node.steps.size() && machine != ir::kNone; ++i) {
    const ir::VertexId box = r_.scopes[machine].vertices.find(node.steps[i].name);
    machine = box == ir::kNone ? ir::kNone : r_.model.machines[machine].vertices[box].machine;
  }
  return machine == ir::kNone ? ir::kNone : r_.scopes[machine].clocks.find(node.steps.back().name);
}

bool Expressions::comparesClock(const syntax::Node& node) const {
  return node.is(ir::ExprOp::Less, ir::ExprOp::NotEqual) &&
         findClock(*node.operands[0]) != ir::kNone;
}

std::optional<ir::Comparison> Expressions::comparison(const syntax::Node& node,
                                                      std::vector<ir::PathStep>& path) {
  const syntax::Node& left = *node.operands[0];
  const ir::ClockId clock = findClock(left);
  r_.index.mention(SymbolKind::Clock, clock, left.steps.back().name);
  const ir::ExprId expression = constant(*node.operands[1], kTime, "the bound of a clock");
  if (node.op == ir::ExprOp::NotEqual) {
    r_.sink.error(ir::codes::kMisplacedClock, node.span, "a clock cannot be compared with `!=`")
        .notes = {{"use `<` and `>`; in a guard, on one transition each", {}}};
    return std::nullopt;
  }
  if (left.steps.size() > 1) {
    auto found = pathFromRoot(std::span(left.steps).first(left.steps.size() - 1), true);
    if (!found) return std::nullopt;
    path = std::move(*found);
  }
  const std::size_t before = r_.sink.errorCount();
  const std::optional<ir::Decimal> time = timeBoundOf(expression);
  if (expression == ir::kNone || r_.sink.errorCount() > before) return std::nullopt;
  const int relation = static_cast<int>(node.op) - static_cast<int>(ir::ExprOp::Less);
  return ir::Comparison{clock, static_cast<ir::Relation>(relation), time.value_or(ir::Decimal()),
                        node.span, expression};
}

std::optional<ir::PathStep> Expressions::step(ir::MachineId machine, const syntax::Step& tree) {
  if (sight_.kind == Sight::Kind::Unsure &&
      r_.scopes[machine].vertices.find(tree.name) == ir::kNone) {
    return std::nullopt;
  }
  ir::PathStep found{r_.useVertex(machine, tree.name), ir::kNone, machine};
  if (found.vertex == ir::kNone) return std::nullopt;
  const auto& box = r_.scopes[machine].tree->vertices[found.vertex].box;
  if (!box || !box->regions) {
    return refuseIndex(tree, "not an array of regions") ? std::nullopt : std::optional(found);
  }
  const ir::Vertex& array = r_.vertexAt(found);
  if (!tree.index && !r_.isExcused(tree.name)) {
    r_.sink
        .error(ir::codes::kTypeMismatch, tree.name.span,
               r_.shown(tree.name) + " is an array of regions, so it needs an index")
        .notes = {{"it is declared here", array.span}};
  }
  if (!tree.index || array.binder == ir::kNone) return std::nullopt;
  const ir::ValueType type = r_.model.binders[array.binder].domain.type;
  constexpr std::string_view kWhat = "the index of a region";
  found.index = sight_.kind == Sight::Kind::Declaration ? constant(*tree.index, type, kWhat)
                                                        : literal(*tree.index, type, kWhat);
  return found.index == ir::kNone ? std::nullopt : std::optional(found);
}

bool Expressions::hasIndex(const ir::PathStep& step, std::span<const ir::Value> arguments) {
  const ir::Vertex& array = r_.vertexAt(step);
  const ir::Expr& index = r_.model.exprs[step.index];
  const ir::EvaluatedDomain values =
      ir::evaluateDomain(r_.model, r_.model.binders[array.binder].domain, {arguments, {}});
  // What is wrong with the array itself is reported when its machine is made an instance.
  if (!values.ok() || values.high < values.low) return true;
  if (values.low <= index.value.number && index.value.number <= values.high) return true;
  if (checkingOnly_ || sight_.kind == Sight::Kind::Unsure) return false;
  r_.sink
      .error(ir::codes::kOutOfRange, index.span,
             fmt::format("there is no region {}: its indexes are {}..{}",
                         code(fmt::format("{}[{}]", ir::printName(array.name), index.value.number)),
                         values.low, values.high))
      .notes = {{"it is declared here", array.span}};
  return false;
}

std::optional<std::vector<ir::PathStep>> Expressions::pathFromRoot(
    std::span<const syntax::Step> steps, bool toBox) {
  std::vector<ir::PathStep> path;
  ir::MachineId machine = sight_.machine;
  std::vector<ir::Value> arguments = sight_.arguments;
  for (const syntax::Step& tree : steps) {
    const std::optional<ir::PathStep> next =
        machine == ir::kNone ? std::nullopt : step(machine, tree);
    if (!next || (next->index != ir::kNone && !hasIndex(*next, arguments))) return std::nullopt;
    path.push_back(*next);
    const ir::Vertex& vertex = r_.vertexAt(*next);
    if (!vertex.isBox() && (toBox || path.size() < steps.size())) {
      if (!r_.scopes[machine].tree->vertices[next->vertex].box &&
          sight_.kind != Sight::Kind::Unsure) {
        r_.reportNotABox(tree.name, vertex);
      }
      return std::nullopt;
    }
    ir::Bindings bindings{arguments, {}};
    if (next->index != ir::kNone) {
      bindings.bound.emplace_back(vertex.binder, r_.model.exprs[next->index].value.number);
    }
    std::vector<ir::Value> inner;
    for (const ir::ExprId argument : vertex.arguments) {
      const ir::Evaluated result = ir::evaluate(r_.model, argument, bindings);
      if (!result.ok()) break;
      inner.push_back(result.value);
    }
    arguments = std::move(inner);
    machine = vertex.machine;
  }
  return path;
}

}  // namespace gradus::compiler
