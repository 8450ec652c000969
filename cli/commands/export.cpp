#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "commands.hpp"
#include "files.hpp"
#include "gradus/checker/exports.hpp"
#include "gradus/checker/reports.hpp"
#include "gradus/checker/verdicts.hpp"
#include "gradus/ir/print.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

constexpr std::size_t kDefaultSequenceSteps = 100;

struct ExportOptions {
  std::string file;
  std::string format = "dot";
  std::string output;
  std::string root;
  Constants constants;
  std::optional<std::string> spec;
  std::optional<std::size_t> trace;
  bool flat = false;
  std::size_t maxStates = 1000;
  std::optional<std::size_t> maxSteps;
  checker::Limits limits;
};

Status refuseExport(const std::string& message, Status status = Status::BadInput) {
  printError(report::escapeControls(message));
  return status;
}

Status deliverExport(const ExportOptions& options, std::string text) {
  return writeOutput(options.output, std::move(text)) ? Status::Ok : Status::BadInput;
}

Status refuseOutOfRange(const checker::RangeError& error) {
  const checker::Story way(error);
  printDiagnostics(way.system().model(), {error.diagnostic});
  printToStderr(report::printWay(way, {.colour = stderrHasColour()}));
  return Status::BadInput;
}

Status exportSmv(const ExportOptions& options, const checker::System& system,
                 const ir::Spec* only) {
  const ir::Model& model = system.model();
  std::vector<std::size_t> specs;
  for (std::size_t index = 0; index < model.specs.size(); ++index) {
    if (only == nullptr || only == &model.specs[index]) specs.push_back(index);
  }
  exports::SmvExport smv = exports::toSmv(system, specs);
  if (!smv.refusal.empty())
    return refuseExport("this model cannot be written in SMV: " + smv.refusal);
  for (const exports::OmittedSpec& omitted : smv.omitted) {
    const std::string message = fmt::format(
        "spec {} is left out: {}", ir::printName(model.specs[omitted.spec].name), omitted.reason);
    if (only != nullptr) return refuseExport(message);
    printNote(message);
  }
  return deliverExport(options, std::move(smv.text));
}

Status exportStatechart(const ExportOptions& options, const checker::System& system) {
  std::optional<exports::Statechart> chart = exports::toStatechart(system);
  if (!chart) {
    return refuseExport(
        fmt::format("with each box written out, {} has over {} states and transitions; "
                    "--format mermaid draws each machine once",
                    system.program().printInstance(system.root()),
                    checker::Natural(exports::kMaxStatechartSize).readable()));
  }
  for (const std::string& note : chart->notes) printNote(report::escapeControls(note));
  return deliverExport(options, std::move(chart->text));
}

Status checkFlatSize(const ExportOptions& options, const checker::System& system,
                     checker::Checker& checker) {
  const std::string name = system.program().printInstance(system.root());
  const std::optional<checker::Natural> states = checker.stateCount(system.root(), options.limits);
  if (const auto error = checker.rangeError(system, options.limits))
    return refuseOutOfRange(*error);
  if (!states) {
    return refuseExport("the budget ran out while counting the states of " + name, Status::Unknown);
  }
  if (*states <= options.maxStates) return Status::Ok;
  return refuseExport(
      fmt::format("{} flattens to {}, and --max-states is {}; leave out --flat to "
                  "draw the hierarchy",
                  name, checker::countOf(*states, "state"), options.maxStates));
}

Status exportPicture(const ExportOptions& options, const checker::System& system,
                     const ir::Spec* spec) {
  const ir::Model& model = system.model();
  checker::Checker checker(system.sharedProgram());
  if (options.flat) {
    const Status size = checkFlatSize(options, system, checker);
    if (size != Status::Ok) return size;
  }
  checker::SpecResult result;
  std::optional<exports::ChosenTrace> chosen;
  if (spec != nullptr) {
    const std::size_t number = options.trace.value_or(1);
    // Asking as `gradus check` does keeps the numbers that it prints.
    checker::CheckOptions asking{std::nullopt, false, options.limits};
    const checker::Evidence* evidence = nullptr;
    for (const bool again : {false, true}) {
      if (again) asking.traces = number;
      result = checker.check(*spec, asking);
      evidence = checker::leadingEvidence(model, result.evidence);
      if (evidence == nullptr || evidence->traces.size() >= number) break;
    }
    if (result.error) return refuseOutOfRange(*result.error);
    if (evidence == nullptr || evidence->traces.size() < number) {
      const bool ranOut = result.exhaustion != checker::Exhaustion::None;
      return refuseExport(
          fmt::format("spec {} has no trace {} to mark: {}", ir::printName(spec->name), number,
                      checker::describeResult(model, *spec, result)),
          ranOut ? Status::Unknown : Status::BadInput);
    }
    chosen = {spec, &result, evidence, number - 1};
  }
  if (options.format == "sequence")
    return deliverExport(
        options, toSequenceDiagram(*chosen, options.maxSteps.value_or(kDefaultSequenceSteps)));
  const exports::Diagram diagram =
      options.flat ? exports::drawFlat(system, chosen) : exports::drawHierarchy(system, chosen);
  return deliverExport(options, options.format == "dot" ? toDot(diagram) : toMermaid(diagram));
}

