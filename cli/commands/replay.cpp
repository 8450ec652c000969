#include "gradus/checker/replay.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <memory>
#include <utility>

#include "commands.hpp"
#include "gradus/checker/reports.hpp"
#include "gradus/compiler/source_provider.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "text_stream.hpp"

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
  const std::string name = compiler::displayPath(call.file);
  TextStream file(call.file);
  const replay::Result result = replay::replay(program, file, call.options);
  if (!file.problem().empty()) {
    printError(fmt::format("cannot read {}: {}", name, file.problem()));
    return Status::BadInput;
  }
  if (call.format == "json") {
    print(replay::renderJson(name, result));
  } else if (result.verdict == replay::Verdict::Invalid) {
    printToStderr(replay::renderText(name, result));
  } else {
    print(replay::renderText(name, result));
  }
  const bool allMatched = result.verdict == replay::Verdict::Allowed && result.ignored == 0;
  if (!file.guess().empty() && !allMatched) printNote(fmt::format("in {}, {}", name, file.guess()));
  for (const std::string& note : result.notes) printNote(report::escapeControls(note));
  return statusOfReplay(result.verdict);
}

/// Adds an option whose text `parse` reads into `value`. `expected` says what it takes.
template <class Value, class Parse>
CLI::Option* addParsedOption(CLI::App& command, const std::string& name, Value& value, Parse parse,
                             const std::string& expected, const std::string& help) {
  const auto read = [name, &value, parse, expected](const std::string& text) {
    const auto parsed = parse(text);
    if (!parsed) throw CLI::ValidationError(name, "'" + text + "' is not " + expected);
    value = *parsed;
  };
  return command.add_option_function<std::string>(name, read, help);
}

void addTimeOptions(CLI::App& command, replay::Options& options) {
  addParsedOption(command, "--start", options.start, replay::parseLogTime,
                  "a time such as 2.5 or 2026-12-23T05:00:00Z",
                  "The log's time of the initial state (default: 0, or the first date)")
      ->type_name("TIME");
  addParsedOption(command, "--tolerance", options.tolerance, checker::Time::parse,
                  "a time such as 2.5",
                  "How far a time may be from the true one, in the log's unit (default: 0)")
      ->type_name("TIME");
  const std::string units(replay::kUnitNames);
  addParsedOption(command, "--model-unit", options.modelUnit, replay::unitNamed, "one of " + units,
                  "The unit of the model's times: " + units)
      ->type_name("UNIT");
  addParsedOption(command, "--log-unit", options.logUnit, replay::unitNamed, "one of " + units,
                  "The unit of the log's times, unless a heading such as time_ms names it")
      ->type_name("UNIT");
}

void addColumnOptions(CLI::App& command, replay::ColumnNames& columns) {
  const auto add = [&command](const std::string& option, std::optional<std::string>& column,
                              const std::string& help) {
    return command
        .add_option_function<std::string>(
            option, [&column](const std::string& name) { column = name; }, help)
        ->type_name("COLUMN");
  };
  const auto isNamed = [](const std::string& name) -> std::string {
    return name.empty() ? "it needs the name of a column" : "";
  };
  add("--session", columns.session, "Follow the runs that this column tells apart")->check(isNamed);
  add("--time-column", columns.time, "The column or JSON key of the times")->check(isNamed);
  add("--event-column", columns.event, "That of the events; '' for none");
  add("--outputs-column", columns.outputs, "That of the outputs; '' for none");
  add("--state-column", columns.state, "That of the states; '' for none");
  add("--values-column", columns.values, "That of the variables' values; '' for none");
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
  addTimeOptions(command, call->options);
  addColumnOptions(command, call->options.columns);
  command.add_flag("--start-anywhere", call->options.startAnywhere,
                   "Let the log begin in any state that the model can reach");
  command.add_flag("--all-outputs", call->options.allOutputs,
                   "Require even the outputs that are nowhere in the log");
  command.add_flag("--ignore-unknown", call->options.ignoreUnknown,
                   "Pass over the log's events that the model does not name");
  addLimitOptions(command, call->options.limits);
  command.get_option("--timeout")->description("Give up after this long (default: never)");
  command.get_option("--memory")
      ->description("Give up when the sessions need more memory (default: 4096)");
  command.footer(
      "A log has one 'TIME EVENT' a line, as in '2.5 ack', or is CSV or JSON Lines.\n"
      "Exit status: 0 allowed, 1 a step is not allowed, 2 bad input, 3 a limit was reached.");
  command.callback([call, &status] { status = runReplay(*call); });
}

}  // namespace gradus::cli
