#include "implementation.hpp"

#include <algorithm>

#include "gradus/support/walks.hpp"

namespace gradus::suite {

using oracle::Ticks;

Implementation::Implementation(const checker::System& implemented, Timers timers,
                               std::uint64_t seed)
    : system_(implemented.model(), implemented.program()[implemented.root()].machine),
      timers_(timers),
      random_(seed),
      state_(system_.initial()),
      clocks_(system_.clocksIn(state_)) {}

std::string Implementation::run(const checker::System& tested, const std::vector<Call>& script) {
  const checker::Program& program = tested.program();
  const auto isSeen = [&](const Outcome& outcome) {
    return support::describe(tested, outcome.state) == oracle::describe(state_) &&
           std::equal(outcome.outputs.begin(), outcome.outputs.end(), outputs_.begin(),
                      outputs_.end(), [&](checker::EventId id, const std::string& name) {
                        return program.nameOf(id) == name;
                      });
  };
  for (std::size_t at = 0; at < script.size();) {
    const Call& call = script[at];
    outputs_.clear();
    if (call.kind == Call::Kind::Send) takeOne(program.nameOf(call.event));
    if (!advanceTo(oracle::parseTicks(call.time.str()).value())) return "hangs";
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

bool Implementation::advanceTo(Ticks time) {
  const Ticks nanosecond = oracle::ticksOf({1, 9});
  if (timers_ == Timers::Polled) pass(time - now_);
  for (int turns = 0; turns < 200; ++turns) {
    if (takeOne("")) continue;
    if (now_ == time) return true;
    Ticks delay = time - now_;
    for (const oracle::Move& move : system_.moves(state_)) {
      for (const oracle::ClockTest& test : move.firings[0].tests) {
        const Ticks left = test.bound - clocks_.at(test.clock) +
                           (test.relation == ir::Relation::Greater ? nanosecond : 0);
        if (left > 0) delay = std::min(delay, left);
      }
    }
    pass(delay);
  }
  return false;
}

void Implementation::pass(Ticks delay) {
  now_ += delay;
  clocks_ = oracle::later(clocks_, delay);
}

bool Implementation::takeOne(const std::string& input) {
  std::vector<oracle::Move> open = system_.moves(state_, &clocks_);
  std::erase_if(open, [&](const oracle::Move& move) { return move.input != input; });
  if (open.empty()) return false;
  const oracle::Move& move = open[random_() % open.size()];
  outputs_.insert(outputs_.end(), move.outputs.begin(), move.outputs.end());
  clocks_ = system_.clocksIn(move.target, clocks_, move.resets);
  state_ = move.target;
  return true;
}

}  // namespace gradus::suite
