#include "regions.hpp"

#include <algorithm>
#include <deque>
#include <set>
#include <tuple>

namespace gradus::testgen {
namespace {

/// A region, as one point in it. Values are in units of 1 / kUnit, and the fractions are 0, 2, 4...
using Region = std::vector<int>;
constexpr int kUnit = 64;
constexpr int kBeyond = (kGreatestBound + 1) * kUnit;

Region canonical(Region region) {
  std::set<int> fractions = {0};
  for (int& value : region) {
    if (value > kGreatestBound * kUnit) value = kBeyond;
    fractions.insert(value % kUnit);
  }
  for (int& value : region) {
    const auto rank = std::distance(fractions.begin(), fractions.find(value % kUnit));
    value += 2 * static_cast<int>(rank) - value % kUnit;
  }
  return region;
}

/// The region that time leads to next, which is the same one once all clocks are past all bounds.
Region nextInTime(Region region) {
  int delay = kUnit;
  for (const int value : region) {
    if (value != kBeyond) delay = std::min(delay, value % kUnit == 0 ? 1 : kUnit - value % kUnit);
  }
  for (int& value : region) value += delay;
  return canonical(region);
}

bool guardHolds(const ir::Model& model, const oracle::Edge& edge, const Region& region) {
  const auto& guard = model.machines[edge.machine].transitions[edge.transition].guard;
  return std::all_of(guard.begin(), guard.end(), [&](const ir::Comparison& c) {
    const int excess = region[c.clock] - static_cast<int>(c.bound.digits) * kUnit;
    if (excess < 0)
      return c.relation == ir::Relation::Less || c.relation == ir::Relation::LessEqual;
    if (excess == 0) return c.relation != ir::Relation::Less && c.relation != ir::Relation::Greater;
    return c.relation == ir::Relation::Greater || c.relation == ir::Relation::GreaterEqual;
  });
}

/// Clocks of machines that the state is not in are put beyond all bounds, to have fewer regions.
Region settled(const ir::Model& model, ir::MachineId root, const oracle::State& state,
               Region region) {
  const std::vector<ir::MachineId> owners = oracle::ownersOf(model, root, state);
  for (ir::ClockId clock = 0; clock < region.size(); ++clock) {
    const ir::MachineId owner = model.clocks[clock].owner;
    if (owner != ir::kNone && std::count(owners.begin(), owners.end(), owner) == 0) {
      region[clock] = kBeyond;
    }
  }
  return canonical(region);
}

std::optional<Region> regionAfter(const ir::Model& model, ir::MachineId root,
                                  const oracle::Move& move, Region region) {
  if (region.empty()) return region;
  const auto holds = [&](const oracle::Edge& edge) { return guardHolds(model, edge, region); };
  if (!holds(move.edge) || std::any_of(move.nearer.begin(), move.nearer.end(), holds)) return {};
  const ir::Machine& machine = model.machines[move.edge.machine];
  const ir::Transition& transition = machine.transitions[move.edge.transition];
  for (const ir::ClockId clock : transition.resets) region[clock] = 0;
  if (const ir::Vertex& target = machine.vertices[transition.target]; target.isBox()) {
    for (const ir::ClockId clock : model.machines[target.machine].clocks) region[clock] = 0;
  }
  return settled(model, root, move.target, region);
}

}  // namespace

std::vector<FlatGoal> GoalTracker::step(const std::optional<oracle::Edge>& via,
                                        const oracle::State& state) {
  const auto instance = [&](std::size_t depth) {
    return oracle::State(state.begin(),
                         state.begin() + static_cast<int>(options_->perInstance ? depth : 0));
  };
  std::vector<FlatGoal> goals;
  if (options_->cover == Cover::States) {
    const std::vector<ir::MachineId> owners = oracle::ownersOf(*model_, *options_->root, state);
    for (std::size_t depth = 0; depth < state.size(); ++depth) {
      const ir::Vertex& vertex = model_->machines[owners[depth]].vertices[state[depth]];
      goals.push_back({vertex.span.begin, instance(depth)});
    }
  } else if (via) {
    const ir::Transition& taken = model_->machines[via->machine].transitions[via->transition];
    FlatGoal goal{taken.span.begin, instance(via->depth)};
    if (options_->cover == Cover::Transitions) return {goal};
    std::vector<std::uint32_t> mine = {ir::kNone, goal.declaredAt};
    mine.insert(mine.end(), goal.rest.begin(), goal.rest.end());
    goal.rest.insert(goal.rest.end(), last_.begin(), last_.end());
    if (!last_.empty()) goals.push_back(goal);
    last_ = mine;
  }
  return goals;
}

std::optional<GoalLengths> flatGoalLengths(const ir::Model& model, const Options& options,
                                           bool timed, std::size_t limit) {
  struct Point {
    oracle::State state;
    Region region;
    GoalTracker tracker;
    std::size_t length = 0;
  };
  const ir::MachineId root = *options.root;
  GoalLengths lengths;
  std::set<std::tuple<oracle::State, Region, std::vector<std::uint32_t>>> seen;
  std::map<oracle::State, std::vector<oracle::Move>> moves;
  std::deque<Point> queue;
  const auto arrive = [&](Point point, const std::optional<oracle::Edge>& via) {
    for (const FlatGoal& goal : point.tracker.step(via, point.state)) {
      lengths.try_emplace(goal, point.length);
    }
    while (seen.emplace(point.state, point.region, point.tracker.memory()).second) {
      queue.push_back(point);
      point.region = nextInTime(point.region);
    }
  };
  const oracle::State initial = {model.machines[root].entry};
  const Region zero = timed ? settled(model, root, initial, Region(model.clocks.size())) : Region();
  arrive({initial, zero, GoalTracker(model, options), 1}, std::nullopt);
  for (; !queue.empty(); queue.pop_front()) {
    if (seen.size() > limit) return std::nullopt;
    const Point& point = queue.front();
    if (!moves.contains(point.state))
      moves[point.state] = oracle::movesOf(model, root, point.state);
    for (const oracle::Move& move : moves[point.state]) {
      if (const std::optional<Region> region = regionAfter(model, root, move, point.region)) {
        arrive({move.target, *region, point.tracker, point.length + 1}, move.edge);
      }
    }
  }
  return lengths;
}

}  // namespace gradus::testgen
