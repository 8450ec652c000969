#include "features/inspection.hpp"

#include <algorithm>
#include <utility>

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

Readings readingsAt(const Walk& walk, const checker::Natural& offset) {
  const checker::System& system = walk.system();
  const checker::Step step = walk.stepAt(offset);
  Readings readings;
  // The steps of a walk on which no guard bears have no times, and may all happen at once.
  const checker::Feasibility timing = walk.story().own().trace->timing;
  if (!system.program().isTimed() || (!step.time && timing != checker::Feasibility::Untimed))
    return readings;
  const std::optional<simulation::Simulator> run = walk.runTo(offset);
  if (!run) return readings;
  readings.time = run->now();
  for (const simulation::ClockReading& reading : run->clocks()) {
    const ir::Clock& clock = system.model().clocks[reading.definition];
    Reading& added = readings.all.emplace_back();
    added.info = {clock.name, reading.value.str(), "clock", false, walk.locator()(clock.span)};
    if (clock.owner != ir::kNone) added.owner = reading.place;
  }
  return readings;
}

bool startsWith(const checker::Place& place, const checker::Place& start) {
  return start.size() <= place.size() && std::equal(start.begin(), start.end(), place.begin());
}

}  // namespace

std::vector<VariableInfo> variablesAt(const Walk& walk, const checker::Natural& offset) {
  std::vector<VariableInfo> variables;
  for (Reading& reading : readingsAt(walk, offset).all) {
    std::string path;
    for (const std::string& box : walk.system().names(reading.owner.value_or(checker::Place())))
      path += box + '.';
    reading.info.name.insert(0, path);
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
  for (const checker::Place& place : system.view(step.state).active) {
    ThreadInfo& thread = result.threads.emplace_back();
    thread.name = regionOf(system, place);
    if (thread.name.empty()) thread.name = system.program().definitionOf(system.root()).name;
    thread.moved = std::any_of(movers.begin(), movers.end(),
                               [&](const auto& mover) { return startsWith(place, mover); });
    const std::vector<checker::Site> sites = system.sites(place);
    const std::vector<std::string> names = system.names(place);
    for (std::size_t depth = place.size(); depth-- > 0 && thread.frames.size() < kMaxFrames;) {
      const ir::Machine& machine = system.model().machines[sites[depth].machine];
      FrameInfo frame{names[depth], machine.name,
                      walk.locator()(machine.vertices[sites[depth].vertex].span)};
      for (const Reading& reading : readings.all) {
        if (reading.owner && reading.owner->size() == depth && startsWith(place, *reading.owner)) {
          frame.variables.push_back(reading.info);
        }
      }
      thread.frames.push_back(std::move(frame));
    }
  }
  return result;
}

}  // namespace gradus::lsp
