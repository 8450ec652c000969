#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <random>

#include "commands.hpp"
#include "gradus/checker/simulation.hpp"
#include "gradus/system/system.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

constexpr std::size_t kDefaultWalk = 20;

struct SimulateOptions {
  std::string file;
  std::string root;
  Constants constants;
  std::optional<std::uint32_t> seed;
  std::optional<std::size_t> steps;
};

/// It stops where a step could go out of range, since that is an error in the model.
Status walkAtRandom(simulation::Dialogue& dialogue, std::size_t steps) {
  const auto hasFault = [&dialogue] { return !dialogue.simulator().faults().empty(); };
  print(dialogue.describeStep());
  for (std::size_t step = 1; step < steps && !hasFault() && dialogue.stepAtRandom(); ++step) {
    print(dialogue.describeStep());
  }
  print(hasFault() || dialogue.possibleChoices().empty() ? dialogue.describeChoices()
                                                         : "the run goes on; --steps shows more\n");
  return hasFault() ? Status::BadInput : Status::Ok;
}

/// At a terminal a mistake costs nothing. In a script it ends the walk, as the rest would go
/// astray.
Status walkByChoice(simulation::Dialogue& dialogue) {
  using Kind = simulation::Dialogue::Reply::Kind;
  const bool terminal = system::isTerminal(system::kStandardInput);
  if (terminal) printToStderr("Type a number or an event, Enter for any, back, help or quit.\n");
  print(dialogue.describeStep() + dialogue.describeChoices());
  std::string line;
  for (std::size_t number = 1;; ++number) {
    if (terminal) printToStderr("> ");
    if (!std::getline(std::cin, line)) break;
    const simulation::Dialogue::Reply reply = dialogue.respond(line);
    if (reply.kind == Kind::Quit) return Status::Ok;
    if (reply.kind == Kind::Answer) {
      print(reply.text);
    } else if (terminal) {
      printError(reply.text);
    } else {
      printError(fmt::format("line {} of standard input: {}", number, reply.text));
      return Status::BadInput;
    }
  }
  if (terminal) printToStderr("\n");
  return Status::Ok;
}

Status runSimulate(const SimulateOptions& options) {
  const bool atRandom = options.seed || options.steps;
  if (!atRandom && options.file == "-") {
    printError(
        "standard input cannot hold both the model and the choices; name a file or a --seed");
    return Status::BadInput;
  }
  const std::shared_ptr<const checker::Program> program =
      loadModel(options.file, options.constants);
  const auto root = program ? chooseRoot(*program, options.root) : std::nullopt;
  if (!root) return Status::BadInput;
  const checker::System system(program, *root);
  const std::uint32_t seed = options.seed ? *options.seed : std::random_device()();
  simulation::Dialogue dialogue(system, seed);
  if (!atRandom) return walkByChoice(dialogue);
  if (!options.seed) printNote(fmt::format("--seed {} repeats this walk", seed));
  return walkAtRandom(dialogue, options.steps.value_or(kDefaultWalk));
}

}  // namespace

void addSimulate(CLI::App& program, Status& status) {
  constexpr std::size_t kLongestWalk = 10000000;
  const auto options = std::make_shared<SimulateOptions>();
  CLI::App& command =
      *program.add_subcommand("simulate", "Step through a model, by choice or at random");
  command.add_option("file", options->file, "The model")->required()->type_name("FILE");
  addConstOption(command, options->constants);
  command.add_option("--root", options->root, "The machine to run (default: the top one)")
      ->type_name("MACHINE");
  command.add_option("--seed", options->seed, "Walk at random; the same seed gives the same walk")
      ->type_name("N")
      ->check(CLI::Range(0U, UINT32_MAX).description(""));
  command.add_option("--steps", options->steps, "Walk at random for this many steps (default: 20)")
      ->type_name("N")
      ->check(CLI::Range(std::size_t{1}, kLongestWalk).description(""));
  command.footer(
      "Without --seed or --steps it reads choices from standard input; type help there.");
  command.callback([options, &status] { status = runSimulate(*options); });
}

}  // namespace gradus::cli
