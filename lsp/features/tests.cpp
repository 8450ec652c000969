#include "features/tests.hpp"

#include <fmt/format.h>

#include <utility>

#include "features/states.hpp"
#include "features/walk.hpp"
#include "gradus/checker/suites.hpp"
#include "request_error.hpp"

namespace gradus::lsp {
namespace {

template <class Choice>
Choice chosen(std::optional<Choice> choice, const char* field,
              const std::vector<std::string>& names) {
  if (choice) return *choice;
  throw RequestError(ErrorCode::InvalidParams,
                     fmt::format("{} must be one of {}", field, fmt::join(names, ", ")));
}

std::string reasonOf(const suite::Uncovered& goal) {
  return suite::nameOf(goal.reason) + (goal.detail.empty() ? "" : ": " + goal.detail);
}

GeneratedTests rendered(const suite::Suite& suite, suite::Format format,
                        const checker::Limits& limits) {
  suite::Rendering rendering = suite::render(suite, format, {.limits = limits});
  if (rendering.exhaustion != checker::Exhaustion::None) {
    throw RequestError(
        ErrorCode::RequestFailed,
        "The tests were not written: " + checker::describeExhaustion(rendering.exhaustion) + ".");
  }
  GeneratedTests result{.tests = rendering.tests};
  result.steps = rendering.steps;
  for (suite::File& file : rendering.files) {
    result.files.push_back({std::move(file.name), std::move(file.bytes)});
  }
  for (const auto& goal : suite.uncovered) result.uncovered.push_back({goal.goal, reasonOf(goal)});
  result.overdue = std::move(rendering.unfinishable);
  return result;
}

checker::Evidence withOnly(const checker::Evidence& evidence, checker::Trace trace) {
  return {evidence.formula, evidence.holds, evidence.count, {std::move(trace)}};
}

/// The trace, or the part of it that can be timed, with no explanation but the leading one.
checker::Trace leadingRunOf(const ir::Model& model, const checker::Trace& trace) {
  const checker::Trace& run = checker::runnablePartOf(trace);
  checker::Trace pruned{.path = run.path, .schedule = run.schedule, .endTime = run.endTime};
  if (const checker::Evidence* leading = checker::leadingEvidence(model, run.then)) {
    pruned.then = {withOnly(*leading, leadingRunOf(model, leading->traces.front()))};
  }
  return pruned;
}

/// The walk's outermost evidence, where its trace has no explanation but the one that it follows.
checker::Evidence prunedTo(const Walk& walk, std::size_t trace) {
  const checker::Storyline::Part* part = &walk.story().own();
  checker::Trace pruned = leadingRunOf(walk.system().model(), *part->trace);
  for (; part != walk.story().line().parts.data(); --part) {
    checker::Trace above{(part - 1)->trace->path};
    above.then = {withOnly(*part->evidence, std::move(pruned))};
    pruned = std::move(above);
  }
  checker::Evidence top = *part->evidence;
  top.traces[trace] = std::move(pruned);
  return top;
}

GeneratedTests testOfWalk(const View& view, const TraceRef& ref, const testgen::Options& options,
                          suite::Format format) {
  const Walk walk(view, ref);
  if (walk.isSimulation()) {
    suite::Suite suite{.program = walk.system().sharedProgram(), .cover = "simulation", .goals = 1};
    suite.tests.push_back({.name = "simulation",
                           .root = walk.system().root(),
                           .steps = walk.story().own().trace->schedule});
    return rendered(suite, format, options.limits);
  }
  if (walk.endsInError()) {
    throw RequestError(ErrorCode::RequestFailed,
                       "This trace cannot be a test: it leads to an error in the model.");
  }
  // The spec may have been renamed since it was decided.
  ir::Spec spec = walk.decision().spec();
  spec.name = ref.spec;
  const suite::Suite suite = testgen::suiteOfTrace(
      walk.system().sharedProgram(), spec, prunedTo(walk, ref.path[1]), ref.path[1], options);
  if (suite.tests.empty() && !suite.uncovered.empty()) {
    throw RequestError(ErrorCode::RequestFailed,
                       "This trace cannot be a test (" + reasonOf(suite.uncovered.front()) + ").");
  }
  return rendered(suite, format, options.limits);
}

}  // namespace

GeneratedTests generateTests(const View& view, const GenerateTestsParams& params,
                             const std::stop_token& stop) {
  const auto format = chosen(suite::formatNamed(params.format), "format", suite::formatNames());
  const checker::CheckOptions checking = view.moment().settings.checkOptions(stop);
  testgen::Options options{.traces = checking.traces, .limits = checking.limits};
  if (params.trace) return testOfWalk(view, *params.trace, options, format);

  view.requireNoErrors();
  if (params.cover) {
    options.cover = chosen(testgen::coverNamed(*params.cover), "cover", testgen::coverNames());
  }
  if (params.root || options.cover != testgen::Cover::Specs) {
    options.root = systemNamed(*view.newestModel(), params.root).root();
  }
  const testgen::Result result = testgen::generate(view.snapshot().program(), options);
  if (!result.refusal.empty()) throw RequestError(ErrorCode::RequestFailed, result.refusal);
  return rendered(result.suite, format, options.limits);
}

}  // namespace gradus::lsp
