#include "features/inspection.hpp"

#include <algorithm>
#include <utility>

#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxFrames = 1000;

struct Reading {
  std::optional<checker::Place> owner;  ///< The box of its copy; nothing for the file's.
  VariableInfo info;                    ///< With its plain name.
};

struct Readings {
  std::vector<Reading> all;
  std::optional<checker::Time> time;
};

/// `Open.client.`
std::string prefixOf(const checker::System& system, const checker::Place& owner) {
  std::string path;
  for (const std::string& box : system.names(owner)) path += box + '.';
  return path;
}

void addParameters(const Walk& walk, const checker::State& state, Readings& readings) {
  const checker::System& system = walk.system();
  const ir::Model& model = system.model();
  for (const checker::Copy& copy : system.copies(state)) {
    const checker::Instance& instance = system.program()[copy.instance];
    for (std::size_t i = 0; i < instance.arguments.size(); ++i) {
      const ir::Parameter& parameter =
          model.parameters[model.machines[instance.machine].parameters[i]];
      readings.all.push_back(
          {system.placeOf(state, copy),
           {parameter.name, ir::printValue(model, parameter.type, instance.arguments[i]),
            "parameter", false, walk.locator()(parameter.span)}});
    }
  }
}

void addVariables(const Walk& walk, const checker::Natural& offset, const checker::State& state,
                  Readings& readings) {
  const checker::System& system = walk.system();
  const std::vector<checker::Binding> values = system.values(state);
  const checker::State before = offset == 0 ? state : walk.stepAt(offset - 1).state;
  std::vector<VariableInfo> infos = describeValues(walk.locator(), system, values, &before);
  for (std::size_t i = 0; i < values.size(); ++i) {
    Reading& added = readings.all.emplace_back(Reading{std::nullopt, std::move(infos[i])});
    if (system.model().variables[values[i].definition].owner == ir::kNone) continue;
    added.owner = values[i].owner;
    added.info.name.erase(0, prefixOf(system, values[i].owner).size());
  }
}

void addClocks(const Walk& walk, const checker::Natural& offset, Readings& readings) {
  const std::optional<simulation::Simulator> run = walk.clocksAt(offset);
  if (!run) return;
  readings.time = run->now();
  for (const simulation::ClockReading& reading : run->clocks()) {
    const ir::Clock& clock = walk.system().model().clocks[reading.definition];
    Reading& added = readings.all.emplace_back();
    added.info = {clock.name, reading.value.str(), "clock", false, walk.locator()(clock.span)};
    if (clock.owner != ir::kNone) added.owner = reading.place;
  }
}

Readings readingsAt(const Walk& walk, const checker::Natural& offset) {
  const checker::State state = walk.stepAt(offset).state;
  Readings readings;
  addParameters(walk, state, readings);
  addVariables(walk, offset, state, readings);
  addClocks(walk, offset, readings);
  return readings;
}

}  // namespace

std::vector<VariableInfo> variablesAt(const Walk& walk, const checker::Natural& offset) {
  std::vector<VariableInfo> variables;
  for (Reading& reading : readingsAt(walk, offset).all) {
    if (reading.owner) reading.info.name.insert(0, prefixOf(walk.system(), *reading.owner));
    variables.push_back(std::move(reading.info));
  }
  return variables;
}

Inspection inspect(const View& view, const StepRef& params) {
  const Walk walk(view, params.trace);
  const checker::Natural offset = walk.parseOffset(params.offset);
  const checker::System& system = walk.system();
  const checker::Step step = walk.stepAt(offset);
  const Readings readings = readingsAt(walk, offset);
  Inspection result;
  if (readings.time) result.time = readings.time->str();
  for (const Reading& reading : readings.all) {
    if (!reading.owner) result.variables.push_back(reading.info);
  }
  std::vector<checker::Place> movers;
  if (step.move) {
    for (const checker::Firing& firing : step.move->firings)
      movers.push_back(system.placeOf(step.state, firing.copy));
  }
  for (const checker::Place& place : system.activeNodes(step.state)) {
    ThreadInfo& thread = result.threads.emplace_back();
    thread.name = regionOf(system, place);
    if (thread.name.empty()) thread.name = system.program().definitionOf(system.root()).name;
    thread.moved = std::any_of(movers.begin(), movers.end(),
                               [&](const auto& mover) { return checker::isWithin(place, mover); });
    const std::vector<checker::Site> sites = system.sites(place);
    const std::vector<std::string> names = system.names(place);
    for (std::size_t depth = place.size(); depth-- > 0 && thread.frames.size() < kMaxFrames;) {
      const ir::Machine& machine = system.model().machines[sites[depth].machine];
      FrameInfo frame{names[depth], machine.name,
                      walk.locator()(machine.vertices[sites[depth].vertex].span)};
      for (const Reading& reading : readings.all) {
        if (reading.owner && reading.owner->size() == depth &&
            checker::isWithin(place, *reading.owner)) {
          frame.variables.push_back(reading.info);
        }
      }
      thread.frames.push_back(std::move(frame));
    }
  }
  return result;
}

}  // namespace gradus::lsp
