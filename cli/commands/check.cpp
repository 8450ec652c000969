#include <CLI/CLI.hpp>
#include <algorithm>
#include <memory>

#include "check_run.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "watch.hpp"

namespace gradus::cli {
namespace {

constexpr const char* kCheckFooter = R"(Exit status:
  0  every spec holds, or there is none
  1  a spec fails, or there is a warning under --deny-warnings
  2  the input or the call is wrong
  3  no spec fails, but a budget ran out on one

Examples:
  gradus check model.shsm                            every spec, and how each fails
  gradus check --spec safe --traces 10 model.shsm    ten counterexamples to one spec
  gradus check --watch models/                       again on every save
  gradus check --format html -o report.html models/  a page to step through
  gradus check --format sarif --deny-warnings .      for a build server)";

void refuseBadCombinations(const CheckRequest& request) {
  if (request.watch && std::count(request.paths.begin(), request.paths.end(), "-") > 0) {
    throw CLI::ValidationError("--watch", "standard input cannot be watched");
  }
  if (const std::string reason = whyNotWrite(request.output, request.paths); !reason.empty()) {
    throw CLI::ValidationError(reason);
  }
}

/// The formats for people hold a trace's steps in memory; JSON writes them as it goes.
void limitListedSteps(CheckRequest& request) {
  constexpr std::size_t kMostStepsForPeople = 10'000;
  request.report.listingTime = request.check.limits.time;
  if (request.format == report::Format::Json || request.report.maxSteps <= kMostStepsForPeople) {
    return;
  }
  request.report.maxSteps = kMostStepsForPeople;
  printNote("only --format json lists more than 10,000 steps of a trace");
}

[[noreturn]] void keepChecking(const CheckRequest& request) {
  watch(request.paths, [&](const compiler::SourceProvider& sources, const std::stop_token& stop) {
    if (stdoutIsTerminal()) print("\x1b[H\x1b[2J");
    runCheck(request, sources, stop);
    if (!stop.stop_requested()) printToStderr("Watching for changes; Ctrl-C ends.\n");
  });
}

}  // namespace

void addCheck(CLI::App& program, Status& status) {
  constexpr std::size_t kMostTraces = 1'000'000;
  constexpr std::size_t kMostSteps = 1'000'000'000'000'000'000;
  const auto request = std::make_shared<CheckRequest>();
  CLI::App& command = *program.add_subcommand("check", "Decide specs, and show how they fail");
  command.footer(kCheckFooter);
  command.add_option("FILE", request->paths, "Models, folders of models, or - for standard input")
      ->option_text(" ")
      ->required();
  command.add_option("--spec", request->specs, "Check only this spec; may be repeated")
      ->option_text("NAME")
      ->allow_extra_args(false);
  addConstOption(command, request->constants);
  addCountOption(command, "--traces", request->check.traces, kMostTraces,
                 "Traces for each spec (default: its grade plus one, from 3 to 100)");
  addCountOption(command, "--max-steps", request->report.maxSteps, kMostSteps,
                 "Steps listed for each trace (default: 40; sarif, html 100; json 1000)");
  command.add_flag_callback(
      "--witnesses", [request] { request->report.traces = report::TracesShown::All; },
      "In text, also show the traces of specs that hold");
  command
      .add_option_function<std::string>(
          "--format",
          [request](const std::string& name) {
            const std::optional<report::Format> format = report::formatNamed(name);
            if (!format) {
              throw CLI::ValidationError("--format",
                                         "'" + name + "' is not text, json, sarif, junit or html");
            }
            request->format = *format;
          },
          "The form of the report (default: text)")
      ->type_name("{text,json,sarif,junit,html}");
  command.add_option("-o,--output", request->output, "Write the report to this file")
      ->type_name("FILE");
  command.add_flag("--deny-warnings", request->report.denyWarnings, "Fail if there is a warning");
  command.add_flag_callback(
      "--no-vacuity", [request] { request->check.vacuity = false; },
      "Do not look for specs that hold vacuously");
  addLimitOptions(command, request->check.limits);
  command.add_flag("--watch", request->watch, "Check again whenever a file changes");
  command.add_flag("--timings", request->timings, "Write each phase's time to standard error");
  command.callback([request, &status] {
    if (request->output == "-") request->output.clear();
    if (request->check.traces) request->report.listedTraces = *request->check.traces;
    refuseBadCombinations(*request);
    limitListedSteps(*request);
    if (request->watch) keepChecking(*request);
    status = runCheck(*request, compiler::DiskProvider());
  });
}

void reportBadCheckCall(const std::vector<std::string>& words, const std::string& message) {
  for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
    if (words[i] == "--format=json" ||
        (i > 0 && words[i - 1] == "--format" && words[i] == "json")) {
      return reportBadCall(message);
    }
  }
}

}  // namespace gradus::cli
