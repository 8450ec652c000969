#include "features/states.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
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
  if (kind == ir::SourceKind::Done) return "done";
  return kind == ir::SourceKind::Exit ? "exit" : "anywhere";
}

PlaceInfo describePlace(const Locator& locate, const checker::System& system,
                        const checker::Place& place) {
  const ir::Machine& root = system.program().definitionOf(system.root());
  if (place.empty()) return {{}, ir::printName(root.name), root.name, locate(root.span)};
  return {system.names(place), system.print(place),
          system.model().machines[system.sites(place).back().machine].name,
          locate(system.vertexAt(place).span)};
}

/// Unquoted, with each index as it is written.
std::vector<std::string> namesAlong(const ir::Model& model, const std::vector<ir::PathStep>& path) {
  std::vector<std::string> names;
  for (const ir::PathStep& step : path) {
    const ir::Vertex& vertex = model.machines[step.machine].vertices[step.vertex];
    names.push_back(vertex.name);
    if (step.index != ir::kNone) names.back() += "[" + ir::printExpr(model, step.index) + "]";
  }
  return names;
}

std::string eventName(const ir::Model& model, ir::EventId event, ir::ExprId index) {
  return model.events[event] + (index == ir::kNone ? "" : "[" + ir::printExpr(model, index) + "]");
}

std::string rootLabelOf(const ir::Model& model, const ir::Spec& spec) {
  const ir::Machine& machine = model.machines[spec.root];
  std::vector<std::string> arguments;
  for (std::size_t i = 0; i < spec.arguments.size(); ++i) {
    arguments.push_back(
        ir::printValue(model, model.parameters[machine.parameters[i]].type, spec.arguments[i]));
  }
  return arguments.empty() ? machine.name
                           : fmt::format("{}({})", machine.name, fmt::join(arguments, ", "));
}

/// Those of a large array that have not changed are left out.
std::vector<VariableInfo> shownValues(const Locator& locate, const checker::System& system,
                                      const std::vector<checker::Binding>& values,
                                      const checker::State* before) {
  std::vector<VariableInfo> shown = describeValues(locate, system, values, before);
  std::size_t unchanged = 0;
  std::erase_if(shown, [&](const VariableInfo& value) {
    return !value.changed && ++unchanged > kMaxValuesOfState;
  });
  return shown;
}

}  // namespace

std::optional<std::string> unlessEmpty(std::string text) {
  if (text.empty()) return std::nullopt;
  return text;
}

std::string regionOf(const checker::System& system, checker::Place place) {
  const std::vector<checker::Site> sites = system.sites(place);
  while (!place.empty() && !system.model().machines[sites[place.size() - 1].machine].isParallel)
    place.pop_back();
  return system.print(place);
}

std::vector<std::string> propNames(const ir::Model& model, const std::vector<ir::PropId>& props) {
  std::vector<std::string> names;
  for (const ir::PropId prop : props) {
    if (prop != ir::kNone) names.push_back(model.props[prop]);
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<VariableInfo> describeValues(const Locator& locate, const checker::System& system,
                                         const std::vector<checker::Binding>& values,
                                         const checker::State* before) {
  std::map<std::string, std::vector<std::int64_t>> earlier;
  if (before != nullptr) {
    for (checker::Binding& value : system.values(*before))
      earlier.emplace(std::move(value.name), std::move(value.contents));
  }
  std::vector<VariableInfo> described;
  described.reserve(values.size());
  for (const checker::Binding& value : values) {
    const auto old = earlier.find(value.name);
    described.push_back(
        {value.name, checker::printContents(system.model(), value),
         value.isChannel ? "channel" : "variable",
         before != nullptr && (old == earlier.end() || old->second != value.contents),
         locate(system.model().variables[value.definition].span)});
  }
  return described;
}

StateInfo describeState(const Locator& locate, const checker::System& system,
                        const checker::State& state, const checker::State* before) {
  const ir::Model& model = system.model();
  const checker::StateView view = system.view(state);
  StateInfo info{describePlace(locate, system, view.common)};
  info.props = propNames(model, system.props(state));
  info.deadlock = system.isDeadlock(state);
  if (view.active.size() > 1) {
    std::vector<PlaceInfo>& active = info.active.emplace();
    for (const checker::Place& place : view.active)
      active.push_back(describePlace(locate, system, place));
  }
  if (!view.values.empty()) info.values = shownValues(locate, system, view.values, before);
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
      .clauses = ir::clausesOf(model, transition),
  };
  std::vector<std::string> source = namesAlong(model, ir::sourcePath(model, owner, transition));
  if (transition.kind == ir::SourceKind::Exit) info.exit = source.back();
  if (!transition.through.empty()) info.sourcePath = std::move(source);
  if (!transition.into.empty())
    info.targetPath = namesAlong(model, ir::targetPath(owner, transition));
  if (transition.isFair) info.fair = true;
  if (transition.event != ir::kNone)
    info.event = eventName(model, transition.event, transition.eventIndex);
  info.guard = unlessEmpty(ir::printGuard(model, transition.guard, transition.condition));
  for (std::size_t i = 0; i < transition.emits.size(); ++i) {
    info.emits.push_back(eventName(model, transition.emits[i], transition.emitIndexes[i]));
  }
  for (const ir::ClockId clock : transition.resets) info.resets.push_back(model.clocks[clock].name);
  return info;
}

std::vector<TransitionInfo> describeFirings(const Locator& locate, const checker::System& system,
                                            const checker::Move& move) {
  std::vector<TransitionInfo> all;
  for (const checker::Firing& firing : move.firings) {
    TransitionInfo& info = all.emplace_back(describeTransition(
        locate, system.model(), firing.transition->machine, firing.transition->definition));
    info.depth = firing.copy.depth;
    if (!system.program().hasRegions()) continue;
    const checker::Place owner = system.placeOf(move.target, firing.copy);
    info.region = unlessEmpty(regionOf(system, owner));
    info.owner = system.names(owner);
  }
  return all;
}

checker::State stateNamed(const checker::System& system, const std::vector<std::string>& names) {
  const checker::Place place = system.resolve(names);
  if (!place.empty() && place.size() == names.size()) {
    if (auto state = system.stateOf({.active = {place}})) return std::move(*state);
  }
  const std::string& root = system.program().definitionOf(system.root()).name;
  throw RequestError(ErrorCode::InvalidParams, "that is no state of machine '" + root + "'");
}

std::string rootLabelOf(const ValidModel& source, const checker::System& system) {
  for (const ir::Spec& spec : source.model().specs) {
    if (source.program()->rootOf(spec) == system.root()) return rootLabelOf(source.model(), spec);
  }
  return system.program().definitionOf(system.root()).name;
}

checker::System systemNamed(const ValidModel& source, const std::optional<std::string>& name) {
  const ir::Model& model = source.model();
  for (const ir::Spec& spec : model.specs) {
    if (!name || rootLabelOf(model, spec) == *name) return {source.program(), spec};
  }
  const ir::MachineId machine = machineNamed(model, name);
  for (const ir::Spec& spec : model.specs) {
    if (spec.root == machine) return {source.program(), spec};
  }
  const checker::InstanceId root = source.program()->instanceOf(machine);
  if (root != ir::kNone) return {source.program(), root};
  throw RequestError(
      ErrorCode::RequestFailed,
      fmt::format("{0} needs arguments. Give them in a spec: spec s for {0}(...): true;",
                  ir::printName(model.machines[machine].name)));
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
