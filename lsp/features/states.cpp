#include "features/states.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "request_error.hpp"

namespace gradus::lsp {
namespace {

std::vector<std::string> namesMissingFrom(const std::vector<std::string>& others,
                                          const std::vector<std::string>& names) {
  std::vector<std::string> result;
  std::set_difference(names.begin(), names.end(), others.begin(), others.end(),
                      std::back_inserter(result));
  return result;
}

const char* sourceKindName(ir::SourceKind kind) {
  if (kind == ir::SourceKind::Node) return "node";
  return kind == ir::SourceKind::Exit ? "exit" : "anywhere";
}

}  // namespace

std::vector<std::string> propNames(const ir::Model& model, const std::vector<ir::PropId>& props) {
  std::vector<std::string> names;
  for (const ir::PropId prop : props) {
    if (prop != ir::kNone) names.push_back(model.props[prop]);
  }
  std::sort(names.begin(), names.end());
  return names;
}

StateInfo describeState(const Locator& locate, const checker::System& system,
                        const checker::State& state, const checker::State* before) {
  const ir::Model& model = system.model();
  const checker::Place place = system.view(state).common;
  StateInfo info{
      .state = system.names(place),
      .label = system.print(place),
      .machine = model.machines[system.sites(place).back().machine].name,
      .location = locate(system.vertexAt(place).span),
      .props = propNames(model, system.props(state)),
      .deadlock = system.isDeadlock(state),
  };
  std::vector<std::string> earlier;
  if (before != nullptr) earlier = propNames(model, system.props(*before));
  info.gained = namesMissingFrom(earlier, info.props);
  info.lost = namesMissingFrom(info.props, earlier);
  return info;
}

TransitionInfo describeTransition(const Locator& locate, const ir::Model& model,
                                  ir::MachineId owner, ir::TransitionId id) {
  const ir::Machine& machine = model.machines[owner];
  const ir::Transition& transition = machine.transitions[id];
  const ir::Vertex& from = machine.vertices[transition.source];
  TransitionInfo info{
      .machine = machine.name,
      .index = id,
      .kind = sourceKindName(transition.kind),
      .source = from.name,
      .target = machine.vertices[transition.target].name,
      .location = locate(transition.span),
  };
  if (transition.kind == ir::SourceKind::Exit) {
    info.exit = model.machines[from.machine].vertices[transition.exit].name;
  }
  if (transition.event != ir::kNone) info.event = model.events[transition.event];
  if (!transition.guard.empty()) info.guard = ir::printGuard(model, transition.guard);
  for (const ir::EventId event : transition.emits) info.emits.push_back(model.events[event]);
  for (const ir::ClockId clock : transition.resets) info.resets.push_back(model.clocks[clock].name);
  return info;
}

TransitionInfo describeFiring(const Locator& locate, const checker::System& system,
                              const checker::Firing& firing) {
  TransitionInfo info = describeTransition(locate, system.model(), firing.transition->machine,
                                           firing.transition->definition);
  info.depth = firing.copy.depth;
  return info;
}

checker::State stateNamed(const checker::System& system, const std::vector<std::string>& names) {
  const checker::Place place = system.resolve(names);
  if (!place.empty() && place.size() == names.size()) {
    if (auto state = system.stateOf({.active = {place}})) return std::move(*state);
  }
  const std::string& root = system.program().definitionOf(system.root()).name;
  throw RequestError(ErrorCode::InvalidParams, "that is no state of machine '" + root + "'");
}

checker::System systemNamed(const ValidModel& source, const std::optional<std::string>& name) {
  return {source.program(), source.program()->instanceOf(machineNamed(source.model(), name))};
}

ir::MachineId machineNamed(const ir::Model& model, const std::optional<std::string>& name) {
  if (name) {
    if (const ir::MachineId id = ir::findMachine(model, *name); id != ir::kNone) return id;
    throw RequestError(ErrorCode::InvalidParams, "there is no machine named '" + *name + "'");
  }
  if (!model.specs.empty()) return model.specs.front().root;
  const std::vector<ir::MachineId> tops = ir::topMachines(model);
  if (tops.empty()) throw RequestError(ErrorCode::RequestFailed, "This file declares no machine.");
  return tops.back();
}

}  // namespace gradus::lsp
