#include "regions.hpp"

#include <deque>
#include <set>
#include <tuple>

#include "gradus/oracle/regions.hpp"

namespace gradus::testgen {

std::vector<FlatGoal> GoalTracker::step(const oracle::Arrival& arrival) {
  const auto instance = [&](oracle::Place box) {
    std::vector<std::uint32_t> path;
    for (; options_->perInstance && box->depth > 0; box = box->parent) {
      path.insert(path.begin(), box->vertex);
    }
    return path;
  };
  std::vector<FlatGoal> goals;
  if (options_->cover == Cover::States) {
    for (const oracle::Place place : oracle::System::places(arrival.state)) {
      const ir::Vertex& vertex = model_->machines[place->owner].vertices[place->vertex];
      goals.push_back({vertex.span.begin, instance(place->parent)});
    }
  } else if (arrival.move) {
    const oracle::Firing& taken = arrival.move->firings.at(0);
    FlatGoal goal{taken.transition->span.begin, instance(taken.scope)};
    if (options_->cover == Cover::Transitions) return {goal};
    std::vector<std::uint32_t> mine = {ir::kNone, goal.declaredAt};
    mine.insert(mine.end(), goal.rest.begin(), goal.rest.end());
    goal.rest.insert(goal.rest.end(), last_.begin(), last_.end());
    if (!last_.empty()) goals.push_back(goal);
    last_ = mine;
  }
  return goals;
}

std::optional<GoalLengths> flatGoalLengths(const checker::System& tested, const Options& options,
                                           bool timed, std::size_t limit) {
  const ir::Model& model = tested.model();
  struct Point {
    oracle::State state;
    oracle::Clocks clocks;
    GoalTracker tracker;
    std::size_t length = 0;
  };
  const oracle::System system(model, tested.program()[tested.root()].machine);
  const oracle::Regions regions(system);
  GoalLengths lengths;
  std::set<std::tuple<oracle::State, oracle::Clocks, std::vector<std::uint32_t>>> seen;
  std::deque<Point> queue;
  const auto arrive = [&](Point point, const std::optional<oracle::Move>& move) {
    for (const FlatGoal& goal : point.tracker.step({point.state, move})) {
      lengths.try_emplace(goal, point.length);
    }
    while (seen.emplace(point.state, point.clocks, point.tracker.memory()).second) {
      queue.push_back(point);
      point.clocks = regions.next(point.state, point.clocks).value_or(point.clocks);
    }
  };
  const oracle::State initial = system.initial();
  const oracle::Clocks zero = timed ? system.clocksIn(initial) : oracle::Clocks();
  arrive({initial, zero, GoalTracker(model, options), 1}, std::nullopt);
  for (; !queue.empty(); queue.pop_front()) {
    if (seen.size() > limit) return std::nullopt;
    const Point& point = queue.front();
    for (const oracle::Move& move : system.moves(point.state, timed ? &point.clocks : nullptr)) {
      const oracle::Clocks clocks = timed ? regions.after(move, point.clocks) : zero;
      arrive({move.target, clocks, point.tracker, point.length + 1}, move);
    }
  }
  return lengths;
}

}  // namespace gradus::testgen
