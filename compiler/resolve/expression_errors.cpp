// How the mistakes in an expression are worded, and which fixes they get.
#include <fmt/format.h>

#include <array>
#include <utility>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "resolve/expressions.hpp"

namespace gradus::compiler {

std::string Expressions::shown(const ir::Span& span) const { return code(r_.textAt(span)); }

std::string Expressions::describe(const ir::ValueType& type) const {
  if (type.kind == ir::ValueKind::Enum) {
    return "a member of " + codeName(r_.model.enums[type.enumeration].name);
  }
  return type == kBool ? "a truth value" : type == kNumber ? "a number" : "a decimal";
}

void Expressions::reportMismatch(ir::ExprId id, const ir::ValueType& wanted) {
  const ir::Expr& expr = r_.model.exprs[id];
  const bool isDecimal = expr.type == kTime && wanted == kNumber;
  ir::Diagnostic& error = r_.sink.error(
      ir::codes::kTypeMismatch, expr.span,
      fmt::format("expected {}, but {} is {}",
                  isDecimal ? "a whole number" : describe(wanted == kTime ? kNumber : wanted),
                  shown(expr.span), describe(expr.type)));
  if (expr.op == ir::ExprOp::Parameter) {
    error.notes.push_back({"the parameter gets its type here", r_.typeOrigins[expr.ref]});
  } else if (expr.op == ir::ExprOp::Variable) {
    error.notes.push_back({"it is declared here", r_.model.variables[expr.ref].span});
  }
  const bool isOperand = relation_ != nullptr && (relation_->operands[0]->span == expr.span ||
                                                  relation_->operands[1]->span == expr.span);
  if (isDecimal) {
    error.notes.push_back({"a decimal may only be a time", {}});
  } else if (isOperand && !relation_->is(ir::ExprOp::Equal) &&
             !relation_->is(ir::ExprOp::NotEqual)) {
    error.notes.push_back({"only numbers are ordered; other values have `==` and `!=`", {}});
  } else if (wanted == kBool && expr.type == kNumber && expr.op == ir::ExprOp::Literal) {
    const std::string word = expr.value.number == 0 ? "false" : "true";
    error.fixes = {replacing("write " + code(word), expr.span, word)};
  } else if (wanted == kBool && expr.type == kNumber && !isOperand) {
    error.fixes = {replacing("compare it: add `!= 0`", endOf(expr.span), " != 0")};
  }
}

void Expressions::reportMoreThanData(const syntax::Node& node) {
  using syntax::NodeKind;
  if (!node.steps.empty() && r_.isExcused(node.steps.back().name)) return;
  const bool isName = node.kind == NodeKind::Reference;
  const bool isProp = isName && r_.props.find(node.steps[0].name) != ir::kNone;
  ir::Diagnostic& error = r_.sink.error(
      ir::codes::kTypeMismatch, node.span,
      shown(node.span) + (isProp   ? " is a proposition, but only data may stand here"
                          : isName ? " speaks of more than data, but only data may stand here"
                                   : " is a formula, but only data may stand here"));
  if (sight_.kind == Sight::Kind::Declaration) {
    error.notes = {
        {"a machine reads variables, channels and constants; to react to the state of "
         "another, let that one set a variable",
         {}}};
  } else if (relation_ != nullptr && relation_->is(ir::ExprOp::Equal)) {
    error.notes = {{"to say that two formulas agree, use `<->`", {}}};
  }
}

void Expressions::reportClock(const syntax::Node& node) {
  const bool isRelation = node.kind == syntax::NodeKind::Operator;
  const syntax::Node& clock = isRelation ? *node.operands[0] : node;
  const syntax::Name& name = clock.steps.back().name;
  r_.index.mention(SymbolKind::Clock, findClock(clock), name);
  if (r_.isExcused(name)) return;
  if (isRelation) {
    // One `|` is one mistake, however many comparisons it joins.
    if (std::exchange(clockMisplaced_, true)) return;
    r_.sink
        .error(ir::codes::kMisplacedClock, node.span,
               "the comparison of a clock cannot be part of a condition on data")
        .notes = {
        {"in a guard only `&` may join it to the rest; write one transition for each "
         "alternative",
         {}}};
    return;
  }
  ir::Diagnostic& error =
      r_.sink.error(ir::codes::kMisplacedClock, node.span,
                    r_.shown(name) + " is a clock, which can only be compared with a constant");
  if (relation_ == nullptr || relation_->operands[1].get() != &node ||
      relation_->is(ir::ExprOp::NotEqual) || findClock(*relation_->operands[0]) != ir::kNone) {
    error.notes = {{"write as in `t <= 5`; to start it again, use `reset`", {}}};
    return;
  }
  constexpr std::array kMirrored = {">", ">=", "==", "<=", "<"};
  const std::string turned = fmt::format("{} {} {}", r_.textAt(node.span),
                                         kMirrored[static_cast<std::size_t>(relation_->op) -
                                                   static_cast<std::size_t>(ir::ExprOp::Less)],
                                         r_.textAt(relation_->operands[0]->span));
  error.fixes = {replacing("put the clock first: " + code(turned), relation_->span, turned)};
}

void Expressions::reportFault(ir::Fault fault, ir::ExprId at) {
  if (fault == ir::Fault::NotConstant || checkingOnly_) return;
  r_.sink.error(
      fault == ir::Fault::TooLong ? ir::codes::kLimitExceeded : ir::codes::kInvalidConstant,
      r_.model.exprs[at].span, ir::describeFault(r_.model, fault, at));
}

void Expressions::reportUnknown(const syntax::Node& node, const Wanted& wanted) {
  const syntax::Name& name = node.steps[0].name;
  if (r_.isExcused(name) || r_.program.lacksFile) return;
  if (sight_.kind == Sight::Kind::Unsure && r_.localNames.find(name) != ir::kNone) return;
  const bool inFormula = sight_.kind != Sight::Kind::Declaration;
  const bool isWholeDefine = r_.defineDepth > 0 && relation_ == nullptr && !wanted;
  if (inFormula && (wanted == kBool || isWholeDefine) && relation_ == nullptr) {
    reportUnknownAtom(node);
  } else {
    reportUnknownValue(node, wanted);
  }
  if (const ir::MachineId owner = r_.localNames.find(name); owner != ir::kNone) {
    r_.sink.last().notes.push_back(
        {fmt::format("machine {} has one of its own{}", codeName(r_.model.machines[owner].name),
                     inFormula ? "; name a copy's by its path, as in `Box." +
                                     ir::printName(r_.text(name)) + '`'
                               : ""),
         {}});
  }
}

bool Expressions::isUndeclared(const syntax::Node& node) const {
  if (!node.isBareName()) return false;
  const syntax::Name& name = node.steps[0].name;
  return findBound(name) == nullptr && r_.findValue(name, sight_.machine) == nullptr &&
         r_.defines.find(name) == ir::kNone;
}

bool Expressions::reportQualifiedMember(const syntax::Node& node) {
  const syntax::Name& name = node.steps.back().name;
  const NamedValue* member = r_.findValue(name, ir::kNone);
  const ir::EnumId type = r_.enums.find(node.steps[0].name);
  if (node.steps.size() != 2 || member == nullptr || member->kind != SymbolKind::Member ||
      r_.model.constants[member->id].type.enumeration != type) {
    return false;
  }
  const std::string alone = ir::printPropName(r_.text(name));
  r_.sink.error(ir::codes::kUnknownName, node.span, "a member is written without its enum")
      .fixes = {replacing("write " + code(alone), node.span, alone)};
  return true;
}

void Expressions::reportUnknownAtom(const syntax::Node& node) {
  const syntax::Name& name = node.steps[0].name;
  Suggestion suggestion(r_.program.names[name.id]);
  r_.consider(suggestion, r_.model.props,
              [](const std::string& prop) { return std::string_view(prop); });
  r_.consider(suggestion, r_.model.defines);
  r_.considerValues(suggestion, sight_.machine);
  ir::Diagnostic& error = r_.reportUnknown(
      name, fmt::format("there is no proposition, define or variable named {}", r_.shown(name)),
      suggestion, ir::printPropName);
  std::vector<ir::Fix> likelier;
  for (ir::MachineId id = 0; id < r_.scopes.size() && likelier.empty(); ++id) {
    if (r_.scopes[id].vertices.find(name) == ir::kNone) continue;
    const bool isRoot = sight_.machine == ir::kNone ? r_.tops.size() == 1 && r_.tops[0] == id
                                                    : sight_.machine == id;
    const std::string location = '@' +
                                 (isRoot ? "" : ir::printName(r_.model.machines[id].name) + "::") +
                                 ir::printName(r_.text(name));
    likelier.push_back(
        replacing("to mean the state, write " + code(location), name.span, location));
  }
  if (const ir::EventId event = r_.events.find(name); event != ir::kNone) {
    for (const bool isInput : {true, false}) {
      if (!(isInput ? r_.eventRoles[event].isInput : r_.eventRoles[event].isOutput)) continue;
      const std::string atom = fmt::format("{}({})", isInput ? "on" : "emit", r_.textAt(node.span));
      likelier.push_back(replacing(
          fmt::format("to mean the {}, write {}", isInput ? "input" : "output", code(atom)),
          node.span, atom));
    }
  }
  error.fixes.insert(error.fixes.begin(), likelier.begin(), likelier.end());
  if (!likelier.empty()) return;
  Suggestion keyword(r_.program.names[name.id]);
  for (const std::string_view word : {"true", "false", "deadlock"}) keyword.consider(word);
  if (const auto best = keyword.best()) error.fixes.push_back(didYouMean(name.span, *best));
  if (error.fixes.empty() && r_.localNames.find(name) == ir::kNone) {
    error.notes = {{"a proposition exists once it labels a vertex, or `prop` declares it", {}}};
  }
}

void Expressions::reportUnknownValue(const syntax::Node& node, const Wanted& wanted) {
  const syntax::Name& name = node.steps[0].name;
  const bool isCompared = relation_ != nullptr && relation_->operands[0].get() == &node;
  const syntax::Node* limit = isCompared ? relation_->operands[1].get() : nullptr;
  Suggestion suggestion(r_.program.names[name.id]);
  r_.considerValues(suggestion, sight_.machine);
  r_.consider(suggestion, bound_,
              [&](const BoundName& bound) { return r_.program.names[bound.name]; });
  if (isCompared) r_.considerClocks(suggestion, sight_.machine);
  for (const std::string_view word : {"true", "false"}) suggestion.consider(word);
  const char* kinds = channelWanted_          ? "channel"
                      : !constantFor_.empty() ? "constant or parameter"
                      : isCompared            ? "variable, constant or clock"
                                              : "variable or constant";
  ir::Diagnostic& error = r_.reportUnknown(
      name, fmt::format("there is no {} named {} here", kinds, r_.shown(name)), suggestion,
      [](std::string_view meant) {
        return meant == "true" || meant == "false" ? std::string(meant) : ir::printPropName(meant);
      });
  if (sight_.kind != Sight::Kind::Declaration || sight_.machine == ir::kNone || r_.defineDepth > 0)
    return;
  if (r_.program.names[name.id] == "else") {
    error.fixes.clear();
    error.notes = {{std::string(kOppositeGuard), {}}};
    return;
  }
  // One missing declaration is one mistake, however often the name is used.
  r_.program.names.doubt(name.id);
  if (suggestion.best() || channelWanted_ || !constantFor_.empty() || !node.isBareName()) return;
  const bool isLimited = limit != nullptr && limit->kind == syntax::NodeKind::Number;
  if (!isLimited || !limit->isDecimal) {
    const bool isBool =
        wanted == kBool || (limit != nullptr && limit->kind == syntax::NodeKind::Truth);
    std::int64_t most = isLimited ? limit->value.number : 9;
    if (isLimited && (most == 0 || relation_->is(ir::ExprOp::Greater)) && most < kMaxGrade) ++most;
    r_.offerDeclaration(error,
                        fmt::format("var {} : {};", ir::printPropName(r_.text(name)),
                                    isBool ? "bool = false" : fmt::format("0..{} = 0", most)),
                        sight_.machine);
  }
  if (isLimited)
    r_.offerDeclaration(error, "clock " + ir::printName(r_.text(name)) + ';', sight_.machine);
}

}  // namespace gradus::compiler
