// Enums, constants, variables, channels and parameters, and the arguments of boxes.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "resolve/expressions.hpp"

namespace gradus::compiler {
namespace {

struct TypedValue {
  ir::ValueType type;
  ir::Value value;
};

std::optional<TypedValue> parseOverride(std::string_view text) {
  text = ir::trimmed(text, " \t");
  if (text == "true" || text == "false") return TypedValue{kBool, {text == "true" ? 1 : 0}};
  const std::size_t point = text.find('.');
  std::string digits(text.substr(0, point));
  std::string_view decimals = point == std::string_view::npos ? "" : text.substr(point + 1);
  if (digits.empty() || digits == "-" || text.ends_with('.')) return std::nullopt;
  while (decimals.ends_with('0')) decimals.remove_suffix(1);
  digits += decimals;
  ir::Value value{0, static_cast<std::uint8_t>(decimals.size())};
  const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), value.number);
  if (read.ec != std::errc() || read.ptr != digits.data() + digits.size() || decimals.size() > 18) {
    return std::nullopt;
  }
  return TypedValue{decimals.empty() ? kNumber : kTime, value};
}

class ValueDeclarer {
 public:
  explicit ValueDeclarer(Resolution& resolution) : r_(resolution), model_(resolution.model) {}

  void declareAll(std::span<const ConstantOverride> overrides) {
    for (const syntax::File& file : r_.program.files) {
      for (const syntax::Enum& tree : file.enums) declareEnum(tree);
    }
    firstConstant_ = static_cast<ir::ConstantId>(model_.constants.size());
    for (const syntax::File& file : r_.program.files) {
      for (const syntax::NamedFormula& tree : file.constants) declareConstant(tree);
      for (const syntax::Variable& tree : file.variables) declareVariable(tree, ir::kNone);
    }
    for (ir::MachineId id = 0; id < model_.machines.size(); ++id) {
      const syntax::Machine& tree = *r_.scopes[id].tree;
      for (const syntax::Name& name : tree.parameters) declareParameter(name, id);
      for (const syntax::Variable& variable : tree.variables) declareVariable(variable, id);
    }
    evaluateConstants(overrides);
  }

 private:
  /// Gives its place in Resolution::values.
  std::size_t declare(const syntax::Name& name, const ir::Span& extent, ir::MachineId owner,
                      NamedValue value) {
    r_.checkNewValue(name, owner);
    value.span = name.span;
    (owner == ir::kNone ? r_.fileValues : r_.scopes[owner].values).add(name, r_.values.size());
    if (owner != ir::kNone) r_.localNames.add(name, owner);
    r_.index.declare(value.kind, value.id, name, extent, owner);
    r_.values.push_back(value);
    return r_.values.size() - 1;
  }

  void declareEnum(const syntax::Enum& tree) {
    const auto id = static_cast<ir::EnumId>(model_.enums.size());
    if (const ir::EnumId first = r_.enums.add(tree.name, id); first != ir::kNone) {
      r_.reportDuplicate(tree.name, "type", model_.enums[first].span);
    } else if (r_.text(tree.name) == "bool") {
      r_.sink.error(ir::codes::kDuplicateName, tree.name.span,
                    "there is already a type named `bool`");
    }
    ir::Enum& declared =
        model_.enums.emplace_back(ir::Enum{r_.text(tree.name), {}, tree.name.span});
    r_.index.declare(SymbolKind::Enum, id, tree.name, tree.extent);
    for (const syntax::Name& name : tree.members) {
      declare(name, name.span, ir::kNone,
              {SymbolKind::Member, static_cast<ir::ConstantId>(model_.constants.size())});
      model_.constants.push_back({.name = r_.text(name),
                                  .type = {ir::ValueKind::Enum, id},
                                  .value = {std::ssize(declared.members)},
                                  .span = name.span});
      declared.members.push_back(r_.text(name));
    }
  }

  void declareConstant(const syntax::NamedFormula& tree) {
    const auto id = static_cast<ir::ConstantId>(model_.constants.size());
    // It counts as broken until it has its value, which silences the use that closes a cycle.
    constants_.emplace_back(&tree,
                            declare(tree.name, tree.extent, ir::kNone,
                                    {.kind = SymbolKind::Constant, .id = id, .isBroken = true}));
    model_.constants.push_back({.name = r_.text(tree.name), .span = tree.name.span});
  }

  void declareParameter(const syntax::Name& name, ir::MachineId owner) {
    const auto id = static_cast<ir::ParameterId>(model_.parameters.size());
    auto& parameters = model_.machines[owner].parameters;
    declare(name, name.span, owner, {SymbolKind::Parameter, id});
    model_.parameters.push_back(
        {r_.text(name), owner, static_cast<std::uint32_t>(parameters.size()), kNumber, name.span});
    r_.typeOrigins.emplace_back();
    parameters.push_back(id);
  }

  void declareVariable(const syntax::Variable& tree, ir::MachineId owner) {
    const auto id = static_cast<ir::VariableId>(model_.variables.size());
    const std::optional<ir::ValueType> type = r_.typeOf(tree.domain);
    declare(tree.name, tree.extent, owner,
            {tree.isChannel ? SymbolKind::Channel : SymbolKind::Variable, id,
             tree.length != nullptr, !type});
    model_.variables.push_back({.name = r_.text(tree.name),
                                .owner = owner,
                                .domain = {type.value_or(kBool)},
                                .span = tree.name.span});
    r_.variableTrees.push_back(&tree);
    if (owner != ir::kNone) model_.machines[owner].variables.push_back(id);
  }

