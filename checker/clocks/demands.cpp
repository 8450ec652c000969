#include "demands.hpp"

#include "gradus/clocks/zone.hpp"

namespace gradus::checker {

std::vector<ir::Relation> oppositesOf(ir::Relation relation) {
  switch (relation) {
    case ir::Relation::Less:
      return {ir::Relation::GreaterEqual};
    case ir::Relation::LessEqual:
      return {ir::Relation::Greater};
    case ir::Relation::Equal:
      return {ir::Relation::Less, ir::Relation::Greater};
    case ir::Relation::GreaterEqual:
      return {ir::Relation::Less};
    case ir::Relation::Greater:
      break;
  }
  return {ir::Relation::LessEqual};
}

std::vector<Alternatives> demandsOf(const Stepper& stepper, const State& state,
                                    const TransitionRef& via) {
  std::vector<Alternatives> demands;
  const std::vector<ir::Comparison>& own = stepper.transition(via).guard;
  for (std::size_t i = 0; i < own.size(); ++i) {
    demands.push_back({{own[i].clock, own[i].relation, Time(own[i].bound), {0, via, i, false}}});
  }
  for (const TransitionRef& rival : stepper.rivals(state, via)) {
    Alternatives& ways = demands.emplace_back();
    const std::vector<ir::Comparison>& guard = stepper.transition(rival).guard;
    for (std::size_t i = 0; i < guard.size(); ++i) {
      for (const ir::Relation relation : oppositesOf(guard[i].relation)) {
        ways.push_back({guard[i].clock, relation, Time(guard[i].bound), {0, rival, i, true}});
      }
    }
  }
  return demands;
}

std::vector<ir::ClockId> clocksResetBy(const Stepper& stepper, const TransitionRef& via) {
  const ir::Transition& transition = stepper.transition(via);
  const std::vector<ir::Machine>& machines = stepper.model().machines;
  const ir::Vertex& target = machines[via.machine].vertices[transition.target];
  std::vector<ir::ClockId> clocks = transition.resets;
  if (target.isBox()) {
    const std::vector<ir::ClockId>& own = machines[target.machine].clocks;
    clocks.insert(clocks.end(), own.begin(), own.end());
  }
  return clocks;
}

}  // namespace gradus::checker
