#include "timed/timed_check.hpp"

#include <algorithm>
#include <chrono>
#include <new>
#include <tuple>
#include <utility>

#include "gradus/ir/queries.hpp"
#include "timed/time_stops.hpp"
#include "timed/timed_search.hpp"
#include "timed/untimed_check.hpp"

namespace gradus::checker {
namespace {

constexpr std::size_t kTimedTracesByDefault = 3;
/// The untimed check and the zones take turns, each four times as long as the one before.
constexpr std::size_t kWorkOfFirstTurn = 50'000;
/// For a search that the user has not asked for.
constexpr std::size_t kWorkOnTheSide = 10'000'000;
/// For more traces, beyond half of what the first one took.
constexpr std::size_t kWorkForMoreTraces = 1'000'000;
/// While a trace is given its times.
constexpr std::size_t kBytesPerStep = 1300;

Limits limitsLeft(Limits limits, std::chrono::nanoseconds spent) {
  if (limits.time) *limits.time -= std::chrono::duration_cast<std::chrono::milliseconds>(spent);
  return limits;
}

/// A search for one goal, with all that it refers to.
struct Exploration {
  Exploration(const System& system, const std::optional<ir::TimedShape>& shape, Limits limits)
      : budget(std::move(limits)), goal(system, shape, budget), space(system, goal.preserve()) {}

  void start(std::size_t wanted) { search = TimedSearch::make(space, goal, wanted, budget); }
  [[nodiscard]] bool isOver() const {
    return search->isComplete() || search->fault() || budget.exhausted();
  }
  /// Whether the goal can be reached, if a limited effort tells.
  std::optional<bool> reachesOnTheSide() {
    budget.allowOnly(3 * kWorkOnTheSide);
    start(1);
    search->advance(kWorkOnTheSide);
    if (search->fault() || (search->found() == 0 && !search->isComplete())) return std::nullopt;
    return search->found() > 0;
  }
  /// Among the states that the search has seen.
  std::optional<Trace> findTimeStop() {
    if (!mayStopTime(space.system())) return std::nullopt;
    std::optional<TimedRun> run = search->findTimeStop();
    if (!run) return std::nullopt;
    return traceOf(std::move(*run), space.system(), budget);
  }

  Budget budget;
  TimedGoal goal;
  ClockSpace space;
  std::unique_ptr<TimedSearch> search;
};

class TimedCheck : private Exploration {
 public:
  TimedCheck(const System& system, const ir::Spec& spec, const CheckOptions& options)
      : Exploration(system, spec.timed, options.limits),
        spec_(spec),
        options_(options),
        wanted_(options.traces.value_or(kTimedTracesByDefault)),
        mayNeedNoZones_(goal.isUntimed() && !goal.bound()) {}