  void addUses(const syntax::Node& node, std::vector<Dependency>& uses) const {
    const NamedValue* value =
        node.isBareName() ? r_.findValue(node.steps[0].name, ir::kNone) : nullptr;
    if (value != nullptr && value->kind == SymbolKind::Constant) {
      uses.push_back({value->id - firstConstant_, node.span});
    }
    node.forEachChild([&](const syntax::Node& child) { addUses(child, uses); });
  }

  void evaluateConstants(std::span<const ConstantOverride> overrides) {
    DependencyGraph uses(constants_.size());
    for (std::size_t i = 0; i < constants_.size(); ++i)
      addUses(*constants_[i].first->body, uses[i]);
    const auto order = dependenciesFirst(uses, [&](std::span<const Dependency> cycle) {
      r_.reportCycle(ir::codes::kRecursiveConstant, "constant", "uses", cycle,
                     [&](std::uint32_t i) {
                       return std::string_view(model_.constants[firstConstant_ + i].name);
                     });
    });
    for (const std::uint32_t i : order) {
      if (r_.sink.closed()) return;
      ir::Constant& constant = model_.constants[firstConstant_ + i];
      const auto given = std::find_if(
          overrides.rbegin(), overrides.rend(),
          [&](const ConstantOverride& one) { return ir::sameName(one.name, constant.name); });
      r_.values[constants_[i].second].isBroken = !evaluate(
          constant, *constants_[i].first->body, given == overrides.rend() ? nullptr : &*given);
    }
  }

  bool evaluate(ir::Constant& constant, const syntax::Node& body, const ConstantOverride* given) {
    Expressions expressions(r_, {});
    constant.expression = expressions.constant(body, std::nullopt, "the value of a `const`");
    if (constant.expression == ir::kNone) return false;
    const ir::ValueType type = model_.exprs[constant.expression].type;
    if (type.kind == ir::ValueKind::Enum) {
      r_.sink.error(ir::codes::kTypeMismatch, body.span, "a constant is a number or a truth value");
      return false;
    }
    constant.type = type;
    if (given == nullptr) {
      const std::optional<ir::Value> value = expressions.valueOf(constant.expression);
      constant.value = value.value_or(ir::Value());
      return value.has_value();
    }
    const std::optional<TypedValue> parsed = parseOverride(given->value);
    if (!parsed || (parsed->type == kBool) != (type == kBool)) {
      r_.sink.error(
          ir::codes::kInvalidConstant, constant.span,
          fmt::format("constant {} is overridden with {}, but it needs {}", codeName(constant.name),
                      code(given->value),
                      type == kBool ? "`true` or `false`" : "a number that fits in 64 bits"));
      return false;
    }
    if (parsed->type == kTime) constant.type = kTime;
    constant.value = parsed->value;
    constant.isOverridden = true;
    return true;
  }

  Resolution& r_;
  ir::Model& model_;
  ir::ConstantId firstConstant_ = 0;  ///< The members of enums come before.
  /// Each `const`, and its place in Resolution::values.
  std::vector<std::pair<const syntax::NamedFormula*, std::size_t>> constants_;
};

void resolveVariable(Resolution& r, Expressions& expressions, ir::VariableId id) {
  const syntax::Variable& tree = *r.variableTrees[id];
  ir::Variable& variable = r.model.variables[id];
  if (tree.length)
    variable.length = expressions.constant(*tree.length, kNumber, "the size of an array");
  const std::optional<ir::Domain> domain = expressions.domain(tree.domain);
  if (domain) variable.domain = *domain;
  if (tree.isChannel) {
    variable.capacity = expressions.constant(*tree.value, kNumber, "the size of a channel");
  } else {
    variable.initial =
        expressions.constant(*tree.value, domain ? domain->type : Wanted(), "an initial value");
  }
}

void resolveBox(Expressions& expressions, const syntax::Vertex& tree, ir::Vertex& box) {
  if (tree.box->regions) box.binder = expressions.bind(*tree.box->regions, tree.extent);
  for (const ir::ExprId argument : expressions.arguments(tree.box->machine, box.machine)) {
    box.arguments.push_back(argument);
  }
  if (tree.box->regions) expressions.unbind();
}

}  // namespace

void declareValues(Resolution& r, std::span<const ConstantOverride> overrides) {
  ValueDeclarer(r).declareAll(overrides);
  Expressions expressions(r, {});
  for (ir::VariableId id = 0; id < r.model.variables.size(); ++id) {
    if (r.model.variables[id].owner == ir::kNone) resolveVariable(r, expressions, id);
  }
}

void resolveMachineValues(Resolution& r) {
  // From the top down, so that each parameter has the type of its arguments before it is used.
  for (auto id = r.innermostFirst.rbegin(); id != r.innermostFirst.rend(); ++id) {
    Expressions expressions(r, {Sight::Kind::Declaration, *id, {}, *id});
    ir::Machine& machine = r.model.machines[*id];
    for (const ir::VariableId variable : machine.variables)
      resolveVariable(r, expressions, variable);
    const std::vector<syntax::Vertex>& trees = r.scopes[*id].tree->vertices;
    for (std::size_t i = 0; i < trees.size(); ++i) {
      if (trees[i].box) resolveBox(expressions, trees[i], machine.vertices[i]);
    }
  }
}

}  // namespace gradus::compiler
