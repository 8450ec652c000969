#include "features/hover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "features/english.hpp"
#include "features/keywords.hpp"
#include "features/states.hpp"
#include "features/walk.hpp"
#include "gradus/checker/verdicts.hpp"
#include "gradus/compiler/tokens.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

using compiler::SymbolKind;
using Names = std::vector<std::string>;

constexpr std::size_t kMaxListed = 12;

std::string listed(Names names) {
  if (names.empty()) return "none";
  if (names.size() > kMaxListed) {
    names[kMaxListed] = fmt::format("and {} more", names.size() - kMaxListed);
    names.resize(kMaxListed + 1);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string qualified(const ir::Machine& machine, const ir::Vertex& vertex) {
  return ir::printName(machine.name) + "::" + ir::printName(vertex.name);
}

template <class Test>
Names verticesWhere(const ir::Model& model, Test test) {
  Names names;
  for (const ir::Machine& machine : model.machines) {
    for (const ir::Vertex& vertex : machine.vertices) {
      if (test(vertex)) names.push_back(qualified(machine, vertex));
    }
  }
  return names;
}

/// Each proposition of a box around some copy of the machine, with those boxes.
Names inheritedBy(const ir::Model& model, ir::MachineId machine) {
  std::multimap<ir::MachineId, std::pair<ir::MachineId, const ir::Vertex*>> users;
  for (ir::MachineId owner = 0; owner < model.machines.size(); ++owner) {
    for (const ir::Vertex& vertex : model.machines[owner].vertices) {
      if (vertex.isBox()) users.insert({vertex.machine, {owner, &vertex}});
    }
  }
  std::map<std::string, Names> boxesByProp;
  std::set<ir::MachineId> seen{machine};
  for (std::vector<ir::MachineId> inner{machine}; !inner.empty();) {
    const auto [first, last] = users.equal_range(inner.back());
    inner.pop_back();
    for (auto user = first; user != last; ++user) {
      const auto [owner, box] = user->second;
      for (const std::string& prop : propNames(model, box->props)) {
        boxesByProp[prop].push_back(qualified(model.machines[owner], *box));
      }
      if (seen.insert(owner).second) inner.push_back(owner);
    }
  }
  Names result;
  for (const auto& [prop, boxes] : boxesByProp) {
    result.push_back(fmt::format("{} (inside {})", prop, listed(boxes)));
  }
  return result;
}

void describeVertex(const Snapshot& snapshot, const compiler::Symbol& symbol, Hover& hover) {
  const ir::Model& model = snapshot.model();
  const ir::Machine& machine = model.machines[symbol.machine];
  const ir::Vertex& vertex = machine.vertices[symbol.id];
  std::string kind = symbol.id == machine.entry ? "entry " : "";
  if (vertex.isExit) kind += "exit ";
  if (vertex.isFinal) kind += "final ";
  if (vertex.isFair) kind += "fair ";
  if (vertex.isBox()) kind += "box ";
  if (kind.empty()) kind = "state ";
  hover.code = kind + qualified(machine, vertex);
  if (vertex.isBox()) hover.code += " : " + ir::printName(model.machines[vertex.machine].name);
  hover.paragraphs = {"Own propositions: " + listed(propNames(model, vertex.props)),
                      "Inherited: " + listed(inheritedBy(model, symbol.machine))};
  if (machine.isParallel) hover.paragraphs.push_back("A region of " + machine.name + ".");
  for (const ir::ActionId action : {vertex.enter, vertex.leave}) {
    if (action != ir::kNone)
      hover.paragraphs.push_back(excerpt(snapshot, machine.actions[action].span));
  }
}

void describeMachine(const ir::Model& model, ir::MachineId id, Hover& hover) {
  const ir::Machine& machine = model.machines[id];
  Names exits;
  Names regions;
  for (const ir::Vertex& vertex : machine.vertices) {
    if (vertex.isExit) exits.push_back(vertex.name);
    if (machine.isParallel) regions.push_back(vertex.name);
  }
  const Names users = verticesWhere(model, [&](const auto& box) { return box.machine == id; });
  Names parameters;
  for (const ir::ParameterId parameter : machine.parameters) {
    parameters.push_back(ir::printPropName(model.parameters[parameter].name));
  }
  hover.code = (machine.isParallel ? "parallel " : "machine ") + ir::printName(machine.name);
  if (!parameters.empty()) hover.code += "(" + listed(parameters) + ")";
  hover.paragraphs = {machine.isParallel ? "Regions: " + listed(regions)
                                         : fmt::format("Vertices: {}. Transitions: {}. Exits: {}.",
                                                       machine.vertices.size(),
                                                       machine.transitions.size(), listed(exits)),
                      "Used by: " + listed(users)};
}

void describeEvent(const ir::Model& model, ir::EventId event, Hover& hover) {
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  std::size_t actions = 0;
  for (const ir::Machine& machine : model.machines) {
    for (const ir::Action& action : machine.actions) {
      actions += std::count(action.emits.begin(), action.emits.end(), event);
    }
    for (const ir::Transition& transition : machine.transitions) {
      inputs += transition.event == event ? 1 : 0;
      outputs += std::count(transition.emits.begin(), transition.emits.end(), event);
    }
  }
  hover.code = "event " + ir::printName(model.events[event]);
  hover.paragraphs = {
      fmt::format("Triggers {}. Emitted by {}{}.", checker::countOf(inputs, "transition"),
                  checker::countOf(outputs, "transition"),
                  actions == 0 ? "" : " and " + checker::countOf(actions, "action"))};
}

/// How many transitions and actions write the variable, or send to and receive from the channel.
std::string usesOfVariable(const ir::Model& model, ir::VariableId variable) {
  const auto isIt = [&](ir::ExprId expr) {
    return expr != ir::kNone && model.exprs[expr].op == ir::ExprOp::Variable &&
           model.exprs[expr].ref == variable;
  };
  std::size_t writes = 0;
  std::size_t receives = 0;
  const auto count = [&](const ir::Effects& effects) {
    for (const ir::Assignment& each : effects.assignments) writes += isIt(each.target) ? 1 : 0;
    for (const ir::Message& each : effects.sends) writes += isIt(each.channel) ? 1 : 0;
  };
  for (const ir::Machine& machine : model.machines) {
    for (const ir::Action& action : machine.actions) count(action);
    for (const ir::Transition& transition : machine.transitions) {
      count(transition);
      receives += isIt(transition.receive.channel) ? 1 : 0;
    }
  }
  if (!model.variables[variable].isChannel()) {
    return "Assigned in " + checker::countOf(writes, "place") + ".";
  }
  return fmt::format("Sent to in {}. Received from in {}.", checker::countOf(writes, "place"),
                     checker::countOf(receives, "place"));
}

void describeValue(const Snapshot& snapshot, const compiler::Symbol& symbol, Hover& hover) {
  const ir::Model& model = snapshot.model();
  const std::string owner = symbol.machine == ir::kNone ? "" : model.machines[symbol.machine].name;
  const std::string name = ir::printPropName(symbol.name);
  switch (symbol.kind) {
    case SymbolKind::Enum:
      hover.code = excerpt(snapshot, symbol.extent);
      return;
    case SymbolKind::Constant: {
      const ir::Constant& constant = model.constants[symbol.id];
      hover.code = excerpt(snapshot, symbol.extent);
      if (constant.expression == ir::kNone) return;
      hover.paragraphs = {
          fmt::format("Its value is {}{}.", ir::printValue(model, constant.type, constant.value),
                      constant.isOverridden ? ", from the setting gradus.constants" : "")};
      return;
    }
    case SymbolKind::Member:
      hover.code = name;
      if (const ir::EnumId type = model.constants[symbol.id].type.enumeration; type != ir::kNone) {
        hover.paragraphs = {"A member of the enum " + model.enums[type].name + "."};
      }
      return;
    case SymbolKind::Variable:
    case SymbolKind::Channel:
      hover.code = excerpt(snapshot, symbol.extent);
      hover.paragraphs = {owner.empty()
                              ? "Shared by all machines."
                              : "Each copy of " + owner +
                                    " has its own, which starts afresh when the copy is entered.",
                          usesOfVariable(model, symbol.id)};
      return;
    case SymbolKind::Parameter:
      hover.code = name;
      hover.paragraphs = {"A parameter of " + owner + ": a constant within each copy."};
      return;
    case SymbolKind::Binder:
      hover.code = name + " in " + excerpt(snapshot, model.binders[symbol.id].domain.span);
      hover.paragraphs = {"A constant that takes each of these values in turn."};
      return;
    default:
      return;
  }
}

/// The word under the pointer, which is no name, with its help.
std::optional<Hover> keywordHover(const Snapshot& snapshot, std::uint32_t offset) {
  for (const compiler::Token& token : compiler::tokenize(snapshot.main().text())) {
    if (token.end <= offset) continue;
    const ir::Span span{0, token.begin, token.end};
    const std::optional<Keyword> keyword = keywordSpelled(snapshot.text(span));
    if (token.begin > offset || !keyword) break;
    return Hover{snapshot.range(span), std::string(keyword->example), {std::string(keyword->help)}};
  }
  return std::nullopt;
}

Hover symbolHover(const Snapshot& snapshot, const compiler::Occurrence& occurrence) {
  const ir::Model& model = snapshot.model();
  const compiler::Symbol& symbol = snapshot.index().symbols[occurrence.symbol];
  Hover hover{snapshot.range(occurrence.span), ir::printName(symbol.name)};
  if (symbol.id == ir::kNone) return hover;
  describeValue(snapshot, symbol, hover);
  if (symbol.kind == SymbolKind::Vertex) describeVertex(snapshot, symbol, hover);
  if (symbol.kind == SymbolKind::Machine) describeMachine(model, symbol.id, hover);
  if (symbol.kind == SymbolKind::Event) describeEvent(model, symbol.id, hover);
  if (symbol.kind == SymbolKind::Prop) {
    const Names labelled = verticesWhere(model, [&](const ir::Vertex& vertex) {
      return std::find(vertex.props.begin(), vertex.props.end(), symbol.id) != vertex.props.end();
    });
    hover.code = "prop " + ir::printPropName(symbol.name);
    hover.paragraphs = {"Holds in: " + listed(labelled)};
  }
  if (symbol.kind == SymbolKind::Clock) {
    hover.code.insert(0, "clock ");
    hover.paragraphs = {symbol.machine == ir::kNone
                            ? "Shared by all machines."
                            : "Reset whenever " + model.machines[symbol.machine].name +
                                  " is entered."};
  }
  if (symbol.kind == SymbolKind::Define) {
    const ir::FormulaId body = model.defines[symbol.id].body;
    hover.code = excerpt(snapshot, symbol.extent);
    if (body != ir::kNone) hover.paragraphs = {inEnglish(snapshot, body)};
  }
  return hover;
}

std::optional<ir::FormulaId> innermostFormula(const ir::Model& model, std::uint32_t offset) {
  // Operands have smaller ids, so the first that holds the offset is the innermost.
  for (ir::FormulaId id = 0; id < model.formulas.size(); ++id) {
    if (model.formulas[id].span.contains({0, offset, offset + 1})) return id;
  }
  return std::nullopt;
}

/// What the spec's evidence says of the subformula at this place, if anything.
std::optional<std::string> valueInEvidence(const View& view, const Outcome& outcome,
                                           const Location& place) {
  const Decision& decision = *outcome.decision;
  const ir::Model& model = decision.model();
  const auto isHere = [&](const checker::Evidence& evidence) {
    return evidence.formula != decision.spec().formula &&
           view.locator(outcome)(model.formulas[evidence.formula].span) == place;
  };
  for (const checker::Evidence& evidence : decision.result.evidence) {
    if (isHere(evidence)) return "At the start, " + checker::describeEvidence(model, evidence);
  }
  const std::optional<TraceRef> first = firstTraceOf(view, outcome);
  if (!first) return std::nullopt;
  const Walk walk(view, *first);
  for (const auto& part : walk.story().line().parts) {
    for (const checker::Evidence& evidence : part.trace->then) {
      if (!isHere(evidence)) continue;
      return fmt::format("At step {} of the first {}, {}", (lastOffsetOf(part) + 1).readable(),
                         checker::traceNoun(model, decision.spec(), *walk.story().own().evidence),
                         checker::describeEvidence(model, evidence));
    }
  }
  return std::nullopt;
}

Hover formulaHover(const View& view, ir::FormulaId formula, const ir::Spec* spec) {
  const Snapshot& snapshot = view.snapshot();
  const ir::Span& span = view.model().formulas[formula].span;
  Hover hover{snapshot.range(span),
              excerpt(snapshot, span),
              {inEnglish(snapshot, formula, spec != nullptr && spec->timed)}};
  if (spec == nullptr) return hover;
  const Outcome* outcome = view.findOutcome(spec->name);
  if (outcome != nullptr && !view.isStale(*outcome->source)) {
    auto value = valueInEvidence(view, *outcome, snapshot.location(span));
    if (value) hover.paragraphs.push_back(std::move(*value));
  }
  const SpecStatus status = statusOf(view, *spec);
  hover.paragraphs.push_back(fmt::format("Spec {}: {}", spec->name, headlineOf(status)));
  if (status.remarks)
    hover.paragraphs.insert(hover.paragraphs.end(), status.remarks->begin(), status.remarks->end());
  return hover;
}

}  // namespace

std::optional<Hover> hoverAt(const View& view, Position position) {
  const Snapshot& snapshot = view.snapshot();
  const compiler::Occurrence* name = snapshot.occurrenceAt(position);
  if (name != nullptr && snapshot.index().symbols[name->symbol].kind != SymbolKind::Spec) {
    return symbolHover(snapshot, *name);
  }
  const std::uint32_t offset = offsetOf(snapshot.main(), position);
  const ir::Spec* around = nullptr;
  for (const ir::Spec& spec : view.model().specs) {
    if (spec.declaration.contains({0, offset, offset + 1})) around = &spec;
  }
  std::optional<Hover> keyword = name == nullptr ? keywordHover(snapshot, offset) : std::nullopt;
  const std::optional<ir::FormulaId> formula = innermostFormula(view.model(), offset);
  if (!formula && (around == nullptr || around->formula == ir::kNone)) return keyword;
  Hover hover = formulaHover(view, formula ? *formula : around->formula, around);
  if (!formula) hover.range = snapshot.range(name != nullptr ? name->span : around->declaration);
  if (keyword) hover.paragraphs.push_back(std::move(keyword->paragraphs.front()));
  return hover;
}

}  // namespace gradus::lsp
