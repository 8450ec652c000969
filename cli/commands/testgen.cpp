// gradus testgen: a suite of timed tests from a model.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <chrono>
#include <memory>
#include <utility>

#include "commands.hpp"
#include "gradus/checker/suites.hpp"
#include "gradus/checker/verdicts.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "suite_files.hpp"

namespace gradus::cli {
namespace {

struct TestgenCall {
  std::string file;
  std::string cover = "transitions";
  std::string root;
  Constants constants;
  std::string format = "text";
  std::string output;
  bool failsOnSkip = false;
  testgen::Options options;

  [[nodiscard]] bool printsSuite() const { return output.empty() || output == "-"; }
};

/// Why the options do not go together; empty if they do.
std::string clashIn(const TestgenCall& call, suite::Format format) {
  const bool specs = call.options.cover == testgen::Cover::Specs;
  const bool faults = call.options.cover == testgen::Cover::Faults;
  if (!faults && call.options.offeredOnly) return "--offered-only goes with --cover faults";
  if (call.failsOnSkip && format != suite::Format::Gtest && format != suite::Format::Pytest) {
    return "--fail-on-skip goes with --format gtest or pytest";
  }
  if ((specs || faults) && call.options.perInstance) {
    return "--per-instance goes with --cover states, transitions or pairs";
  }
  if (!specs && call.options.traces) return "--traces goes with --cover specs";
  if (!suite::isSingleFile(format) && call.printsSuite()) {
    return fmt::format("--format {} writes several files; name a folder with --output",
                       call.format);
  }
  return {};
}

/// Says on standard error what the user would not otherwise see.
void printSuiteNotes(const TestgenCall& call, suite::Format format, const suite::Suite& suite,
                     const suite::Rendering& rendering) {
  const bool listsGoals = format == suite::Format::Text || format == suite::Format::Json;
  const std::size_t missing = suite.uncovered.size() - suite.equivalentGoals();
  if (missing > 0 && !(listsGoals && call.printsSuite())) {
    printToStderr(fmt::format("warning: no test for {} of {}; --format text says why\n",
                              checker::Natural(missing).readable(),
                              checker::countOf(suite.goals, "goal")));
  }
  if (suite.goals == 0 && call.options.cover == testgen::Cover::Specs) {
    printToStderr("warning: no spec has a counterexample or a witness; try --cover transitions\n");
  }
  if (rendering.goalsLost > 0) {
    printToStderr(
        fmt::format("warning: no call to an adapter can meet {}, since the model leaves too "
                    "many choices on the way or never comes to rest\n",
                    checker::countOf(rendering.goalsLost, "goal")));
  }
  if (!rendering.unfinishable.empty()) {
    printToStderr(fmt::format(
        "warning: a correct implementation may be unable to finish {}, since a transition is due "
        "first: {}\n",
        checker::countOf(rendering.unfinishable.size(), "test"),
        listNames(rendering.unfinishable)));
  }
}

/// What is left of the budgets for writing the suite. One that was cut short still gets a moment.
checker::Limits limitsLeft(const TestgenCall& call, std::chrono::steady_clock::time_point start) {
  checker::Limits limits = call.options.limits;
  if (limits.time) {
    const auto spent = std::chrono::duration_cast<std::chrono::milliseconds>(
        std::chrono::steady_clock::now() - start);
    limits.time = std::max(*limits.time - spent, *limits.time / 4);
  }
  return limits;
}

Status runTestgen(TestgenCall& call) {
  call.options.cover = testgen::coverNamed(call.cover).value();
  const suite::Format format = suite::formatNamed(call.format).value();
  if (const std::string clash = clashIn(call, format); !clash.empty()) {
    printError(clash);
    return Status::BadInput;
  }
  const std::shared_ptr<const checker::Program> program =
      loadModel(call.file, call.constants, call.output);
  if (!program) return Status::BadInput;
  if (call.options.cover != testgen::Cover::Specs || !call.root.empty()) {
    call.options.root = chooseRoot(*program, call.root);
    if (!call.options.root) return Status::BadInput;
  }
  const auto start = std::chrono::steady_clock::now();
  const testgen::Result result = testgen::generate(program, call.options);
  if (!result.refusal.empty()) {
    printError(result.refusal);
    return Status::BadInput;
  }
  suite::Rendering rendering =
      suite::render(result.suite, format, {call.failsOnSkip, limitsLeft(call, start)});
  const checker::Exhaustion exhaustion = std::max(result.exhaustion, rendering.exhaustion);
  const bool isCut = exhaustion != checker::Exhaustion::None;
  const char* budget = exhaustion == checker::Exhaustion::Time ? "--timeout" : "--memory";
  std::vector<suite::File>& files = rendering.files;
  if (call.printsSuite()) {
    print(files.front().bytes);
  } else {
    const std::vector<OutputFile> outputs = placeSuite(call.output, format, std::move(files));
    if (isCut && (rendering.tests == 0 || replacesAFile(outputs))) {
      printError(fmt::format("the suite was cut short, so {} is left as it was; raise {}",
                             call.output, budget));
      return Status::Unknown;
    }
    if (!writeSuite(program->model(), outputs)) return Status::BadInput;
    printToStderr(
        fmt::format("wrote {} to {}\n", checker::countOf(rendering.tests, "test"), call.output));
    warnOfStaleFiles(call.output, program->model(), format, outputs);
  }
  printSuiteNotes(call, format, result.suite, rendering);
  if (!isCut) return Status::Ok;
  printToStderr(fmt::format("warning: the suite may be incomplete; raise {}\n", budget));
  return Status::Unknown;
}

}  // namespace

void addTestgen(CLI::App& program, Status& status) {
  constexpr std::int64_t kLargest = 1000000000;
  const CLI::Validator positive = CLI::Range(std::int64_t{1}, kLargest).description("");
  const auto call = std::make_shared<TestgenCall>();
  CLI::App& command = *program.add_subcommand("testgen", "Generate a suite of timed tests");
  command.add_option("FILE", call->file, "The model, or - for standard input")
      ->required()
      ->type_name("");
  command.add_option("--cover", call->cover, "What to cover (default: transitions)")
      ->option_text(fmt::format("{{{}}}", fmt::join(testgen::coverNames(), ",")))
      ->check(CLI::IsMember(testgen::coverNames()));
  addConstOption(command, call->constants);
  command.add_option("--root", call->root, "The machine to test (default: the one no box uses)")
      ->type_name("MACHINE");
  command.add_flag("--per-instance", call->options.perInstance,
                   "Cover every copy of a machine, not just one");
  command.add_flag("--offered-only", call->options.offeredOnly,
                   "With --cover faults: send no input that a state does not offer");
  command.add_option("--traces", call->options.traces, "With --cover specs: traces for each spec")
      ->type_name("N")
      ->check(positive);
  command
      .add_option("--max-length", call->options.maxLength,
                  fmt::format("The most steps in one test (default: {})", call->options.maxLength))
      ->type_name("N")
      ->check(positive);
  command.add_option("--format", call->format, "How to write the suite (default: text)")
      ->option_text(fmt::format("{{{}}}", fmt::join(suite::formatNames(), ",")))
      ->check(CLI::IsMember(suite::formatNames()));
  command.add_flag("--fail-on-skip", call->failsOnSkip, "Make an inconclusive test fail");
  command
      .add_option("-o,--output", call->output,
                  "A file or a folder; devs and itf need a folder (default: standard output)")
      ->type_name("PATH");
  command
      .add_option("--search-limit", call->options.searchLimit,
                  fmt::format("How many states to search for goals (default: {})",
                              call->options.searchLimit))
      ->type_name("N")
      ->check(positive);
  addLimitOptions(command, call->options.limits);
  command.get_option("--timeout")->description("Give up after this long (default: never)");
  command.get_option("--memory")->description("Give up on needing more memory (default: 4096)");
  command.footer(
      "Examples:\n"
      "  gradus testgen model.shsm                   take every transition\n"
      "  gradus testgen --cover faults model.shsm    show every single mistake\n"
      "  gradus testgen --cover specs model.shsm     every counterexample and witness\n"
      "  gradus testgen --cover pairs --root Link --max-length 50 model.shsm\n"
      "  gradus testgen --format gtest -o model_test.cpp model.shsm\n"
      "  gradus testgen --format devs -o inputs/ model.shsm\n"
      "\n"
      "Exit status: 0 with a suite, even if it lists uncovered goals; 2 if the input or the call\n"
      "is wrong; 3 if --timeout or --memory cut the suite short.");
  command.callback([call, &status] { status = runTestgen(*call); });
}

}  // namespace gradus::cli
