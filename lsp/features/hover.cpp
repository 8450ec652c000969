#include "features/hover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "features/english.hpp"
#include "features/states.hpp"
#include "features/walk.hpp"
#include "gradus/checker/verdicts.hpp"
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

void describeVertex(const ir::Model& model, const compiler::Symbol& symbol, Hover& hover) {
  const ir::Machine& machine = model.machines[symbol.machine];
  const ir::Vertex& vertex = machine.vertices[symbol.id];
  std::string kind = symbol.id == machine.entry ? "entry " : "";
  if (vertex.isExit) kind += "exit ";
  if (vertex.isFinal) kind += "final ";
  if (kind.empty()) kind = vertex.isBox() ? "box " : "state ";
  hover.code = kind + qualified(machine, vertex);
  if (vertex.isBox()) hover.code += " : " + ir::printName(model.machines[vertex.machine].name);
  hover.paragraphs = {"Own propositions: " + listed(propNames(model, vertex.props)),
                      "Inherited: " + listed(inheritedBy(model, symbol.machine))};
}

void describeMachine(const ir::Model& model, ir::MachineId id, Hover& hover) {
  const ir::Machine& machine = model.machines[id];
  Names exits;
  for (const ir::Vertex& vertex : machine.vertices) {
    if (vertex.isExit) exits.push_back(vertex.name);
  }
  const Names users = verticesWhere(model, [&](const auto& box) { return box.machine == id; });
  hover.code = "machine " + ir::printName(machine.name);
  hover.paragraphs = {
      fmt::format("Vertices: {}. Transitions: {}. Exits: {}.", machine.vertices.size(),
                  machine.transitions.size(), listed(exits)),
      "Used by: " + listed(users)};
}

void describeEvent(const ir::Model& model, ir::EventId event, Hover& hover) {
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  for (const ir::Machine& machine : model.machines) {
    for (const ir::Transition& transition : machine.transitions) {
      inputs += transition.event == event ? 1 : 0;
      outputs += std::count(transition.emits.begin(), transition.emits.end(), event);
    }
  }
  hover.code = "event " + ir::printName(model.events[event]);
  hover.paragraphs = {fmt::format("Triggers {}. Emitted by {}.",
                                  checker::countOf(inputs, "transition"),
                                  checker::countOf(outputs, "transition"))};
}

Hover symbolHover(const Snapshot& snapshot, const compiler::Occurrence& occurrence) {
  const ir::Model& model = snapshot.model();
  const compiler::Symbol& symbol = snapshot.index().symbols[occurrence.symbol];
  Hover hover{snapshot.range(occurrence.span), ir::printName(symbol.name)};
  if (symbol.id == ir::kNone) return hover;
  if (symbol.kind == SymbolKind::Vertex) describeVertex(model, symbol, hover);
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
  Hover hover{snapshot.range(span), excerpt(snapshot, span), {inEnglish(snapshot, formula)}};
  if (spec == nullptr) return hover;
  const Outcome* outcome = view.findOutcome(spec->name);
  if (outcome != nullptr && !view.isStale(*outcome->source)) {
    auto value = valueInEvidence(view, *outcome, snapshot.location(span));
    if (value) hover.paragraphs.push_back(std::move(*value));
  }
  hover.paragraphs.push_back(
      fmt::format("Spec {}: {}", spec->name, headlineOf(statusOf(view, *spec))));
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
  if (const auto formula = innermostFormula(view.model(), offset)) {
    return formulaHover(view, *formula, around);
  }
  if (around == nullptr || around->formula == ir::kNone) return std::nullopt;
  Hover hover = formulaHover(view, around->formula, around);
  hover.range = snapshot.range(name != nullptr ? name->span : around->declaration);
  return hover;
}

}  // namespace gradus::lsp
