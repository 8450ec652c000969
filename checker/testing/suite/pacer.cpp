// A search over a place in the walk, a state and a zone. It finds the steps to take and the bounds
// that keep each from being late; the checker's scheduler then gives them times.
#include "gradus/testing/pacer.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "due.hpp"
#include "gradus/clocks/timing.hpp"

namespace gradus::suite {
namespace {

using checker::Step;
using checker::Time;
using checker::TransitionRef;
using checker::Zone;

constexpr std::size_t kZonesPerStep = 8;
constexpr std::size_t kLeastZonesPerWalk = 500;

/// A step, and what must hold of the stay before it.
struct Leg {
  std::optional<TransitionRef> via;
  Guard onArrival;
  Guard onLeaving;  ///< Beside the transition's own guard.
  bool isAtOnce = false;
};

/// The times of the initial state and of each leg; none if they cannot be solved. The legs become a
/// machine of their own: a chain, with one more clock for the time since the step before.
std::vector<std::string> timesFor(const checker::Stepper& stepper,
                                  const std::vector<const Leg*>& legs) {
  ir::Model model;
  ir::Machine& chain = model.machines.emplace_back();
  chain.entry = 0;
  chain.vertices.resize(legs.size() + 1);
  const auto sinceStep = static_cast<ir::ClockId>(stepper.model().clocks.size());
  model.clocks.resize(sinceStep + 1);
  std::vector<checker::State> walk{{0}};
  bool hasBounds = false;
  for (ir::VertexId from = 0; from < legs.size(); ++from) {
    const Leg& leg = *legs[from];
    for (const ir::Comparison& c : leg.onArrival) {
      // The search has seen to those on a clock that is 0.
      if (from == 0) break;
      ir::Transition& before = chain.transitions.back();
      if (std::count(before.resets.begin(), before.resets.end(), c.clock) == 0) {
        before.guard.push_back(c);
      }
    }
    ir::Transition link{.source = from, .target = from + 1, .guard = leg.onLeaving};
    if (leg.via) {
      const Guard& own = stepper.transition(*leg.via).guard;
      link.guard.insert(link.guard.end(), own.begin(), own.end());
      link.resets = clocksResetBy(stepper, *leg.via);
    }
    hasBounds = hasBounds || !leg.onArrival.empty() ||
                std::any_of(link.guard.begin(), link.guard.end(), isLowerBound);
    if (leg.isAtOnce) link.guard.push_back({sinceStep, ir::Relation::LessEqual});
    link.resets.push_back(sinceStep);
    chain.transitions.push_back(std::move(link));
    walk.push_back({from + 1});
  }
  std::vector<std::string> times(hasBounds ? 0 : walk.size(), "0");
  if (!hasBounds) return times;
  checker::Budget budget;
  checker::Schedule schedule = scheduleWalk(checker::Stepper(model, 0), walk, {}, budget);
  if (schedule.feasibility != checker::Feasibility::Feasible) return {};
  for (checker::TimedStep& step : schedule.steps) times.push_back(std::move(step.time));
  return times;
}

class PaceSearch {
 public:
  PaceSearch(const checker::Stepper& stepper, const checker::ClockSpace& space,
             const std::vector<checker::Ceilings>& ceilings, const std::vector<Step>& steps)
      : stepper_(stepper), space_(space), ceilings_(ceilings), steps_(steps) {}

  PacedWalk run(std::size_t limit) {
    add({.state = stepper_.initial(), .zone = space_.initial(stepper_.root())});
    while (!queue_.empty() && furthest_->done < steps_.size() && nodes_.size() < limit) {
      const auto [left, inputs, detours, task, index] = *queue_.begin();
      queue_.erase(queue_.begin());
      expand(nodes_[index], task);
    }
    return walkTo(*furthest_);
  }

  [[nodiscard]] std::size_t zones() const { return nodes_.size(); }

 private:
  /// What to try from a node.
  enum class Task : std::uint8_t { NextStep, DueDetours, InputDetours };

  struct Node {
    const Node* parent = nullptr;
    Leg leg;
    std::size_t done = 1;  ///< How many steps of the walk are behind it.
    std::size_t detours = 0;
    std::size_t inputs = 0;  ///< Among the detours.
    checker::State state;
    Zone zone;  ///< On arrival.
  };

  void add(Node node) {
    constexpr std::size_t kMostCompared = 32;
    node.zone.widen([this](ir::ClockId clock) { return ceilings_[clock]; });
    std::vector<const Zone*>& peers = seen_[{node.done, node.state}];
    for (std::size_t i = peers.size() - std::min(peers.size(), kMostCompared); i < peers.size();
         ++i) {
      if (peers[i]->includes(node.zone)) return;
    }
    const std::size_t index = nodes_.size();
    const Node& added = nodes_.emplace_back(std::move(node));
    peers.push_back(&added.zone);
    if (furthest_ == nullptr || added.done > furthest_->done) furthest_ = &added;
    const std::size_t left = steps_.size() - added.done;
    queue_.emplace(left, added.inputs, added.detours, Task::NextStep, index);
    if (steps_.size() + added.detours >= checker::kMaxTimedSteps) return;
    queue_.emplace(left, added.inputs, added.detours + 1, Task::DueDetours, index);
    queue_.emplace(left, added.inputs + 1, added.detours + 1, Task::InputDetours, index);
  }

