#include "features/states.hpp"

#include <algorithm>
#include <iterator>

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

StateInfo describeState(const View& view, const ValidModel& source, const checker::Stepper& stepper,
                        const checker::State& state, const checker::State* before) {
  const ir::Model& model = source.model();
  const ir::Machine& machine = model.machines[stepper.owners(state).back()];
  StateInfo info{
      .state = stepper.names(state),
      .label = stepper.print(state),
      .machine = machine.name,
      .location = view.locate(source, machine.vertices[state.back()].span),
      .props = propNames(model, stepper.props(state)),
      .deadlock = stepper.isDeadlock(state),
  };
  std::vector<std::string> earlier;
  if (before != nullptr) earlier = propNames(model, stepper.props(*before));
  info.gained = namesMissingFrom(earlier, info.props);
  info.lost = namesMissingFrom(info.props, earlier);
  return info;
}

TransitionInfo describeTransition(const View& view, const ValidModel& source,
                                  const checker::TransitionRef& ref) {
  const ir::Model& model = source.model();
  const ir::Machine& machine = model.machines[ref.machine];
  const ir::Transition& transition = machine.transitions[ref.transition];
  const ir::Vertex& from = machine.vertices[transition.source];
  TransitionInfo info{
      .machine = machine.name,
      .index = ref.transition,
      .depth = ref.depth,
      .kind = sourceKindName(transition.kind),
      .source = from.name,
      .target = machine.vertices[transition.target].name,
      .location = view.locate(source, transition.span),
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

checker::State stateNamed(const checker::Stepper& stepper, const std::vector<std::string>& names) {
  checker::State state = stepper.resolve(names);
  if (state.size() == names.size() && stepper.isState(state)) return state;
  const std::string& root = stepper.model().machines[stepper.root()].name;
  throw RequestError(ErrorCode::InvalidParams, "that is no state of machine '" + root + "'");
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
