#include "features/machines.hpp"

#include <algorithm>
#include <set>

#include "gradus/ir/queries.hpp"

namespace gradus::lsp {
namespace {

constexpr std::uint32_t kDefaultGraphVertices = 2000;

std::vector<std::string> rootNames(const ir::Model& model) {
  std::vector<std::string> names;
  std::set<ir::MachineId> seen;
  const auto add = [&](ir::MachineId machine) {
    if (seen.insert(machine).second) names.push_back(model.machines[machine].name);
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
  std::vector<ir::VertexId> queue{machine.entry};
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

}  // namespace

Graph graphOf(const View& view, const GraphParams& params) {
  const auto source = view.validModel();
  const ir::Model& model = source->model();
  const Locator locate = view.locator(*source);
  const ir::MachineId id = machineNamed(model, params.machine);
  const ir::Machine& machine = model.machines[id];
  const std::vector<bool> shown =
      verticesToShow(machine, params.limit.value_or(kDefaultGraphVertices), params.around);
  Graph graph{
      .machine = machine.name,
      .location = locate(machine.span),
      .roots = rootNames(model),
      .vertexCount = machine.vertices.size(),
      .truncated = std::find(shown.begin(), shown.end(), false) != shown.end(),
  };
  for (const ir::ClockId clock : machine.clocks) graph.clocks.push_back(model.clocks[clock].name);
  for (ir::VertexId v = 0; v < machine.vertices.size(); ++v) {
    if (!shown[v]) continue;
    const ir::Vertex& vertex = machine.vertices[v];
    graph.vertices.push_back({.name = vertex.name,
                              .entry = v == machine.entry,
                              .exit = vertex.isExit,
                              .final = vertex.isFinal,
                              .props = propNames(model, vertex.props),
                              .location = locate(vertex.span)});
    if (vertex.isBox()) graph.vertices.back().machine = model.machines[vertex.machine].name;
  }
  for (ir::TransitionId t = 0; t < machine.transitions.size(); ++t) {
    if (!shown[machine.transitions[t].source] || !shown[machine.transitions[t].target]) continue;
    graph.transitions.push_back(describeTransition(locate, model, id, t));
  }
  return graph;
}

Moves movesOf(const View& view, const MovesParams& params) {
  const auto source = view.validModel();
  const Locator locate = view.locator(*source);
  const checker::System system = systemNamed(*source, params.root);
  const checker::State from = params.state ? stateNamed(system, *params.state) : system.initial();
  Moves result{system.program().definitionOf(system.root()).name,
               describeState(locate, system, from, nullptr)};
  for (const checker::Move& move : system.moves(from)) {
    result.moves.push_back({describeFiring(locate, system, move.firings.front()),
                            describeState(locate, system, move.target, &from)});
  }
  return result;
}

}  // namespace gradus::lsp
