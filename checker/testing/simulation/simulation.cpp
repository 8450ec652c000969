#include "gradus/testing/simulation.hpp"

#include <fmt/format.h>

#include "gradus/output/phrases.hpp"
#include "gradus/clocks/timing.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/escape.hpp"
#include "labels.hpp"

namespace gradus::exports {
namespace {

constexpr std::string_view kHelp =
    "  NUMBER or EVENT  take that transition\n"
    "  random, r        take one at random, as an empty line does\n"
    "  back, b          undo the last step\n"
    "  restart          return to the initial state\n"
    "  trace, t         show the walk so far, and whether it can be timed\n"
    "  quit, q          leave\n"
    "An offered event wins over a command of its name; ':back' is always the command.\n";

std::string terminalLine(const std::string& text) { return report::escapeControls(text) + "\n"; }

std::string printClauses(const checker::Stepper& stepper, const checker::TransitionRef& via) {
  const std::string clauses = ir::printClauses(stepper.model(), stepper.transition(via));
  return clauses.empty() ? "" : "  " + clauses;
}

Simulation::Reply mistake(const std::string& message) {
  return {Simulation::Reply::Kind::Mistake, report::escapeControls(message)};
}

/// The numbers of the offered transitions that the word names, by number or else by event.
std::vector<std::size_t> choicesNamed(const checker::Stepper& stepper,
                                      const std::vector<checker::TransitionRef>& offered,
                                      std::string_view word) {
  std::vector<std::size_t> numbers;
  for (std::size_t number = 1; number <= offered.size(); ++number) {
    if (word == std::to_string(number)) return {number};
    const ir::EventId event = stepper.transition(offered[number - 1]).event;
    if (event == ir::kNone) continue;
    const std::string& name = stepper.model().events[event];
    if (word == name || word == ir::printName(name)) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace

Simulation::Simulation(const checker::Stepper& stepper, std::uint64_t seed)
    : stepper_(&stepper), random_(seed), state_(stepper.initial()) {}

void Simulation::take(const checker::TransitionRef& via) {
  taken_.push_back(via);
  state_ = stepper_->target(state_, via);
}

void Simulation::rewind(std::size_t moves) {
  taken_.resize(moves);
  state_ = stepper_->initial();
  for (const checker::TransitionRef& via : taken_) state_ = stepper_->target(state_, via);
}

bool Simulation::stepAtRandom() {
  const std::vector<checker::TransitionRef> offered = stepper_->offered(state_);
  // The standard fixes what the engine gives, but not what its distributions do with that.
  if (!offered.empty()) take(offered[random_() % offered.size()]);
  return !offered.empty();
}

Simulation::Reply Simulation::respond(std::string_view line) {
  const std::string_view word = ir::trimmed(line, " \t\r\n");
  if (word.empty()) return command("random");
  if (word[0] == ':') return command(word.substr(1));
  const std::vector<checker::TransitionRef> offered = stepper_->offered(state_);
  const std::vector<std::size_t> numbers = choicesNamed(*stepper_, offered, word);
  if (numbers.empty()) return command(word);
  if (numbers.size() > 1) {
    return mistake(fmt::format("several transitions are on '{}'; choose {}", word,
                               fmt::join(numbers, " or ")));
  }
  take(offered[numbers[0] - 1]);
  return situation();
}

Simulation::Reply Simulation::command(std::string_view word) {
  if (word == "quit" || word == "q") return {Reply::Kind::Quit};
  if (word == "help" || word == "h" || word == "?")
    return {Reply::Kind::Answer, std::string(kHelp)};
  if (word == "trace" || word == "t") return {Reply::Kind::Answer, describeWalk()};
  if (word == "random" || word == "r") {
    if (!stepAtRandom()) return mistake("no transition leaves this state; try back or restart");
  } else if (word == "back" || word == "b") {
    if (taken_.empty()) return mistake("there is no step to undo");
    rewind(taken_.size() - 1);
  } else if (word == "restart") {
    rewind(0);
  } else {
    return mistake(fmt::format("'{}' is not offered in {}, and is no command; try help", word,
                               checker::printBriefly(stepper_->model(), stepper_->root(), state_)));
  }
  return situation();
}

Simulation::Reply Simulation::situation() const {
  return {Reply::Kind::Answer, describeStep() + timing(false) + describeChoices()};
}

std::string Simulation::describeStep() const {
  const ir::Model& model = stepper_->model();
  std::string text = fmt::format("step {}: {}", taken_.size() + 1,
                                 checker::printBriefly(model, stepper_->root(), state_));
  const std::vector<ir::PropId> props = stepper_->props(state_);
  if (!props.empty()) text += " " + printProps(model, props);
  if (!taken_.empty()) text += printClauses(*stepper_, taken_.back());
  return terminalLine(text);
}

std::string Simulation::describeChoices() const {
  std::string text;
  std::size_t number = 0;
  for (const checker::TransitionRef& via : stepper_->offered(state_)) {
    const checker::State target = stepper_->target(state_, via);
    text += terminalLine(fmt::format(
        "  {}) {}{}", ++number, checker::printBriefly(stepper_->model(), stepper_->root(), target),
        printClauses(*stepper_, via)));
  }
  if (number > 0) return text;
  return stepper_->isDeadlock(state_) ? "deadlock: no transition leaves this state\n"
                                      : "the run ends here, as intended\n";
}

std::string Simulation::describeWalk() const {
  Simulation replay(*stepper_, 0);
  std::string text = replay.describeStep();
  for (const checker::TransitionRef& via : taken_) {
    replay.take(via);
    text += replay.describeStep();
  }
  return text + describeTiming();
}

std::string Simulation::timing(bool tellIfFeasible) const {
  if (stepper_->model().clocks.empty()) return {};
  checker::Schedule schedule{checker::Feasibility::Unknown};
  if (taken_.size() < checker::kMaxTimedSteps) {
    std::vector<checker::State> walk{stepper_->initial()};
    std::vector<checker::TimedStep> fixed(1);
    for (const checker::TransitionRef& via : taken_) {
      walk.push_back(stepper_->target(walk.back(), via));
      fixed.push_back({via});
    }
    checker::Budget budget;
    schedule = scheduleWalk(*stepper_, walk, fixed, budget);
  }
  if (schedule.feasibility == checker::Feasibility::Infeasible) {
    return terminalLine("this walk cannot be timed: " +
                        checker::describeConflicts(stepper_->model(), schedule.conflicts));
  }
  if (!tellIfFeasible || schedule.feasibility == checker::Feasibility::Untimed) return {};
  if (schedule.feasibility == checker::Feasibility::Unknown) {
    return "this walk is too long or too hard to time\n";
  }
  return "this walk can be timed: the last step is at time " + schedule.steps.back().time + "\n";
}

}  // namespace gradus::exports
