#include "specs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "attempt.hpp"
#include "gradus/engine/checker.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"
#include "suite/pacer.hpp"

namespace gradus::testgen {
namespace {

using checker::Evidence;
using checker::Natural;
using checker::Trace;

/// Adds a test, or an uncovered goal, for each path through the explanations of a spec's traces.
class TraceTests {
 public:
  TraceTests(const checker::ClockSpace& space, const ir::Spec& spec, std::string prefix,
             const Options& options, checker::Budget& budget, suite::Suite& suite)
      : space_(space),
        model_(space.system().model()),
        spec_(spec),
        prefix_(std::move(prefix)),
        options_(options),
        budget_(budget),
        suite_(suite) {}

  /// Every trace of the entries, those of the leading one first. False if they have none.
  bool addAll(const std::vector<Evidence>& entries) {
    const Evidence* leading = checker::leadingEvidence(model_, entries);
    if (leading == nullptr) return false;
    const auto addEach = [this](const Evidence& entry) {
      for (std::size_t trace = 0; trace < entry.traces.size(); ++trace) add(entry, trace);
    };
    addEach(*leading);
    for (const Evidence& entry : entries) {
      if (&entry != leading) addEach(entry);
    }
    return true;
  }

  void add(const Evidence& evidence, std::size_t trace) {
    const Trace& run = checker::runnablePartOf(evidence.traces[trace]);
    route_.push_back({&evidence, trace, &run});
    if (!addAll(run.then)) addRoute();
    route_.pop_back();
  }

 private:
  struct Leg {
    const Evidence* evidence;
    std::size_t trace;
    const Trace* run;
  };

  void addRoute() {
    ++suite_.goals;
    const std::string name = fmt::format("{}_{}", prefix_, ++routes_);
    Natural length = 1;
    for (const Leg& leg : route_) length += leg.run->path.length() - 1;
    if (length > options_.maxLength) {
      return miss(suite::Reason::TooFar, describeExcess(length, options_.maxLength));
    }
    std::vector<checker::State> walk = {space_.system().initial()};
    std::optional<std::size_t> loop;
    for (const Leg& leg : route_) {
      const checker::Path* path = &leg.run->path;
      if (path->loopAt()) loop = walk.size() - 1 + path->loopAt()->atMost(options_.maxLength);
      if (!budget_.spend(path->length().atMost(options_.maxLength))) {
        return miss(suite::Reason::Unknown, checker::describeExhaustion(budget_.exhaustion()));
      }
      if (path->length() == 1) continue;
      std::vector<checker::State> states = path->states(1, options_.maxLength);
      std::move(states.begin(), states.end(), std::back_inserter(walk));
    }
    // A lasso's states stop short of the move that closes its loop. The test takes that move too,
    // and its loop then begins a step later.
    const std::optional<checker::Step>& closing = route_.back().run->closing;
    const bool closes = loop && closing && closing->move;
    if (closes && walk.size() == options_.maxLength) {
      return miss(suite::Reason::TooFar, describeExcess(length + 1, options_.maxLength));
    }
    if (closes) {
      walk.push_back(closing->state);
      ++*loop;
    }
    // The times of a timed spec's trace are part of what it shows.
    const Trace& last = *route_.back().run;
    const bool keepsTimes = spec_.timed && last.schedule.size() == walk.size();
    checker::Schedule attempt =
        keepsTimes ? checker::Schedule{checker::Feasibility::Feasible, last.schedule}
                   : attemptWalk(space_, walk, {}, budget_);
    if (!attempt.steps.empty()) {
      // An implementation knows nothing of the spec's `on` and `emit` atoms.
      for (checker::Step& step : attempt.steps) {
        step.state = space_.system().repeated(step.state);
        if (step.move) step.move->target = step.state;
      }
      suite_.tests.push_back(
          {name, describeRoute(), space_.system().root(), std::move(attempt.steps), loop});
      if (keepsTimes && last.endTime && last.endTime > last.schedule.back().time) {
        suite_.tests.back().probes.push_back({walk.size() - 1, ir::kNone, *last.endTime});
      }
    } else if (attempt.feasibility == checker::Feasibility::Infeasible) {
      const bool failsToClose =
          closes && !attempt.conflicts.empty() && attempt.conflicts.back().step + 1 == walk.size();
      miss(suite::Reason::Infeasible,
           (failsToClose ? "the loop cannot be closed: " : "") +
               checker::describeConflicts(*suite_.program, attempt.conflicts));
    } else {
      miss(suite::Reason::Unknown, budget_.exhausted()
                                       ? checker::describeExhaustion(budget_.exhaustion())
                                       : "it is too long or too hard to time");
    }
  }