  void expand(const Node& node, Task task) {
    const std::vector<Due> dues = dueIn(stepper_, node.state);
    if (task == Task::NextStep) {
      if (node.state == steps_[node.done - 1].state) take(node, dues, steps_[node.done].via, task);
      return;
    }
    for (const TransitionRef& via : stepper_.offered(node.state)) {
      const auto isThis = [&via](const Due& due) { return due.via == via; };
      if (task == Task::InputDetours ? stepper_.transition(via).event != ir::kNone
                                     : std::any_of(dues.begin(), dues.end(), isThis)) {
        take(node, dues, via, task);
      }
    }
  }

  void take(const Node& from, const std::vector<Due>& dues, const std::optional<TransitionRef>& via,
            Task task) {
    const auto arrive = [&](Leg leg, Zone zone) {
      add({&from, std::move(leg), from.done + (task == Task::NextStep ? 1 : 0),
           from.detours + (task == Task::NextStep ? 0 : 1),
           from.inputs + (task == Task::InputDetours ? 1 : 0),
           via ? stepper_.target(from.state, *via) : from.state, std::move(zone)});
    };
    if (!via) return arrive({.isAtOnce = true}, from.zone);
    const bool isInput = stepper_.transition(*via).event != ir::kNone;
    std::vector<Stay> stays =
        staysFrom(from.zone, dues, isInput ? StayKind::SurelyRest : StayKind::UntilDue);
    for (const TransitionRef& rival : stepper_.rivals(from.state, *via)) {
      stays = failing(stays, stepper_.transition(rival).guard);
    }
    for (const Stay& stay : stays) {
      for (Zone& zone : space_.take(stepper_, from.state, *via, stay.zone)) {
        arrive({via, stay.onArrival, stay.onLeaving}, std::move(zone));
      }
    }
    if (isInput || dues.empty()) return;
    for (Zone& zone : space_.take(stepper_, from.state, *via, from.zone)) {
      arrive({.via = via, .isAtOnce = true}, std::move(zone));
    }
  }

  /// Some of the parts of the stays at whose end the guard is false.
  static std::vector<Stay> failing(const std::vector<Stay>& stays, const Guard& guard) {
    constexpr std::size_t kMostParts = 64;
    std::vector<Stay> parts;
    for (const Stay& stay : stays) {
      for (const ir::Comparison& c : alternativesTo(guard)) {
        Stay part = stay;
        part.onLeaving.push_back(c);
        if (parts.size() < kMostParts && part.zone.meet({c})) parts.push_back(std::move(part));
      }
    }
    return parts;
  }

  [[nodiscard]] PacedWalk walkTo(const Node& last) const {
    std::vector<const Node*> path;
    for (const Node* node = &last; node != nullptr; node = node->parent) path.push_back(node);
    std::reverse(path.begin(), path.end());
    std::vector<const Leg*> legs;
    for (std::size_t i = 1; i < path.size(); ++i) legs.push_back(&path[i]->leg);
    std::vector<std::string> times = timesFor(stepper_, legs);
    if (times.empty()) times = {"0"};
    PacedWalk walk;
    for (std::size_t i = 0; i < times.size(); ++i) {
      walk.steps.push_back({path[i]->state, path[i]->leg.via, std::move(times[i])});
      if (path[i]->done > walk.places.size()) walk.places.push_back(i);
    }
    return walk;
  }

  const checker::Stepper& stepper_;
  const checker::ClockSpace& space_;
  const std::vector<checker::Ceilings>& ceilings_;
  const std::vector<Step>& steps_;
  std::deque<Node> nodes_;
  const Node* furthest_ = nullptr;
  std::map<std::pair<std::size_t, checker::State>, std::vector<const Zone*>> seen_;
  /// The steps left, the inputs and the detours that it will have taken, the task, and the node.
  std::set<std::tuple<std::size_t, std::size_t, std::size_t, Task, std::size_t>> queue_;
};

}  // namespace

Pacer::Pacer(const ir::Model& model) : space_(model), ceilings_(model.clocks.size()) {
  for (const ir::Machine& machine : model.machines) {
    for (const ir::Transition& transition : machine.transitions) {
      for (const ir::Comparison& c : transition.guard) {
        ceilings_[c.clock].raise(ir::Relation::Equal, Time(c.bound) + tickFor(Time(c.bound)));
      }
    }
  }
}

PacedWalk Pacer::pace(const checker::Stepper& stepper, const std::vector<Step>& steps) {
  const std::size_t own = kLeastZonesPerWalk + kZonesPerStep * steps.size();
  PaceSearch search(stepper, space_, ceilings_, steps);
  PacedWalk walk = search.run(own + spareZones_ / 2);
  if (walk.places.size() < steps.size() && search.zones() > own) {
    spareZones_ -= std::min(spareZones_, search.zones() - own);
  }
  return walk;
}

std::vector<const Test*> overdueTests(const ir::Model& model, const Suite& suite) {
  std::vector<const Test*> overdue;
  if (suite.tests.empty()) return overdue;
  const checker::Stepper stepper(model, suite.tests[0].root);
  Pacer pacer(model);
  for (const Test& test : suite.tests) {
    if (!pacer.canFollow(stepper.withRoot(test.root), test.steps)) overdue.push_back(&test);
  }
  return overdue;
}

}  // namespace gradus::suite
