#include "gradus/checker/replay.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <memory>
#include <utility>

#include "commands.hpp"
#include "gradus/compiler/encoding.hpp"
#include "gradus/compiler/source_provider.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

struct ReplayCall {
  std::string model;
  std::string file;
  std::string root;
  Constants constants;
  std::string format = "text";
  replay::Options options;
};

Status statusOfReplay(replay::Verdict verdict) {
  if (verdict == replay::Verdict::Allowed) return Status::Ok;
  if (verdict == replay::Verdict::Rejected) return Status::Failed;
  return verdict == replay::Verdict::Unknown ? Status::Unknown : Status::BadInput;
}

/// `guess` says why, if its encoding had to be guessed.
std::optional<ir::SourceFile> readReplayFile(const std::string& path, std::string& guess) {
  compiler::ReadResult read = compiler::DiskProvider().read(path);
  compiler::Decoded decoded = read.bytes ? compiler::decode(std::move(*read.bytes))
                                         : compiler::Decoded{.problem = read.problem};
  const std::string name = compiler::displayPath(path);
  guess = std::move(decoded.guess);
  if (decoded.text) return ir::SourceFile(name, std::move(*decoded.text));
  printError(fmt::format("cannot read {}: {}", name, decoded.problem));
  return std::nullopt;
}

Status runReplay(ReplayCall& call) {
  if (call.model == "-" && call.file == "-") {
    printError("only one of MODEL and FILE can be standard input");
    return Status::BadInput;
  }
  const std::shared_ptr<const checker::Program> program = loadModel(call.model, call.constants);
  if (!program) return Status::BadInput;
  if (!call.root.empty()) {
    call.options.root = chooseRoot(*program, call.root);
    if (!call.options.root) return Status::BadInput;
  }
  std::string guess;
  const std::optional<ir::SourceFile> file = readReplayFile(call.file, guess);
  if (!file) return Status::BadInput;

  const replay::Result result = replay::replay(program, *file, call.options);
  if (call.format == "json") {
    print(replay::renderJson(*file, result));
  } else if (result.verdict == replay::Verdict::Invalid) {
    printToStderr(replay::renderText(*file, result));
  } else {
    print(replay::renderText(*file, result));
  }
  const bool allMatched = result.verdict == replay::Verdict::Allowed && result.ignored == 0;
  if (!guess.empty() && !allMatched) printNote(fmt::format("in {}, {}", file->path(), guess));
  return statusOfReplay(result.verdict);
}

void addTimeOption(CLI::App& command, const std::string& name, checker::Time& time,
                   const std::string& help) {
  const auto read = [name, &time](const std::string& text) {
    const std::optional<checker::Time> value = checker::Time::parse(text);
    if (!value) throw CLI::ValidationError(name, "'" + text + "' is not a time such as 2.5");
    time = *value;
  };
  command.add_option_function<std::string>(name, read, help)->type_name("TIME");
}

}  // namespace

void addReplay(CLI::App& program, Status& status) {
  const auto call = std::make_shared<ReplayCall>();
  CLI::App& command =
      *program.add_subcommand("replay", "Hold a saved suite or a timed event log against a model");
  command.add_option("MODEL", call->model, "The model")->required()->type_name("");
  command.add_option("FILE", call->file, "A suite in JSON, or a log; - is standard input")
      ->required()
      ->type_name("");
  addConstOption(command, call->constants);
  command.add_option("--root", call->root, "The machine to start in")->type_name("MACHINE");
  command.add_option("--format", call->format, "How to report (default: text)")
      ->transform(CLI::IsMember({"text", "json"}))
      ->type_name("");
  addTimeOption(command, "--start", call->options.start,
                "The log's time of the initial state (default: 0)");
  addTimeOption(command, "--tolerance", call->options.tolerance,
                "How far a time in the log may be from the true one (default: 0)");
  command.add_flag("--all-outputs", call->options.allOutputs,
                   "Require even the outputs that are nowhere in the log");
  command.add_flag("--ignore-unknown", call->options.ignoreUnknown,
                   "Pass over the log's events that the model does not name");
  addLimitOptions(command, call->options.limits);
  command.get_option("--timeout")->description("Give up after this long (default: never)");
  command.remove_option(command.get_option("--memory"));
  command.footer(
      "A log has one 'TIME EVENT' a line, as in '2.5 ack'.\n"
      "Exit status: 0 allowed, 1 a step is not allowed, 2 bad input, 3 a limit was reached.");
  command.callback([call, &status] { status = runReplay(*call); });
}

}  // namespace gradus::cli
