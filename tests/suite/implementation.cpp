#include "implementation.hpp"

#include <algorithm>

#include "gradus/oracle/state.hpp"

namespace gradus::suite {

using checker::Time;

Implementation::Implementation(const checker::Stepper& stepper, Timers timers, std::uint64_t seed)
    : stepper_(stepper),
      timers_(timers),
      random_(seed),
      resetAt_(stepper.model().clocks.size()),
      state_(stepper.initial()) {}

std::string Implementation::run(const ir::Model& model, const std::vector<Call>& script) {
  const auto isSeen = [&](const Outcome& outcome) {
    return outcome.state == state_ &&
           std::equal(
               outcome.outputs.begin(), outcome.outputs.end(), outputs_.begin(), outputs_.end(),
               [&](ir::EventId id, const std::string& name) { return model.events[id] == name; });
  };
  for (std::size_t at = 0; at < script.size();) {
    const Call& call = script[at];
    outputs_.clear();
    if (call.kind == Call::Kind::Send) takeOne(model.events[call.event]);
    if (!advanceTo(call.time)) return "hangs";
    const auto seen = std::find_if(call.expected.begin(), call.expected.end(), isSeen);
    if (seen == call.expected.end()) {
      return !call.isComplete || std::any_of(call.others.begin(), call.others.end(), isSeen)
                 ? "skips"
                 : "fails";
    }
    at += call.jumps.at(static_cast<std::size_t>(seen - call.expected.begin()));
  }
  return "passes";
}

bool Implementation::advanceTo(const Time& time) {
  if (timers_ == Timers::Polled) now_ = time;
  for (int turns = 0; turns < 200; ++turns) {
    if (takeOne("")) continue;
    if (now_ == time) return true;
    Time next = time;
    for (const checker::TransitionRef& via : stepper_.offered(state_)) {
      for (const ir::Comparison& c : stepper_.transition(via).guard) {
        const Time moment = resetAt_[c.clock] + Time(c.bound) +
                            Time(c.relation == ir::Relation::Greater ? 1 : 0, 9);
        if (now_ < moment) next = std::min(next, moment);
      }
    }
    now_ = next;
  }
  return false;
}

bool Implementation::takeOne(const std::string& event) {
  const std::vector<std::string>& names = stepper_.model().events;
  const auto isOpen = [&](const checker::TransitionRef& via) {
    const auto& guard = stepper_.transition(via).guard;
    return std::all_of(guard.begin(), guard.end(), [&](const ir::Comparison& c) {
      return oracle::compare(now_ - resetAt_[c.clock], c.relation, Time(c.bound));
    });
  };
  std::vector<checker::TransitionRef> open = stepper_.offered(state_);
  std::erase_if(open, [&](const checker::TransitionRef& via) {
    const ir::EventId id = stepper_.transition(via).event;
    const auto rivals = stepper_.rivals(state_, via);
    return (id == ir::kNone ? "" : names[id]) != event || !isOpen(via) ||
           std::any_of(rivals.begin(), rivals.end(), isOpen);
  });
  if (open.empty()) return false;
  const checker::TransitionRef via = open[random_() % open.size()];
  for (const ir::ClockId clock : clocksResetBy(stepper_, via)) resetAt_[clock] = now_;
  for (const ir::EventId output : stepper_.transition(via).emits) outputs_.push_back(names[output]);
  state_ = stepper_.target(state_, via);
  return true;
}

}  // namespace gradus::suite
