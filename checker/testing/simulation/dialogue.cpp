#include "gradus/testing/dialogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::simulation {
namespace {

using Reply = Dialogue::Reply;

std::string helpFor(const Simulator& simulator) {
  constexpr std::string_view kOnTime =
      "  wait TIME, w     let time pass; without a TIME, until one more transition is possible\n"
      "A transition that is not yet possible is taken as soon as it is.\n";
  return fmt::format(
      "  NUMBER or EVENT  take that transition\n"
      "  random, r        take one at random, as an empty line does\n"
      "  back, b          undo the last step{}\n"
      "  restart          return to the initial state\n"
      "  trace, t         show the walk so far{}\n"
      "{}"
      "  quit, q          leave\n"
      "{}An offered event wins over a command of its name; ':back' is always the command.\n",
      simulator.isTimed() ? " or wait" : "",
      simulator.isTimed() ? "" : ", and whether it can be timed",
      simulator.system().program().hasVariables()
          ? "  values, v        show all variables and channels\n"
          : "",
      simulator.isTimed() ? kOnTime : "");
}

std::string terminalLine(const std::string& text) { return report::escapeControls(text) + "\n"; }

/// A further part of a line, unless it is empty.
std::string column(const std::string& text) { return text.empty() ? "" : "  " + text; }

Reply mistake(const std::string& message) {
  return {Reply::Kind::Mistake, report::escapeControls(message)};
}

bool namesInput(const Simulator& simulator, std::string_view word, const checker::Move& move) {
  const checker::Program& program = simulator.system().program();
  return move.input != ir::kNone && (ir::sameName(word, program.nameOf(move.input)) ||
                                     ir::sameName(word, program.print(move.input)));
}

/// The choices that a word names, by number or else by event.
std::vector<std::size_t> choicesNamed(const Simulator& simulator, std::string_view word) {
  std::vector<std::size_t> named;
  for (std::size_t index = 0; index < simulator.choices().size(); ++index) {
    if (word == std::to_string(index + 1)) return {index};
    if (namesInput(simulator, word, simulator.choices()[index].move)) named.push_back(index);
  }
  return named;
}

std::string describeValues(const Simulator& simulator) {
  const checker::System& system = simulator.system();
  std::string text;
  for (const checker::Binding& binding : system.values(simulator.state())) {
    text += terminalLine(
        fmt::format("  {} = {}", binding.name, checker::printContents(system.model(), binding)));
  }
  return text.empty() ? "no machine that is active has a variable\n" : text;
}

std::string describeLastStep(const Simulator& simulator) {
  const checker::System& system = simulator.system();
  const checker::Step& step = simulator.last();
  std::string text =
      fmt::format("step {}: {}", simulator.length(), checker::printBriefly(system, step.state));
  const std::vector<ir::PropId> props = system.props(step.state);
  if (!props.empty()) text += " " + checker::printProps(system.model(), props);
  if (step.move) text += column(checker::printClauses(system, *step.move, checker::Detail::Brief));
  if (!step.move && !system.initialOutputs().empty()) {
    text += column("emit " + checker::printEvents(system.program(), system.initialOutputs()));
  }
  const std::string changes = checker::printChanges(
      system.model(),
      step.move ? system.values(simulator.before()) : std::vector<checker::Binding>(),
      system.values(step.state));
  if (!changes.empty()) text += column("[" + changes + "]");
  if (step.move && step.time) text += fmt::format("  (at {})", step.time->str());
  return terminalLine(text);
}

/// "time 3: total = 3, Try1.t = 0.5; it cannot pass 5"
std::string describeClocks(const Simulator& simulator) {
  const checker::System& system = simulator.system();
  std::string text = "  time " + simulator.now().str();
  const char* separator = ": ";
  for (const ClockReading& clock : simulator.clocks()) {
    text +=
        fmt::format("{}{}{} = {}", std::exchange(separator, ", "),
                    clock.place.empty() ? "" : checker::printBriefly(system, clock.place) + ".",
                    ir::printName(system.model().clocks[clock.definition].name), clock.value.str());
  }
  if (const auto& longest = simulator.longestWait()) {
    text += "; a step is due by " + (simulator.now() + *longest).str();
  }
  if (!simulator.isExact()) {
    text += fmt::format("; only {} clocks at a time are held to their guards",
                        checker::Zone::kMaxClocks);
  }
  return terminalLine(text);
}

}  // namespace

Dialogue::Dialogue(checker::System system, std::uint64_t seed)
    : simulator_(std::move(system)), random_(seed) {}

std::vector<std::size_t> Dialogue::possibleChoices() const {
  std::vector<std::size_t> possible;
  for (std::size_t index = 0; index < simulator_.choices().size(); ++index) {
    if (simulator_.choices()[index].delay) possible.push_back(index);
  }
  return possible;
}

bool Dialogue::stepAtRandom() {
  const std::vector<std::size_t> possible = possibleChoices();
  // The standard fixes what the engine gives, but not what its distributions do with that.
  return !possible.empty() && simulator_.take(possible[random_() % possible.size()]);
}

