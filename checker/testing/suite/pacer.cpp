// A search over a place in the walk, a state and a zone. It finds the steps to take and the bounds
// that keep each from being late; the checker's scheduler then gives them times.
#include "gradus/testing/pacer.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "deadlines.hpp"
#include "formats.hpp"
#include "gradus/clocks/timing.hpp"

namespace gradus::suite {
namespace {

using checker::Move;
using checker::Step;
using checker::Time;
using checker::Zone;

constexpr std::size_t kZonesPerStep = 8;
constexpr std::size_t kLeastZonesPerWalk = 500;

/// A step, and what must hold of the stay before it.
struct Leg {
  std::optional<Move> move;
  Guard onArrival;
  Guard onLeaving;  ///< Beside the transition's own guard.
  bool isAtOnce = false;
};

/// The observer clock for the time since the step before.
constexpr checker::ClockId kSinceStep = checker::kFirstObserver;

/// The times of the initial state and of each leg; none if they cannot be solved. The scheduler
/// gets the legs' bounds as further guards of their moves.
std::vector<Time> timesFor(const checker::ClockSpace& space, const std::vector<const Leg*>& legs) {
  std::vector<checker::State> walk{space.system().initial()};
  std::vector<Step> steps{{walk[0]}};
  bool hasBounds = false;
  for (const Leg* leg : legs) {
    if (!leg->move) break;
    for (const checker::ClockConstraint& c : leg->onArrival) {
      // The search has seen to those on a clock that is 0.
      if (steps.size() == 1) break;
      Move& before = *steps.back().move;
      if (std::count(before.resets.begin(), before.resets.end(), c.clock) == 0) {
        before.guard.push_back(c);
      }
    }
    Move move = *leg->move;
    move.yieldsTo.clear();
    move.guard.insert(move.guard.end(), leg->onLeaving.begin(), leg->onLeaving.end());
    hasBounds = hasBounds || !leg->onArrival.empty() ||
                std::any_of(move.guard.begin(), move.guard.end(), isLowerBound);
    if (leg->isAtOnce) move.guard.push_back({kSinceStep, ir::Relation::LessEqual});
    move.resets.push_back(kSinceStep);
    walk.push_back(move.target);
    steps.push_back({walk.back(), std::move(move)});
  }
  if (!hasBounds) return std::vector<Time>(legs.size() + 1);
  checker::Budget budget;
  const checker::Schedule schedule = scheduleWalk(space, walk, steps, budget);
  if (schedule.feasibility != checker::Feasibility::Feasible) return {};
  std::vector<Time> times = timesOf(schedule.steps);
  times.resize(legs.size() + 1, Time(times.back()));
  return times;
}

class PaceSearch {
 public:
  PaceSearch(const checker::ClockSpace& space, const std::vector<Step>& steps)
      : system_(space.system()), space_(space), steps_(steps) {}

  PacedWalk run(std::size_t limit) {
    add({.state = system_.initial(), .zone = space_.initial()});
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
    // A stay may last a tick past a strict bound.
    checker::ActiveClocks active = space_.activeAt(node.state);
    for (checker::ActiveClock& clock : active) {
      const Time bound = std::max(clock.lower, clock.upper).value_or(Time());
      clock.lower = clock.upper = bound + tickFor(bound);
    }
    node.zone.extrapolate(active);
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
    const std::vector<Deadline> deadlines = deadlinesIn(system_, node.state);
    if (task == Task::NextStep) {
      if (node.state == steps_[node.done - 1].state)
        take(node, deadlines, steps_[node.done].move, task);
      return;
    }
    for (const checker::Move& move : system_.moves(node.state)) {
      const auto isThis = [&move](const Deadline& deadline) { return deadline.move == move; };
      if (task == Task::InputDetours ? move.input != ir::kNone
                                     : std::any_of(deadlines.begin(), deadlines.end(), isThis)) {
        take(node, deadlines, move, task);
      }
    }
  }

  void take(const Node& from, const std::vector<Deadline>& deadlines,
            const std::optional<Move>& move, Task task) {
    const auto arrive = [&](Leg leg, Zone zone) {
      add({&from, std::move(leg), from.done + (task == Task::NextStep ? 1 : 0),
           from.detours + (task == Task::NextStep ? 0 : 1),
           from.inputs + (task == Task::InputDetours ? 1 : 0), move ? move->target : from.state,
           std::move(zone)});
    };
    if (!move) return arrive({.isAtOnce = true}, from.zone);
    const bool isInput = move->input != ir::kNone;
    std::vector<Stay> stays =
        staysFrom(from.zone, deadlines, isInput ? StayKind::SurelyRest : StayKind::UntilDue);
    for (const checker::GuardedFiring& higher : move->yieldsTo) {
      stays = failing(stays, higher.guard);
    }
    for (const Stay& stay : stays) {
      for (Zone& zone : space_.take(*move, stay.zone)) {
        arrive({move, stay.onArrival, stay.onLeaving}, std::move(zone));
      }
    }
    if (isInput || deadlines.empty()) return;
    for (Zone& zone : space_.take(*move, from.zone)) {
      arrive({.move = move, .isAtOnce = true}, std::move(zone));
    }
  }

  /// Some of the parts of the stays at whose end the guard is false.
  static std::vector<Stay> failing(const std::vector<Stay>& stays, const Guard& guard) {
    constexpr std::size_t kMostParts = 64;
    std::vector<Stay> parts;
    for (const Stay& stay : stays) {
      for (const checker::ClockConstraint& c : alternativesTo(guard)) {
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
    std::vector<Time> times = timesFor(space_, legs);
    if (times.empty()) times.emplace_back();
    PacedWalk walk;
    for (std::size_t i = 0; i < times.size(); ++i) {
      walk.steps.push_back({path[i]->state, path[i]->leg.move, times[i]});
      if (path[i]->done > walk.places.size()) walk.places.push_back(i);
    }
    return walk;
  }

  const checker::System& system_;
  const checker::ClockSpace& space_;
  const std::vector<Step>& steps_;
  std::deque<Node> nodes_;
  const Node* furthest_ = nullptr;
  std::map<std::pair<std::size_t, checker::State>, std::vector<const Zone*>> seen_;
  /// The steps left, the inputs and the detours that it will have taken, the task, and the node.
  std::set<std::tuple<std::size_t, std::size_t, std::size_t, Task, std::size_t>> queue_;
};

}  // namespace

PacedWalk Pacer::pace(const std::vector<Step>& steps) {
  const std::size_t own = kLeastZonesPerWalk + kZonesPerStep * steps.size();
  PaceSearch search(space_, steps);
  PacedWalk walk = search.run(own + spareZones_ / 2);
  if (walk.places.size() < steps.size() && search.zones() > own) {
    spareZones_ -= std::min(spareZones_, search.zones() - own);
  }
  return walk;
}

std::vector<const Test*> overdueTests(const Suite& suite) {
  std::vector<const Test*> overdue;
  Subject subject(suite);
  for (const Test& test : suite.tests) {
    if (!subject.pacerOf(test).canFollow(test.steps)) overdue.push_back(&test);
  }
  return overdue;
}

}  // namespace gradus::suite
