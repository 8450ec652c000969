#include <fmt/format.h>

#include <utility>

#include "follow.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::replay {
namespace {

/// `Try1.Wait on ack emit done`
std::string describeStep(const std::string& state, const SavedStep& step) {
  std::string text = state;
  if (step.event) text += " on " + printNames({*step.event}, "");
  if (step.outputs && !step.outputs->empty()) text += " emit " + printNames(*step.outputs, ", ");
  return text;
}

class TestFollower {
 public:
  TestFollower(const Setting& setting, const SavedTest& test, Result& result)
      : stepper_(setting.stepper),
        space_(setting.space),
        budget_(setting.budget),
        test_(test),
        result_(result) {}

  void run() {
    Situations now;
    bool isExact = true;
    for (std::size_t index = 0; index < test_.steps.size(); ++index) {
      const SavedStep& step = test_.steps[index];
      Situations next = index == 0 ? start(step) : advance(now, step);
      if (const auto reason = reasonToGiveUp(next, budget_)) {
        report(Verdict::Unknown, index, *reason);
        return;
      }
      if (next.empty()) {
        reject(now, index);
        return;
      }
      now = std::move(next);
      isExact = isExact && now.isExact();
      ++result_.steps;
    }
    const std::size_t last = test_.steps.size() - 1;
    if (test_.loop && !leadsTo(now, test_.steps[*test_.loop])) {
      Finding& finding =
          report(Verdict::Rejected, last,
                 fmt::format("the model does not go from here back to step {}", *test_.loop + 1));
      finding.states = describeStates(stepper_, now);
      finding.allowed = allowedFrom(now);
    } else if (!isExact) {
      report(Verdict::Unknown, last, describeInexactness());
    } else {
      ++result_.allowedTests;
    }
  }

 private:
  /// A transition, or staying put, as a test would have saved it.
  [[nodiscard]] SavedStep savedAs(const std::optional<checker::TransitionRef>& via) const {
    SavedStep step{.outputs = Names()};
    if (!via) return step;
    const ir::Transition& transition = stepper_.transition(*via);
    const Names& events = stepper_.model().events;
    if (transition.event != ir::kNone) step.event = events[transition.event];
    for (const ir::EventId event : transition.emits) step.outputs->push_back(events[event]);
    return step;
  }

  [[nodiscard]] bool matches(const SavedStep& step,
                             const std::optional<checker::TransitionRef>& via,
                             const checker::State& target) const {
    const SavedStep actual = savedAs(via);
    return step.event == actual.event && (!step.outputs || step.outputs == actual.outputs) &&
           (!step.state || *step.state == stepper_.names(target));
  }

  [[nodiscard]] bool takesEvent(const checker::TransitionRef& via, const SavedStep& step) const {
    const ir::EventId event = stepper_.transition(via).event;
    return event == ir::kNone ? !step.event : step.event == stepper_.model().events[event];
  }

  /// Calls `visit(via, target, zone)` for every way to make one step: with the event and at the
  /// time of `like`, unless that is null.
  template <class Visit>
  void forEachStep(const Situations& from, const SavedStep* like, Visit visit) {
    const std::optional<checker::Time> time = like != nullptr ? like->time : std::nullopt;
    for (const auto& [position, zones] : from.all()) {
      const checker::State& state = position.state;
      const std::vector<checker::TransitionRef> offered = stepper_.offered(state);
      for (checker::Zone zone : zones) {
        if (!budget_.spend(offered.size() + zone.size())) return;
        zone.elapse();
        if (time && !zone.constrain(checker::kElapsed, ir::Relation::Equal, *time)) continue;
        if (offered.empty()) visit(std::nullopt, state, zone);
        for (const checker::TransitionRef& via : offered) {
          if (like != nullptr && !takesEvent(via, *like)) continue;
          for (checker::Zone& next : space_.take(stepper_, state, via, zone)) {
            visit(via, stepper_.target(state, via), next);
          }
        }
      }
    }
  }

  [[nodiscard]] Situations start(const SavedStep& step) const {
    const bool isInitial = matches(step, std::nullopt, stepper_.initial()) &&
                           step.time.value_or(checker::Time()) == checker::Time();
    return isInitial ? Situations::initial(stepper_, space_, {}) : Situations();
  }

  Situations advance(const Situations& from, const SavedStep& step) {
    Situations next;
    forEachStep(from, &step,
                [&](const auto& via, const checker::State& target, checker::Zone& zone) {
                  if (!matches(step, via, target)) return;
                  space_.widen(zone);
                  next.add({target, {}}, zone);
                });
    return next;
  }

  /// Only one lap is timed, so the guards do not count here.
  [[nodiscard]] bool leadsTo(const Situations& from, const SavedStep& step) const {
    const auto fits = [&](const checker::State& state) {
      return !step.state || *step.state == stepper_.names(state);
    };
    for (const auto& [position, zones] : from.all()) {
      const std::vector<checker::Move> moves = stepper_.moves(position.state);
      if (moves.empty() && fits(position.state)) return true;
      for (const checker::Move& move : moves) {
        if (fits(move.target)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::string nameOf(const checker::State& state) const {
    return checker::printBriefly(stepper_.model(), stepper_.root(), state);
  }

  std::vector<std::string> allowedFrom(const Situations& from) {
    Allowances allowances;
    forEachStep(from, nullptr,
                [&](const auto& via, const checker::State& target, const checker::Zone& zone) {
                  allowances.add(describeStep(nameOf(target), savedAs(via)), zone);
                });
    return allowances.describe();
  }

  Finding& report(Verdict verdict, std::size_t index, std::string message) {
    return result_.findings.emplace_back(
        Finding{verdict, test_.steps[index].offset, std::move(message), test_.name, index + 1});
  }

  void reject(const Situations& before, std::size_t index) {
    const SavedStep& step = test_.steps[index];
    const std::string what =
        describeStep(step.state ? printNames(*step.state, ".") : "a step", step);
    Finding& finding = report(Verdict::Rejected, index,
                              fmt::format("the model does not allow {}{}", what,
                                          step.time ? " at time " + step.time->str() : ""));
    finding.states = describeStates(stepper_, before);
    finding.allowed =
        index == 0 ? Names{nameOf(stepper_.initial()) + ", at 0"} : allowedFrom(before);
  }

  const checker::Stepper& stepper_;
  const checker::ClockSpace& space_;
  checker::Budget& budget_;
  const SavedTest& test_;
  Result& result_;
};

}  // namespace

void followTest(const Setting& setting, const SavedTest& test, Result& result) {
  TestFollower(setting, test, result).run();
}

}  // namespace gradus::replay
