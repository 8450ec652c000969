#include "script.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "responses.hpp"

namespace gradus::suite {
namespace {

using checker::Time;

/// How many zones off the test's walk are explored for one call.
constexpr std::size_t kMaxZonesPerCall = 256;
/// How many outcomes are listed for one call.
constexpr std::size_t kMaxOutcomes = 32;

class ScriptWriter {
 public:
  ScriptWriter(const Subject& subject, const checker::ClockSpace& space, const Test& test)
      : subject_(subject),
        stepper_(subject.stepperOf(test)),
        space_(space),
        steps_(test.steps),
        times_(timesOf(test)),
        situation_{stepper_.initial(), {space.initial(test.root)}} {
    situation_.zones[0].reset(checker::kElapsed);
  }

  std::vector<Call> run() {
    addCall(Call::Kind::Reset, Time());
    while (next_ < steps_.size()) {
      const Time& time = times_[next_];
      if (time == calls_.back().time) {
        addCall(Call::Kind::Send, time);
        continue;
      }
      if (const std::optional<Time> quiet = lastQuietMoment(time)) {
        addCall(Call::Kind::Advance, *quiet);
      }
      addCall(Call::Kind::Advance, time);
    }
    return std::move(calls_);
  }

 private:
  /// A moment just short of the first timeout that can come by `limit`. Looking then catches an
  /// implementation that acts too soon.
  [[nodiscard]] std::optional<Time> lastQuietMoment(const Time& limit) const {
    std::optional<checker::Interval> first;
    for (const checker::TransitionRef& via : stepper_.offered(situation_.state)) {
      if (stepper_.transition(via).event != ir::kNone) continue;
      for (checker::Zone zone : situation_.zones) {
        zone.elapse();
        if (!zone.meet(stepper_.transition(via).guard)) continue;
        const checker::Interval when = zone.valuesOf(checker::kElapsed);
        if (!first ||
            std::tie(when.low, when.lowIsStrict) < std::tie(first->low, first->lowIsStrict)) {
          first = when;
        }
      }
    }
    if (!first) return std::nullopt;
    const Time& now = calls_.back().time;
    const Time tick(1, (first->low - now).tickPlaces());
    const Time moment = first->lowIsStrict ? first->low : first->low - tick;
    return now < moment && moment < limit ? std::optional(moment) : std::nullopt;
  }

  /// Moves along the walk by the steps that one call makes.
  Outcome followWalk(const Call& call) {
    Outcome outcome;
    for (bool takesInput = call.kind == Call::Kind::Send;
         next_ < steps_.size() && times_[next_] <= call.time; ++next_, takesInput = false) {
      const ir::Transition& transition = subject_.transitionOf(steps_[next_]);
      if (transition.event != ir::kNone && !takesInput) break;
      outcome.outputs.insert(outcome.outputs.end(), transition.emits.begin(),
                             transition.emits.end());
    }
    outcome.state = steps_[next_ - 1].state;
    return outcome;
  }

  void addCall(Call::Kind kind, const Time& time) {
    Call call{kind, time};
    if (kind == Call::Kind::Send) call.event = subject_.transitionOf(steps_[next_]).event;
    const std::size_t first = next_;
    const Outcome planned = followWalk(call);

    Responses responses(stepper_, space_, time, kMaxZonesPerCall + next_ - first);
    if (kind == Call::Kind::Send) {
      responses.startWithEvent(situation_, call.event);
    } else {
      responses.start({situation_.state, {}}, situation_.zones);
    }
    responses.explore();
    situation_ = {planned.state, responses.zonesOf(planned)};
    // Once some zones are lost, the clocks may have any values.
    if (!responses.isComplete() || situation_.zones.empty()) situation_.zones = {anyClocksAt(time)};

    call.isComplete = responses.isComplete();
    call.expected = next_ < steps_.size() ? std::vector{planned} : endingsAfter(planned, call);
    call.others = responses.resting();
    std::erase_if(call.others, [&](const Outcome& outcome) {
      return std::find(call.expected.begin(), call.expected.end(), outcome) != call.expected.end();
    });
    if (call.others.size() > kMaxOutcomes) {
      call.others.resize(kMaxOutcomes);
      call.isComplete = false;
    }
    calls_.push_back(std::move(call));
  }

  /// An implementation does not stop where the walk does, but goes on until it can rest.
  std::vector<Outcome> endingsAfter(const Outcome& planned, Call& call) const {
    Responses responses(stepper_, space_, call.time, kMaxZonesPerCall);
    responses.start(planned, situation_.zones);
    responses.explore();
    std::vector<Outcome> endings = responses.resting();
    call.isComplete = call.isComplete && responses.isComplete() && endings.size() <= kMaxOutcomes;
    endings.resize(std::min(endings.size(), kMaxOutcomes));
    return endings.empty() ? std::vector{planned} : endings;
  }

  static checker::Zone anyClocksAt(const Time& time) {
    checker::Zone zone;
    std::ignore = zone.constrain(checker::kElapsed, ir::Relation::Equal, time);
    return zone;
  }

  const Subject& subject_;
  const checker::Stepper& stepper_;
  const checker::ClockSpace& space_;
  const std::vector<checker::Step>& steps_;
  std::vector<Time> times_;
  Situation situation_;
  std::size_t next_ = 1;
  std::vector<Call> calls_;
};

}  // namespace

std::vector<Call> scriptOf(const Subject& subject, const checker::ClockSpace& space,
                           const Test& test) {
  return ScriptWriter(subject, space, test).run();
}

void appendOutcomes(std::string& out, const checker::Stepper& stepper,
                    const std::vector<Outcome>& outcomes, Brackets brackets,
                    std::string (*literal)(std::string_view)) {
  const auto appendItem = [&](std::string_view item) {
    if (out.back() != brackets.open) out += ", ";
    out += item;
  };
  const std::string open(1, brackets.open);
  out += open;
  for (const Outcome& outcome : outcomes) {
    appendItem(open + open);
    for (const std::string& name : stepper.names(outcome.state)) appendItem(literal(name));
    out += brackets.close;
    appendItem(open);
    for (const ir::EventId event : outcome.outputs)
      appendItem(literal(stepper.model().events[event]));
    out.append(2, brackets.close);
  }
  out += brackets.close;
}

}  // namespace gradus::suite
