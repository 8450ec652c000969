#include "gradus/testing/simulation.hpp"

#include <fmt/format.h>

#include "gradus/clocks/timing.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::simulation {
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

std::string clausesAfterState(const checker::System& system, const checker::Move& move) {
  const std::string clauses = checker::printClauses(system, move);
  return clauses.empty() ? "" : "  " + clauses;
}

Simulation::Reply mistake(const std::string& message) {
  return {Simulation::Reply::Kind::Mistake, report::escapeControls(message)};
}

/// The numbers of the offered transitions that the word names, by number or else by event.
std::vector<std::size_t> choicesNamed(const checker::System& system,
                                      const std::vector<checker::Move>& offered,
                                      std::string_view word) {
  std::vector<std::size_t> numbers;
  for (std::size_t number = 1; number <= offered.size(); ++number) {
    if (word == std::to_string(number)) return {number};
    const checker::EventId event = offered[number - 1].input;
    if (event == ir::kNone) continue;
    const std::string& name = system.program().nameOf(event);
    if (word == name || word == ir::printName(name)) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace

Simulation::Simulation(checker::System system, std::uint64_t seed)
    : system_(std::move(system)), random_(seed), initial_(system_.initial()) {}

bool Simulation::stepAtRandom() {
  const std::vector<checker::Move> offered = system_.moves(state());
  // The standard fixes what the engine gives, but not what its distributions do with that.
  if (!offered.empty()) taken_.push_back(offered[random_() % offered.size()]);
  return !offered.empty();
}

Simulation::Reply Simulation::respond(std::string_view line) {
  const std::string_view word = ir::trimmed(line, " \t\r\n");
  if (word.empty()) return command("random");
  if (word[0] == ':') return command(word.substr(1));
  const std::vector<checker::Move> offered = system_.moves(state());
  const std::vector<std::size_t> numbers = choicesNamed(system_, offered, word);
  if (numbers.empty()) return command(word);
  if (numbers.size() > 1) {
    return mistake(fmt::format("several transitions are on '{}'; choose {}", word,
                               fmt::join(numbers, " or ")));
  }
  taken_.push_back(offered[numbers[0] - 1]);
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
    taken_.pop_back();
  } else if (word == "restart") {
    taken_.clear();
  } else {
    return mistake(fmt::format("'{}' is not offered in {}, and is no command; try help", word,
                               checker::printBriefly(system_, state())));
  }
  return situation();
}

Simulation::Reply Simulation::situation() const {
  return {Reply::Kind::Answer, describeStep() + timing(false) + describeChoices()};
}

std::string Simulation::describeStep() const {
  const ir::Model& model = system_.model();
  std::string text =
      fmt::format("step {}: {}", taken_.size() + 1, checker::printBriefly(system_, state()));
  const std::vector<ir::PropId> props = system_.props(state());
  if (!props.empty()) text += " " + checker::printProps(model, props);
  if (!taken_.empty()) text += clausesAfterState(system_, taken_.back());
  return terminalLine(text);
}

std::string Simulation::describeChoices() const {
  std::string text;
  std::size_t number = 0;
  for (const checker::Move& move : system_.moves(state())) {
    text += terminalLine(fmt::format("  {}) {}{}", ++number,
                                     checker::printBriefly(system_, move.target),
                                     clausesAfterState(system_, move)));
  }
  if (number > 0) return text;
  return system_.isDeadlock(state()) ? "deadlock: no transition leaves this state\n"
                                     : "the run ends here, as intended\n";
}

std::string Simulation::describeWalk() const {
  Simulation replay(system_, 0);
  std::string text = replay.describeStep();
  for (const checker::Move& move : taken_) {
    replay.taken_.push_back(move);
    text += replay.describeStep();
  }
  return text + describeTiming();
}

std::string Simulation::timing(bool tellIfFeasible) const {
  if (!system_.program().isTimed()) return {};
  checker::Schedule schedule{checker::Feasibility::Unknown};
  if (taken_.size() < checker::kMaxTimedSteps) {
    std::vector<checker::State> walk{system_.initial()};
    std::vector<checker::Step> fixed{{initial_}};
    for (const checker::Move& move : taken_) {
      walk.push_back(move.target);
      fixed.push_back({move.target, move});
    }
    checker::Budget budget;
    schedule = scheduleWalk(system_, walk, fixed, budget);
  }
  if (schedule.feasibility == checker::Feasibility::Infeasible) {
    return terminalLine("this walk cannot be timed: " +
                        checker::describeConflicts(system_.program(), schedule.conflicts));
  }
  if (!tellIfFeasible || schedule.feasibility == checker::Feasibility::Untimed) return {};
  if (schedule.feasibility == checker::Feasibility::Unknown) {
    return "this walk is too long or too hard to time\n";
  }
  return "this walk can be timed: the last step is at time " + schedule.steps.back().time->str() +
         "\n";
}

}  // namespace gradus::simulation