Reply Dialogue::respond(std::string_view line) {
  const std::string_view word = ir::trimmed(line, " \t\r\n");
  if (word.empty()) return command("random");
  if (word[0] == ':') return command(word.substr(1));
  std::vector<std::size_t> named = choicesNamed(simulator_, word);
  if (!named.empty()) return choose(word, std::move(named));
  for (const checker::FaultyMove& faulty : simulator_.faults()) {
    if (namesInput(simulator_, word, faulty.move)) {
      return mistake(fmt::format("'{}' goes out of range: {}", word,
                                 describeFault(simulator_.system(), faulty.fault)));
    }
  }
  return command(word);
}

Reply Dialogue::choose(std::string_view word, std::vector<std::size_t> choices) {
  // Of several on one event, the clocks may leave one: the first to be possible.
  const auto delayOf = [this](std::size_t index) { return simulator_.choices()[index].delay; };
  std::erase_if(choices, [&](std::size_t index) { return !delayOf(index); });
  if (choices.empty()) {
    return mistake(fmt::format("the clocks do not allow '{}' at time {} or later; try back", word,
                               simulator_.now().str()));
  }
  std::optional<checker::Time> least = delayOf(choices[0]);
  for (const std::size_t index : choices) least = std::min(least, delayOf(index));
  std::erase_if(choices, [&](std::size_t index) { return delayOf(index) != least; });
  if (choices.size() > 1) {
    for (std::size_t& index : choices) ++index;
    return mistake(fmt::format("several transitions are on '{}'; choose {}", word,
                               fmt::join(choices, " or ")));
  }
  simulator_.take(choices[0]);
  return situation();
}

Reply Dialogue::command(std::string_view word) {
  if (word == "quit" || word == "q") return {Reply::Kind::Quit};
  if (word == "help" || word == "h" || word == "?")
    return {Reply::Kind::Answer, helpFor(simulator_)};
  if (word == "trace" || word == "t") {
    Reply reply;
    simulator_.forEachStep([&reply](const Simulator& at) { reply.text += describeLastStep(at); });
    return reply;
  }
  if ((word == "values" || word == "v") && simulator_.system().program().hasVariables()) {
    return {Reply::Kind::Answer, describeValues(simulator_)};
  }
  const std::string_view first = word.substr(0, word.find_first_of(" \t"));
  if (simulator_.isTimed() && (first == "wait" || first == "w")) {
    return wait(ir::trimmed(word.substr(first.size()), " \t"));
  }
  if (word == "random" || word == "r") {
    if (!stepAtRandom()) return mistake("no transition leaves this state; try back or restart");
  } else if (word == "back" || word == "b") {
    if (!simulator_.back()) return mistake("there is no step to undo");
  } else if (word == "restart") {
    simulator_.restart();
  } else {
    return mistake(fmt::format("'{}' is not offered in {}, and is no command; try help", word,
                               checker::printBriefly(simulator_.system(), simulator_.state())));
  }
  return situation();
}

Reply Dialogue::wait(std::string_view amount) {
  std::optional<checker::Time> delay = checker::Time::parse(amount);
  if (amount.empty()) {
    for (const Choice& choice : simulator_.choices()) {
      if (choice.delay && !choice.isPossibleNow() && (!delay || choice.delay < delay))
        delay = choice.delay;
    }
    if (!delay)
      return mistake("waiting makes no other transition possible; say how long, as in 'wait 2.5'");
  }
  if (!delay) return mistake(fmt::format("'{}' is not a time such as 2.5", amount));
  if (!simulator_.wait(*delay)) {
    const checker::Time longest = simulator_.longestWait().value_or(checker::Time());
    return mistake(fmt::format("a step is due by time {}, so the longest wait is {}",
                               (simulator_.now() + longest).str(), longest.str()));
  }
  return {Reply::Kind::Answer, describeChoices()};
}

Reply Dialogue::situation() const {
  return {Reply::Kind::Answer, describeStep() + describeChoices()};
}

std::string Dialogue::describeStep() const { return describeLastStep(simulator_); }

std::string Dialogue::describeChoices() const {
  const checker::System& system = simulator_.system();
  if (simulator_.choices().empty() && simulator_.faults().empty()) {
    return system.isDeadlock(simulator_.state()) ? "deadlock: no transition leaves this state\n"
                                                 : "the run ends here, as intended\n";
  }
  std::string text = simulator_.isTimed() ? describeClocks(simulator_) : "";
  std::size_t number = 0;
  for (const Choice& choice : simulator_.choices()) {
    const std::string when = describeWhen(simulator_, choice);
    text += terminalLine(fmt::format(
        "  {}) {}{}{}", ++number, checker::printMovers(system, {choice.move.target, choice.move}),
        column(checker::printClauses(system, choice.move)),
        when.empty() ? "" : "  (" + when + ")"));
  }
  for (const checker::FaultyMove& faulty : simulator_.faults()) {
    text += terminalLine(
        fmt::format("  {} goes out of range: {}",
                    checker::printTransition(system.program(), *faulty.move.firings[0].transition),
                    describeFault(system, faulty.fault)));
  }
  if (!possibleChoices().empty() || !simulator_.faults().empty()) return text;
  return text + (system.mayStop(simulator_.state())
                     ? "the run ends here, as intended\n"
                     : "deadlock: the clocks allow no transition, now or later\n");
}

}  // namespace gradus::simulation