  /// "abort_after_fail: counterexample 1, then counterexample 1 of AF @Abort"
  [[nodiscard]] std::string describeRoute() const {
    std::string text = ir::printName(spec_.name) + ": ";
    for (const Leg& part : route_) {
      const Evidence& evidence = *part.evidence;
      if (&part != &route_.front()) text += ", then ";
      text += fmt::format("{} {}", checker::traceNoun(model_, spec_, evidence), part.trace + 1);
      if (evidence.formula != spec_.formula) {
        text += " of " + checker::printBriefly(model_, evidence.formula);
      }
    }
    return text;
  }

  void miss(suite::Reason reason, std::string detail) {
    suite_.uncovered.push_back({describeRoute(), reason, std::move(detail), spec_.span});
  }

  const checker::ClockSpace& space_;
  const ir::Model& model_;
  const ir::Spec& spec_;
  std::string prefix_;
  const Options& options_;
  checker::Budget& budget_;
  suite::Suite& suite_;
  std::vector<Leg> route_;
  std::size_t routes_ = 0;
};

/// Paces the tests from `first` on. Each is a goal, unless no implementation can follow it.
void paceTests(const checker::System& system, const ir::Spec& spec, std::size_t first,
               suite::Suite& suite, checker::Budget& budget) {
  suite::Pacer pacer(system);
  for (std::size_t i = first; i < suite.tests.size() && budget.spend(); ++i) {
    suite::Test& test = suite.tests[i];
    const std::vector<checker::Step> ownSteps =
        spec.timed ? test.steps : std::vector<checker::Step>();
    const std::size_t followed = pacer.fit(test, budget);
    if (spec.timed) test.steps = ownSteps;
    if (budget.exhausted()) test.isPreempted = false;
    if (!test.isPreempted) {
      test.hits.push_back({static_cast<std::uint32_t>(i), test.steps.size() - 1});
      continue;
    }
    suite.uncovered.push_back(
        {test.description, suite::Reason::Preempted,
         fmt::format("a transition is due before step {} of {}", followed + 1, test.name),
         spec.span});
  }
}

/// The goal that stands for the traces that the checker did not give.
suite::Uncovered missingTraces(const ir::Spec& spec, const checker::SpecResult& result) {
  const bool undecided = result.verdict == checker::Verdict::Unknown;
  return {
      ir::printName(spec.name) + (undecided ? "" : ": further traces"), suite::Reason::Unknown,
      result.exhaustion != checker::Exhaustion::None
          ? checker::describeExhaustion(result.exhaustion)
          : "the explanations are cut at " + checker::countOf(checker::kMaxNestedTraces, "trace"),
      spec.span};
}

}  // namespace

Result coverSpecs(const std::shared_ptr<const checker::Program>& program, const Options& options) {
  const ir::Model& model = program->model();
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < model.specs.size(); ++i) {
    if (!options.root || program->rootOf(model.specs[i]) == *options.root) chosen.push_back(i);
  }
  Result result{.suite = {.program = program, .cover = "specs"}};
  std::size_t held = 0;
  const auto addSpec = [&](std::size_t index, const checker::SpecResult& checked) {
    const ir::Spec& spec = model.specs[index];
    const checker::System system(program, spec);
    const checker::ClockSpace space(system);
    const std::size_t first = result.suite.tests.size();
    checker::Budget budget(options.limits, held);
    TraceTests(space, spec, spec.name, options, budget, result.suite).addAll(checked.evidence);
    paceTests({program, system.root()}, spec, first, result.suite, budget);
    held = budget.held();
    if (checked.verdict == checker::Verdict::Unknown || checked.cut) {
      ++result.suite.goals;
      result.suite.uncovered.push_back(missingTraces(spec, checked));
    }
    result.exhaustion = std::max({result.exhaustion, checked.exhaustion, budget.exhaustion()});
  };
  checker::Checker(program).checkAll(
      chosen, {.traces = options.traces, .vacuity = false, .limits = options.limits}, addSpec);
  return result;
}

suite::Suite suiteOfTrace(const std::shared_ptr<const checker::Program>& program,
                          const ir::Spec& spec, const checker::Evidence& evidence,
                          std::size_t trace, const Options& options) {
  suite::Suite suite{.program = program, .cover = "specs"};
  const checker::ClockSpace space(checker::System(program, spec));
  checker::Budget budget(options.limits);
  const std::string prefix = fmt::format("{}_{}", spec.name, trace + 1);
  TraceTests(space, spec, prefix, options, budget, suite).add(evidence, trace);
  if (suite.goals == 1 && suite.tests.size() == 1) suite.tests[0].name = prefix;
  return suite;
}

}  // namespace gradus::testgen