  SpecResult run() {
    try {
      findFirst();
      if (!isDecided_) findRest();
    } catch (const std::bad_alloc&) {
      result_.exhaustion = Exhaustion::Memory;
    }
    search.reset();
    budget.release(budget.held());
    if (result_.exhaustion == Exhaustion::Memory && !isDecided_ && isOutOfReach(SIZE_MAX / 2)) {
      result_ = {};
      isDecided_ = true;
    }
    if (isDecided_ && !result_.error) giveVerdict();
    result_.times.check = spent() - result_.times.evidence;
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::chrono::nanoseconds spent() const {
    return std::chrono::steady_clock::now() - start_;
  }

  /// Whether the untimed check shows that no run reaches the goal.
  bool isOutOfReach(std::size_t work) {
    if (!mayNeedNoZones_) return false;
    Limits left = limitsLeft(options_.limits, spent());
    left.memory -= std::min(left.memory, budget.held());
    const UntimedOutcome outcome = checkUntimed(space.system(), spec_, left, work);
    mayNeedNoZones_ = outcome == UntimedOutcome::NeedsMoreWork;
    return outcome == UntimedOutcome::Unreachable;
  }

  void findFirst() {
    for (std::size_t turn = kWorkOfFirstTurn; !search || (search->found() == 0 && !isOver());
         turn *= 4) {
      isDecided_ = isOutOfReach(turn);
      if (isDecided_) return;
      if (!search) start(std::max<std::size_t>(wanted_, 1));
      search->advance(mayNeedNoZones_ ? 8 * turn : SIZE_MAX);
    }
  }

  void findRest() {
    const std::size_t lastWork = budget.work() + budget.work() / 2 + kWorkForMoreTraces;
    // A spec that can reach an error has no verdict, so a pass needs every state to be seen. A
    // counterexample is worth more than a long wait for an error that may not be there.
    std::size_t lastWorkForErrors = 0;
    if (space.system().program().mayGoOutOfRange()) {
      lastWorkForErrors = goal.wantsWitness() ? SIZE_MAX : 2 * budget.work() + kWorkOnTheSide;
    }
    while (true) {
      collectTraces();
      const std::size_t until =
          std::max(traces_.size() < wanted_ ? lastWork : 0, lastWorkForErrors);
      if (isOver() || budget.work() >= until) break;
      search->advance(until);
    }
    result_.zones = search->zones();
    if (const std::optional<TimedFault>& fault = search->fault()) {
      result_.error = rangeErrorOf(*fault);
      return;
    }
    if (!isFound_ && search->isComplete()) {
      if (!goal.wantsWitness()) describePass();
      // A pass is not given without the caveat that it may need.
      isDecided_ = !budget.exhausted();
    }
    result_.exhaustion = budget.exhaustion();
    if (!isDecided_ && result_.exhaustion != Exhaustion::Cancelled) {
      result_.reached = search->reached();
    }
  }

  void describePass() {
    result_.tightestBound = search->longestWait();
    result_.timeStop = findTimeStop();
    if (result_.timeStop && isOutOfReach(budget.work())) result_.timeStop.reset();
  }

  void collectTraces() {
    isDecided_ = isFound_ = search->found() > 0;
    const std::chrono::nanoseconds before = spent();
    while (traces_.size() < std::min(wanted_, search->found()) &&
           (traces_.empty() || budget.spend())) {
      const std::size_t bytes = search->lengthOfRun(traces_.size()) * kBytesPerStep;
      budget.hold(bytes);
      if (bytes > options_.limits.memory) break;
      traces_.push_back(traceToGoal(search->run(traces_.size()), space, *spec_.timed));
    }
    result_.times.evidence += spent() - before;
  }

  RangeError rangeErrorOf(const TimedFault& fault) {
    RangeError error{space.system().diagnose(fault.fault)};
    error.move = fault.move;
    error.evidence.isCounted = false;
    error.evidence.traces.push_back(traceOf(search->runToFault(), space.system(), budget));
    return error;
  }

  void giveVerdict() {
    const bool holds = isFound_ == goal.wantsWitness();
    result_.verdict = holds ? Verdict::Holds : Verdict::Fails;
    Evidence& evidence = result_.evidence.emplace_back(Evidence{spec_.formula, holds});
    evidence.isCounted = false;
    evidence.traces = std::move(traces_);
    result_.cut = result_.exhaustion != Exhaustion::None;
    if (holds && !isFound_ && options_.vacuity) findVacuousDemand();
  }

  /// In `AG (condition -> demand)`, the demand is never put to the test if no timed run meets the
  /// condition.
  void findVacuousDemand() {
    const ir::Model& model = space.system().model();
    const ir::Formula& top = ir::pastDefines(model, spec_.formula);
    const ir::Formula& body = ir::pastDefines(model, top.operands[0]);
    if (top.temporal != ir::Temporal::Globally || body.op != ir::Op::Implies) return;
    const auto isConstant = [&model](ir::FormulaId id) {
      const ir::Op op = ir::pastDefines(model, id).op;
      return op == ir::Op::True || op == ir::Op::False;
    };
    if (isConstant(body.operands.back())) return;
    bool isMet = result_.tightestBound.has_value();
    try {
      if (!goal.bound()) {
        const ir::TimedShape meeting{ir::TimedForm::Reachable, ir::kNone, body.operands[0]};
        Exploration side(space.system(), meeting, limitsLeft(options_.limits, spent()));
        isMet = side.reachesOnTheSide().value_or(true);
      }
    } catch (const std::bad_alloc&) {
      return;
    }
    if (!isMet) result_.vacuous.push_back(body.operands.back());
  }

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  const ir::Spec& spec_;
  const CheckOptions& options_;
  std::size_t wanted_;
  bool mayNeedNoZones_;
  bool isFound_ = false;
  bool isDecided_ = false;
  std::vector<Trace> traces_;
  SpecResult result_;
};

}  // namespace

SpecResult checkTimed(const System& system, const ir::Spec& spec, const CheckOptions& options) {
  return TimedCheck(system, spec, options).run();
}

void addTimedVerdict(const System& system, const ir::Spec& spec, const Limits& limits,
                     SpecResult& result) {
  const std::optional<ir::TimedShape> shape = ir::timedShapeOf(system.model(), spec.formula);
  if (!shape || shape->form == ir::TimedForm::Deadline || shape->form == ir::TimedForm::Response) {
    return;
  }
  const PhaseTimes& times = result.times;
  try {
    Exploration side(system, shape,
                     limitsLeft(limits, times.elaborate + times.check + times.evidence));
    const std::optional<bool> isFound = side.reachesOnTheSide();
    if (!isFound) return;
    const bool holds = *isFound == side.goal.wantsWitness();
    if (holds && !*isFound) result.timeStop = side.findTimeStop();
    if (result.timeStop || !side.budget.exhausted()) {
      result.timedVerdict = holds ? Verdict::Holds : Verdict::Fails;
    }
  } catch (const std::bad_alloc&) {
    // The plain verdict stands without it.
  }
}

void addTimeStopWarnings(const std::shared_ptr<const Program>& program, const Limits& limits,
                         std::vector<ir::Diagnostic>& warnings) {
  for (const InstanceId root : program->roots()) {
    const System system(program, root);
    if (!mayStopTime(system)) continue;
    std::optional<Trace> lasso;
    try {
      Exploration side(system, std::nullopt, limits);
      side.reachesOnTheSide();
      lasso = side.findTimeStop();
    } catch (const std::bad_alloc&) {
      continue;
    }
    if (!lasso) continue;
    ir::Diagnostic warning = warningOfTimeStop(*lasso);
    const bool isKnown = std::any_of(warnings.begin(), warnings.end(), [&](const auto& old) {
      return old.code == warning.code && old.span == warning.span;
    });
    if (isKnown || ir::isSilenced(program->model(), warning)) continue;
    const auto later = std::find_if(warnings.begin(), warnings.end(), [&](const auto& old) {
      return std::tie(old.span.file, old.span.begin) >
             std::tie(warning.span.file, warning.span.begin);
    });
    warnings.insert(later, std::move(warning));
  }
}

}  // namespace gradus::checker