Status runExport(const ExportOptions& options) {
  const bool smv = options.format == "smv";
  if (smv && (options.flat || options.trace)) {
    return refuseExport("--flat and --trace are for pictures: use --format dot or mermaid");
  }
  if (options.format == "statechart" && (options.flat || options.spec)) {
    return refuseExport("--flat and --spec are not for a statechart: use --format dot or mermaid");
  }
  if (options.format == "sequence" && (options.flat || !options.spec)) {
    return refuseExport("--format sequence draws a trace: give it --spec, and no --flat");
  }
  if (options.format != "sequence" && options.maxSteps)
    return refuseExport("--max-steps is only for --format sequence");
  const std::shared_ptr<const checker::Program> program =
      loadModel(options.file, options.constants, options.output);
  if (!program) return Status::BadInput;
  const ir::Model& model = program->model();
  const ir::Spec* spec = nullptr;
  if (options.spec) {
    const auto found = std::find_if(model.specs.begin(), model.specs.end(),
                                    [&](const ir::Spec& s) { return s.name == *options.spec; });
    if (found == model.specs.end()) {
      return refuseExport(fmt::format("{} has no spec named {}", model.files[0]->path(),
                                      ir::printName(*options.spec)));
    }
    spec = &*found;
  }
  // SMV is exported for its specs, so a machine that they are all about is the one meant.
  const auto sameRoot = [&](const ir::Spec& s) {
    return program->rootOf(s) == program->rootOf(model.specs[0]);
  };
  const bool specsDecide = smv && options.root.empty() && !model.specs.empty() &&
                           std::all_of(model.specs.begin(), model.specs.end(), sameRoot);
  const ir::Spec* deciding = specsDecide && spec == nullptr ? model.specs.data() : spec;
  const std::optional<checker::InstanceId> root =
      deciding != nullptr ? program->rootOf(*deciding) : chooseRoot(*program, options.root);
  if (!root) return Status::BadInput;
  const checker::System system =
      spec != nullptr ? checker::System(program, *spec) : checker::System(program, *root);
  if (options.format == "statechart") return exportStatechart(options, system);
  return smv ? exportSmv(options, system, spec) : exportPicture(options, system, spec);
}

}  // namespace

void addExport(CLI::App& program, Status& status) {
  constexpr std::size_t kMostTraces = 100000;
  constexpr std::size_t kMostSteps = 10000;
  constexpr std::size_t kMostStates = 10000000;
  const auto options = std::make_shared<ExportOptions>();
  CLI::App& command = *program.add_subcommand("export", "Draw a model, or write it for NuSMV");
  command.add_option("file", options->file, "The model, or - for standard input")
      ->required()
      ->type_name("FILE");
  command
      .add_option("--format", options->format,
                  "dot (the default), mermaid, statechart, sequence or smv")
      ->option_text("FORMAT")
      ->check(CLI::IsMember({"dot", "mermaid", "statechart", "sequence", "smv"}));
  command.add_option("-o,--output", options->output, "Write to this file, not to standard output")
      ->type_name("FILE");
  addConstOption(command, options->constants);
  CLI::Option* root =
      command.add_option("--root", options->root, "The machine to export (default: the top one)")
          ->type_name("MACHINE");
  CLI::Option* spec =
      command
          .add_option("--spec", options->spec, "Mark a trace of this spec; for smv, keep only it")
          ->type_name("NAME")
          ->excludes(root);
  command.add_option("--trace", options->trace, "Which of its traces to mark (default: 1)")
      ->type_name("N")
      ->check(CLI::Range(std::size_t{1}, kMostTraces).description(""))
      ->needs(spec);
  CLI::Option* flat =
      command.add_flag("--flat", options->flat, "Draw the reachable states, not the machines");
  command.add_option("--max-states", options->maxStates, "Refuse more states (default: 1000)")
      ->type_name("N")
      ->check(CLI::Range(std::size_t{1}, kMostStates).description(""))
      ->needs(flat);
  command
      .add_option("--max-steps", options->maxSteps, "Steps in a sequence diagram (default: 100)")
      ->type_name("N")
      ->check(CLI::Range(std::size_t{1}, kMostSteps).description(""));
  addLimitOptions(command, options->limits);
  command.footer(
      "Examples:\n"
      "  gradus export --spec safe model.shsm | dot -Tsvg > counterexample.svg\n"
      "  gradus export --format sequence --spec safe model.shsm -o race.mmd\n"
      "  gradus export --format smv model.shsm -o model.smv && NuSMV model.smv");
  command.callback([options, &status] { status = runExport(*options); });
}

}  // namespace gradus::cli
