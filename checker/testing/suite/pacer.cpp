// A search over a place in the walk, a state and a zone. It finds the moves to take and the bounds
// that keep each from being late; `tellingTimes` then gives them times.
#include "pacer.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include "gradus/clocks/timing.hpp"
#include "telling_times.hpp"

namespace gradus::suite {
namespace {

using checker::Move;
using checker::Step;
using checker::Zone;

constexpr std::size_t kZonesPerStep = 8;
constexpr std::size_t kLeastZonesPerWalk = 500;

class PaceSearch {
 public:
  PaceSearch(Behaviour& behaviour, const std::vector<Step>& steps, checker::Budget& budget)
      : behaviour_(behaviour), steps_(steps), budget_(budget) {}

  PacedWalk run(std::size_t limit) {
    add({.at = &behaviour_.at(steps_[0].state), .leg = {.zone = behaviour_.space().initial()}});
    while (!queue_.empty() && furthest_->done < steps_.size() && nodes_.size() < limit &&
           budget_.spend(kZonesPerStep)) {
      const auto [left, inputs, detours, task, index] = *queue_.begin();
      queue_.erase(queue_.begin());
      expand(nodes_[index], task);
    }
    return walkTo(*furthest_);
  }

  [[nodiscard]] std::size_t zones() const { return nodes_.size(); }

 private:
  /// What to try from a node.
  enum class Task : std::uint8_t { NextStep, EventlessDetours, InputDetours };

  struct Node {
    const Node* parent = nullptr;
    const Move* move = nullptr;  ///< Null for the initial state and for a repeat.
    const Location* at = nullptr;
    Leg leg;
    std::size_t done = 1;  ///< How many steps of the walk are behind it.
    std::size_t detours = 0;
    std::size_t inputs = 0;  ///< Among the detours.
  };

  void add(Node node) {
    constexpr std::size_t kMostCompared = 32;
    behaviour_.extrapolate(*node.at, node.leg.zone);
    std::vector<const Zone*>& peers = seen_[{node.done, node.at->id}];
    for (std::size_t i = peers.size() - std::min(peers.size(), kMostCompared); i < peers.size();
         ++i) {
      if (peers[i]->includes(node.leg.zone)) return;
    }
    const std::size_t index = nodes_.size();
    const Node& added = nodes_.emplace_back(std::move(node));
    peers.push_back(&added.leg.zone);
    if (furthest_ == nullptr || added.done > furthest_->done) furthest_ = &added;
    const std::size_t left = steps_.size() - added.done;
    queue_.emplace(left, added.inputs, added.detours, Task::NextStep, index);
    if (steps_.size() + added.detours >= checker::kMaxTimedSteps) return;
    queue_.emplace(left, added.inputs, added.detours + 1, Task::EventlessDetours, index);
    queue_.emplace(left, added.inputs + 1, added.detours + 1, Task::InputDetours, index);
  }

  void expand(const Node& node, Task task) {
    const Location& at = *node.at;
    if (task == Task::EventlessDetours) {
      for (const Move& move : at.eventless) {
        if (hasDeadline(at, move)) take(node, move, task);
      }
    } else if (task == Task::InputDetours) {
      for (const checker::EventId input : at.inputs) {
        for (const Move& move : behaviour_.movesOn(at, input)) take(node, move, task);
      }
    } else if (at.state == steps_[node.done - 1].state) {
      if (const std::optional<Move>& move = steps_[node.done].move) return take(node, *move, task);
      add({&node, nullptr, &at, {.zone = node.leg.zone}, node.done + 1, node.detours, node.inputs});
    }
  }

  void take(const Node& from, const Move& move, Task task) {
    const std::size_t detour = task == Task::NextStep ? 0 : 1;
    for (Leg& leg : behaviour_.legs(*from.at, move, from.leg.zone)) {
      add({&from, &move, &behaviour_.at(move.target), std::move(leg), from.done + 1 - detour,
           from.detours + detour, from.inputs + (task == Task::InputDetours ? 1 : 0)});
    }
  }

  [[nodiscard]] PacedWalk walkTo(const Node& last) const {
    std::vector<const Node*> path;
    for (const Node* node = &last; node != nullptr; node = node->parent) path.push_back(node);
    std::reverse(path.begin(), path.end());
    std::vector<TakenLeg> legs;
    for (const Node* node : path) {
      if (node->move != nullptr) legs.push_back({node->move, &node->leg});
    }
    const std::vector<checker::Time> times = tellingTimes(behaviour_, legs, budget_);
    if (times.empty()) return {{{path[0]->at->state, {}, checker::Time()}}, {0}};
    PacedWalk walk;
    for (std::size_t i = 0; i < path.size(); ++i) {
      // Only a state without moves is repeated, so repeats come last.
      walk.steps.push_back({path[i]->at->state, {}, times[std::min(i, legs.size())]});
      if (path[i]->move != nullptr) walk.steps.back().move = *path[i]->move;
      if (path[i]->done > walk.places.size()) walk.places.push_back(i);
    }
    return walk;
  }

  Behaviour& behaviour_;
  const std::vector<Step>& steps_;
  checker::Budget& budget_;
  std::deque<Node> nodes_;
  const Node* furthest_ = nullptr;
  std::map<std::pair<std::size_t, std::uint32_t>, std::vector<const Zone*>> seen_;
  /// The steps left, the inputs and the detours that it will have taken, the task, and the node.
  std::set<std::tuple<std::size_t, std::size_t, std::size_t, Task, std::size_t>> queue_;
};

PacedWalk firstSteps(const std::vector<Step>& steps, std::size_t count) {
  PacedWalk walk{{steps.begin(), steps.begin() + static_cast<std::ptrdiff_t>(count)},
                 std::vector<std::size_t>(count)};
  std::iota(walk.places.begin(), walk.places.end(), 0);
  return walk;
}

}  // namespace

std::size_t Pacer::untimedPrefix(const std::vector<Step>& steps) {
  for (std::size_t i = 1; i < steps.size(); ++i) {
    const bool isInput = steps[i].move && steps[i].move->input != ir::kNone;
    if (isInput && !behaviour_.at(steps[i - 1].state).deadlines.empty()) return i;
  }
  return steps.size();
}

PacedWalk Pacer::pace(const std::vector<Step>& steps, checker::Budget& budget) {
  if (!behaviour_.isTimed()) return firstSteps(steps, untimedPrefix(steps));
  const std::size_t own = kLeastZonesPerWalk + kZonesPerStep * steps.size();
  PaceSearch search(behaviour_, steps, budget);
  PacedWalk walk = search.run(own + spareZones_ / 2);
  if (walk.places.size() < steps.size() && search.zones() > own) {
    spareZones_ -= std::min(spareZones_, search.zones() - own);
  }
  return walk;
}

PacedWalk Pacer::walkOf(const Test& test, checker::Budget& budget) {
  return test.isPaced ? firstSteps(test.steps, test.steps.size()) : pace(test.steps, budget);
}

std::size_t Pacer::fit(Test& test, checker::Budget& budget) {
  std::size_t followed = 0;
  if (behaviour_.isTimed()) {
    PacedWalk walk = pace(test.steps, budget);
    followed = walk.places.size();
    test.isPaced = followed == test.steps.size() && followed == walk.steps.size();
    if (test.isPaced) test.steps = std::move(walk.steps);
  } else {
    followed = untimedPrefix(test.steps);
    test.isPaced = followed == test.steps.size();
  }
  test.isPreempted = followed < test.steps.size();
  budget.hold(behaviour_.takeBytes());
  return followed;
}

}  // namespace gradus::suite
