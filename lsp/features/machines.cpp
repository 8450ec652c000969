#include "features/machines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "documents/drawable.hpp"
#include "gradus/ir/evaluate.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::lsp {
namespace {

constexpr std::uint32_t kDefaultGraphVertices = 2000;

constexpr std::uint64_t kMaxCopiesNamed = 200;

/// The model may have errors.
std::vector<std::string> rootNames(const ir::Model& model) {
  std::vector<std::string> names;
  std::set<ir::MachineId> seen;
  const auto add = [&](ir::MachineId machine) {
    if (machine != ir::kNone && seen.insert(machine).second)
      names.push_back(model.machines[machine].name);
  };
  for (const ir::Spec& spec : model.specs) add(spec.root);
  for (const ir::MachineId machine : ir::topMachines(model)) add(machine);
  return names;
}

/// Marks all vertices or, of too many, those nearest to the one named, or else to the entry.
std::vector<bool> verticesToShow(const ir::Machine& machine, std::size_t limit,
                                 const std::optional<std::string>& around) {
  std::vector<bool> shown(machine.vertices.size(), machine.vertices.size() <= limit);
  if (machine.vertices.size() <= limit) return shown;
  std::vector<std::vector<ir::VertexId>> neighbours(machine.vertices.size());
  for (const ir::Transition& transition : machine.transitions) {
    neighbours[transition.source].push_back(transition.target);
    neighbours[transition.target].push_back(transition.source);
  }
  std::vector<ir::VertexId> queue{machine.isParallel ? 0 : machine.entry};
  for (ir::VertexId v = 0; v < machine.vertices.size(); ++v) {
    if (machine.vertices[v].name == around) queue = {v};
  }
  shown[queue.front()] = true;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const ir::VertexId neighbour : neighbours[queue[next]]) {
      if (shown[neighbour] || queue.size() >= limit) continue;
      shown[neighbour] = true;
      queue.push_back(neighbour);
    }
  }
  return shown;
}

/// The regions of an array, unless they are very many or depend on a parameter.
std::optional<std::vector<std::string>> copiesOf(const ir::Model& model, const ir::Vertex& region) {
  const ir::Domain& domain = model.binders[region.binder].domain;
  const ir::EvaluatedDomain values = ir::evaluateDomain(model, domain);
  const auto last =
      static_cast<std::uint64_t>(values.high) - static_cast<std::uint64_t>(values.low);
  if (!values.ok() || last >= kMaxCopiesNamed) return std::nullopt;
  std::vector<std::string> names;
  for (std::int64_t i = 0; i <= values.high - values.low; ++i) {
    names.push_back(
        fmt::format("{}[{}]", region.name, ir::nameOfValue(model, domain.type, {values.low + i})));
  }
  return names;
}

GraphVertex describeVertex(const Locator& locate, const ir::Model& model,
                           const ir::Machine& machine, ir::VertexId id) {
  const ir::Vertex& vertex = machine.vertices[id];
  GraphVertex shown{.name = vertex.name,
                    .entry = id == machine.entry,
                    .exit = vertex.isExit,
                    .final = vertex.isFinal,
                    .props = propNames(model, vertex.props),
                    .location = locate(vertex.span),
                    .label = ir::printName(vertex.name)};
  if (vertex.binder != ir::kNone) {
    shown.label += "[" + ir::printBinder(model, vertex.binder) + "]";
    shown.copies = copiesOf(model, vertex);
  }
  if (vertex.isBox()) {
    shown.machine = model.machines[vertex.machine].name;
    shown.label += " : " + ir::printFilling(model, vertex);
    shown.parallel = model.machines[vertex.machine].isParallel;
  }
  if (vertex.isFair) shown.fair = true;
  const auto addAction = [&](const char* keyword, ir::ActionId action) {
    if (action == ir::kNone) return;
    const std::vector<std::string> clauses = ir::clausesOf(model, machine.actions[action]);
    shown.actions.push_back(fmt::format("{} {}", keyword, fmt::join(clauses, " ")));
  };
  addAction("enter", vertex.enter);
  addAction("leave", vertex.leave);
  return shown;
}

Graph graphIn(const ir::Model& model, const Locator& locate, std::vector<std::string> roots,
              const GraphParams& params) {
  const ir::MachineId id = machineNamed(model, params.machine);
  const ir::Machine& machine = model.machines[id];
  const std::vector<bool> shown =
      verticesToShow(machine, params.limit.value_or(kDefaultGraphVertices), params.around);
  Graph graph{
      .machine = machine.name,
      .location = locate(machine.span),
      .roots = std::move(roots),
      .vertexCount = machine.vertices.size(),
      .truncated = std::find(shown.begin(), shown.end(), false) != shown.end(),
      .parallel = machine.isParallel,
  };
  for (const ir::Machine& each : model.machines) graph.machines.push_back(each.name);
  for (const ir::ClockId clock : machine.clocks) graph.clocks.push_back(model.clocks[clock].name);
  for (const ir::ParameterId parameter : machine.parameters) {
    graph.declarations.push_back(ir::printPropName(model.parameters[parameter].name));
  }
  for (const ir::VariableId variable : machine.variables) {
    graph.declarations.push_back(ir::printVariable(model, variable));
  }
  for (ir::VertexId v = 0; v < machine.vertices.size(); ++v) {
    if (shown[v]) graph.vertices.push_back(describeVertex(locate, model, machine, v));
  }
  for (ir::TransitionId t = 0; t < machine.transitions.size(); ++t) {
    if (!shown[machine.transitions[t].source] || !shown[machine.transitions[t].target]) continue;
    graph.transitions.push_back(describeTransition(locate, model, id, t));
  }
  return graph;
}

}  // namespace

Graph graphOf(const View& view, const GraphParams& params, const std::stop_token& stop) {
  if (!params.live.value_or(false)) {
    const auto source = view.validModel();
    return graphIn(source->model(), view.locator(*source), rootNames(source->model()), params);
  }
  const auto mended = view.compiles() ? nullptr : withoutBrokenFormulas(view.snapshot(), stop);
  if (!mended) view.requireNoErrors();
  const Locator locate = [&](const ir::Span& span) { return view.snapshot().location(span); };
  // The specs that were blanked out still say which machine the file is about.
  GraphParams named = params;
  for (const ir::Spec& spec : view.model().specs) {
    if (!named.machine && spec.root != ir::kNone)
      named.machine = view.model().machines[spec.root].name;
  }
  return graphIn(mended ? mended->model() : view.model(), locate, rootNames(view.model()), named);
}

Moves movesOf(const View& view, const MovesParams& params) {
  const auto source = view.validModel();
  const Locator locate = view.locator(*source);
  const checker::System system = systemNamed(*source, params.root);
  const checker::State from = params.state ? stateNamed(system, *params.state) : system.initial();
  Moves result{system.program().definitionOf(system.root()).name,
               describeState(locate, system, from, nullptr)};
  for (const checker::Move& move : system.moves(from)) {
    const std::vector<TransitionInfo> transitions = describeFirings(locate, system, move);
    result.moves.push_back(
        {transitions.front(), transitions, describeState(locate, system, move.target, &from)});
  }
  return result;
}

}  // namespace gradus::lsp
