#include <algorithm>
#include <utility>

#include "gradus/clocks/zone.hpp"
#include "demands.hpp"

namespace gradus::checker {
namespace {

/// The parts of the zones in which one of the alternatives is met.
std::vector<Zone> partsMeeting(const std::vector<Zone>& zones, const Alternatives& ways) {
  std::vector<Zone> parts;
  for (const Zone& zone : zones) {
    for (const Demand& demand : ways) {
      Zone part = zone;
      if (part.constrain(demand.clock, demand.relation, demand.bound)) addToUnion(parts, part);
    }
  }
  return parts;
}

}  // namespace

ClockSpace::ClockSpace(const ir::Model& model)
    : model_(&model), ceilings_(model.clocks.size()), liveAt_(model.clocks.size()) {
  std::vector<bool> interrupts(model.events.size());
  for (const ir::Machine& machine : model.machines) {
    for (const ir::Transition& t : machine.transitions) {
      if (t.kind == ir::SourceKind::Anywhere && t.event != ir::kNone) interrupts[t.event] = true;
    }
  }
  for (ir::MachineId id = 0; id < model.machines.size(); ++id) {
    for (const ir::Transition& t : model.machines[id].transitions) {
      // The guard of a rival may have to be false, so its bounds count from both sides.
      const bool mayBeRival = t.event != ir::kNone && interrupts[t.event];
      for (const ir::Comparison& c : t.guard) {
        ceilings_[c.clock].raise(mayBeRival ? ir::Relation::Equal : c.relation, Time(c.bound));
        hasGuards_ = true;
      }
    }
    if (!model.machines[id].clocks.empty()) findLiveClocks(id);
  }
}

void ClockSpace::findLiveClocks(ir::MachineId id) {
  const ir::Machine& machine = model_->machines[id];
  std::vector<std::vector<const ir::Transition*>> arriving(machine.vertices.size());
  for (const ir::Transition& t : machine.transitions) {
    arriving[t.target].push_back(&t);
    for (const ir::Comparison& c : t.guard) {
      if (model_->clocks[c.clock].owner == id) liveAt_[c.clock].push_back(t.source);
    }
  }
  std::vector<ir::ClockId> lastSeenFor(machine.vertices.size(), ir::kNone);
  for (const ir::ClockId clock : machine.clocks) {
    std::vector<ir::VertexId> open = std::exchange(liveAt_[clock], {});
    while (!open.empty()) {
      const ir::VertexId vertex = open.back();
      open.pop_back();
      if (std::exchange(lastSeenFor[vertex], clock) == clock) continue;
      liveAt_[clock].push_back(vertex);
      for (const ir::Transition* t : arriving[vertex]) {
        if (std::count(t->resets.begin(), t->resets.end(), clock) == 0) open.push_back(t->source);
      }
    }
    std::sort(liveAt_[clock].begin(), liveAt_[clock].end());
  }
}

bool ClockSpace::isLive(ir::ClockId clock, ir::VertexId vertex) const {
  if (model_->clocks[clock].owner == ir::kNone) {
    return ceilings_[clock].lower || ceilings_[clock].upper;
  }
  return std::binary_search(liveAt_[clock].begin(), liveAt_[clock].end(), vertex);
}

Zone ClockSpace::initial(ir::MachineId root) const {
  Zone zone;
  for (ir::ClockId clock = 0; clock < model_->clocks.size(); ++clock) {
    const ir::MachineId owner = model_->clocks[clock].owner;
    if ((owner == ir::kNone || owner == root) && isLive(clock, model_->machines[root].entry)) {
      zone.reset(clock);
    }
  }
  return zone;
}

std::vector<Zone> ClockSpace::take(const Stepper& stepper, const State& state,
                                   const TransitionRef& via, Zone zone) const {
  std::vector<Zone> zones;
  zones.push_back(std::move(zone));
  if (!hasGuards_) return zones;
  for (const Alternatives& ways : demandsOf(stepper, state, via)) zones = partsMeeting(zones, ways);

  std::vector<ir::MachineId> left;
  for (std::size_t depth = via.depth; depth + 1 < state.size(); ++depth) {
    const ir::MachineId outer = left.empty() ? via.machine : left.back();
    left.push_back(model_->machines[outer].vertices[state[depth]].machine);
  }
  const ir::VertexId target = stepper.transition(via).target;
  const auto isDead = [&](ir::ClockId clock) {
    if (clock == kElapsed) return false;
    const ir::MachineId owner = model_->clocks[clock].owner;
    if (owner == via.machine) return !isLive(clock, target);
    return std::find(left.begin(), left.end(), owner) != left.end();
  };
  std::vector<ir::ClockId> resets = clocksResetBy(stepper, via);
  std::erase_if(resets, [&](ir::ClockId clock) {
    const ir::MachineId owner = model_->clocks[clock].owner;
    const bool isEntered = owner != ir::kNone && owner != via.machine;
    return !isLive(clock, isEntered ? model_->machines[owner].entry : target);
  });

  std::vector<Zone> result;
  for (Zone& part : zones) {
    part.forgetIf(isDead);
    for (const ir::ClockId clock : resets) part.reset(clock);
    addToUnion(result, part);
  }
  return result;
}

std::vector<Zone> ClockSpace::after(const Stepper& stepper, const State& state,
                                    const TransitionRef& via, Zone zone) const {
  zone.elapse();
  return take(stepper, state, via, std::move(zone));
}

void ClockSpace::widen(Zone& zone) const {
  zone.widen([this](ir::ClockId clock) { return ceilings_[clock]; });
}

}  // namespace gradus::checker
