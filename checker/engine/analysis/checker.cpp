#include "gradus/engine/checker.hpp"

#include <algorithm>
#include <new>

#include "analysis/assumptions.hpp"
#include "analysis/early_results.hpp"
#include "analysis/explainer.hpp"
#include "analysis/vacuity.hpp"
#include "analysis/warnings.hpp"
#include "gradus/ir/queries.hpp"
#include "timed/timed_check.hpp"

namespace gradus::checker {
namespace {

using Clock = std::chrono::steady_clock;

SpecResult checkSpec(Engine& engine, const System& system, const ir::Spec& spec,
                     const CheckOptions& options) {
  SpecResult result;
  Clock::time_point start = Clock::now();
  const auto endPhase = [&](std::chrono::nanoseconds& phase) {
    const Clock::time_point now = Clock::now();
    phase += now - std::exchange(start, now);
    result.exhaustion = engine.budget.exhaustion();
    return !engine.budget.exhausted();
  };
  const std::optional<UnitId> root = engine.elaborate(system);
  const bool goesOn = endPhase(result.times.elaborate);
  if (const Frontier* frontier = engine.frontierOf(system)) {
    SpecResult early = judgeByFrontier(*frontier, spec, options.limits);
    early.times = result.times;
    return early;
  }
  if (!goesOn || !root) return result;

  Evaluator evaluator(engine, system, *root);
  result.error = findRangeError(evaluator, spec.formula);
  if (result.error) return result;
  const ir::Formula& formula = ir::pastDefines(engine.model, spec.formula);
  const Address initial{Unit::kEntry};
  const bool counts = formula.isQuantified() && !options.verdictOnly;
  const Count count = counts ? evaluator.countAt(formula, initial) : 0;
  const bool holds = counts ? holdsWith(formula, count) : evaluator.holdsAt(spec.formula, initial);
  if (!endPhase(result.times.check)) return result;
  result.verdict = holds ? Verdict::Holds : Verdict::Fails;
  if (options.verdictOnly) return result;
  const std::size_t workOfVerdict = engine.budget.work();

  Explainer explainer(evaluator);
  if (formula.isQuantified()) {
    result.evidence.push_back(explainer.explainQuantified(spec.formula, count, options.traces));
  } else {
    result.evidence = explainer.explainBoolean(spec.formula, options.traces);
  }
  result.cut = !endPhase(result.times.evidence) || explainer.cut();

  if (!holds || engine.budget.exhausted()) return result;
  constexpr std::size_t kWorkForAnyAdvice = 20'000'000;
  if (options.vacuity) {
    engine.budget.allowOnly(kWorkForAnyAdvice + 2 * workOfVerdict);
    result.vacuous = findVacuous(evaluator, spec.formula);
  }
  // An evaluator whose budget ran out may remember sets that mean nothing.
  if (engine.budget.allowAll()) evaluator.forget();
  if (options.assumptions && !engine.budget.exhausted()) {
    engine.budget.allowOnly(kWorkForAnyAdvice + 2 * workOfVerdict);
    result.fairWithClock = findAssumedClocks(evaluator, spec.formula);
    result.assumedInputs = findAssumedInputs(evaluator, spec.formula);
  }
  result.times.check += Clock::now() - start;
  return result;
}

std::optional<RangeError> rangeErrorIn(Engine& engine, const System& system) {
  if (!engine.mayGoOutOfRange) return std::nullopt;
  if (const std::optional<UnitId> root = engine.elaborate(system)) {
    Evaluator evaluator(engine, system, *root);
    return findRangeError(evaluator, ir::kNone);
  }
  const Frontier* frontier = engine.frontierOf(system);
  if (frontier == nullptr || !frontier->fault) return std::nullopt;
  return rangeErrorAt(*frontier, *frontier->fault);
}

std::optional<Natural> countStates(Engine& engine, const System& system) {
  const std::optional<UnitId> root = engine.elaborate(system);
  return root ? engine.units.countStates(*root) : std::nullopt;
}

std::optional<FormulaValue> valueIn(Engine& engine, const System& system, ir::FormulaId id,
                                    const State& state) {
  const std::optional<UnitId> root = engine.elaborate(system);
  const std::optional<Address> address = root ? engine.units.addressOf(*root, state) : std::nullopt;
  if (!root || !address) return std::nullopt;
  Evaluator evaluator(engine, system, *root);
  const ir::Formula& formula = ir::pastDefines(engine.model, id);
  FormulaValue value;
  if (formula.isQuantified()) value.count = evaluator.countAt(formula, *address);
  value.holds = value.count ? holdsWith(formula, *value.count) : evaluator.holdsAt(id, *address);
  return engine.budget.exhausted() ? std::nullopt : std::optional(value);
}

}  // namespace

class Checker::Impl {
 public:
  Impl(std::shared_ptr<const Program> program, Inlining inlining)
      : program_(std::move(program)), inlining_(inlining) {}

  [[nodiscard]] const std::shared_ptr<const Program>& program() const { return program_; }

  /// Runs a task on the engine. What earlier tasks left never makes it run out of memory.
  template <class Result, class Task>
  Result run(Limits limits, const Result& outOfMemory, Task task) {
    const Clock::time_point start = Clock::now();
    if (engine_ && heldByEngine() > kBytesKept + 2 * heldByFirstTask_) {
      budget_.release(heldByEngine());
      engine_.reset();
    }
    if (frontier_ && !frontier_->fault &&
        (frontier_->exhaustion == Exhaustion::Cancelled || limits.time != limitsOfFrontier_.time ||
         limits.memory != limitsOfFrontier_.memory)) {
      frontier_.reset();
    }
    limitsOfFrontier_ = {limits.time, limits.memory};
    while (true) {
      const bool fresh = !units_;
      const bool hasAllRoom = fresh || budget_.held() < limits.memory / kNegligibleShare;
      Result result = outOfMemory;
      try {
        budget_ = Budget(limits, fresh ? 0 : budget_.held());
        if (fresh) units_.emplace(*program_, budget_, inlining_);
        const bool isFirstTask = !engine_;
        if (isFirstTask) engine_.emplace(*units_, frontier_, budget_);
        result = task(*engine_);
        if (isFirstTask) heldByFirstTask_ = std::min(heldByEngine(), kBytesKept);
        if (budget_.exhaustion() != Exhaustion::Memory) return result;
      } catch (const std::bad_alloc&) {
        // The system's limit came before ours.
      }
      engine_.reset();
      units_.reset();
      if (hasAllRoom) return result;
      frontier_.reset();
      if (limits.time) {
        *limits.time -= std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - start);
      }
    }
  }

  /// The limits for work beside the engine. Its tables go if they take much of the memory.
  Limits makeRoom(Limits limits) {
    constexpr std::size_t kShareKept = 8;
    if (units_ && budget_.held() > limits.memory / kShareKept) {
      engine_.reset();
      units_.reset();
    }
    if (units_) limits.memory -= budget_.held();
    return limits;
  }

 private:
  /// Tables that have grown past this are dropped between tasks, but for the units.
  static constexpr std::size_t kBytesKept = std::size_t{64} << 20U;

  static constexpr std::size_t kNegligibleShare = 256;

  [[nodiscard]] std::size_t heldByEngine() const {
    return budget_.held() - (units_ ? units_->bytes() : 0);
  }

  std::shared_ptr<const Program> program_;
  Inlining inlining_;
  Budget budget_;
  /// It outlives the units, so that the specs of one system do not each run into the same limits.
  std::optional<Frontier> frontier_;
  Limits limitsOfFrontier_;
  std::optional<Units> units_;
  std::optional<Engine> engine_;
  std::size_t heldByFirstTask_ = 0;
};

Checker::Checker(std::shared_ptr<const Program> program, Inlining inlining)
    : impl_(std::make_unique<Impl>(std::move(program), inlining)) {}
Checker::~Checker() = default;
Checker::Checker(Checker&& other) noexcept = default;
Checker& Checker::operator=(Checker&& other) noexcept = default;

const std::shared_ptr<const Program>& Checker::program() const { return impl_->program(); }

SpecResult Checker::check(const ir::Spec& spec, const CheckOptions& options) {
  const System system(program(), spec);
  if (spec.timed) {
    CheckOptions timed = options;
    timed.limits = impl_->makeRoom(options.limits);
    return checkTimed(system, spec, timed);
  }
  SpecResult result =
      impl_->run(options.limits, SpecResult{.exhaustion = Exhaustion::Memory},
                 [&](Engine& engine) { return checkSpec(engine, system, spec, options); });
  if (result.evidence.size() == 1 && result.evidence[0].standing == Standing::InDoubt) {
    addTimedVerdict(system, spec, impl_->makeRoom(options.limits), result);
  }
  return result;
}

std::optional<std::vector<ir::Diagnostic>> Checker::warnings(const Limits& limits) {
  using Warnings = std::optional<std::vector<ir::Diagnostic>>;
  Warnings all = impl_->run(limits, Warnings(), [&](Engine& engine) {
    Warnings found = findWarnings(engine, impl_->program());
    return engine.budget.exhausted() ? std::nullopt : std::move(found);
  });
  if (all && program()->hasDeadlines()) addTimeStopWarnings(program(), limits, *all);
  return limits.stop.stop_requested() ? std::nullopt : std::move(all);
}

std::optional<RangeError> Checker::rangeError(const System& system, const Limits& limits) {
  return impl_->run(limits, std::optional<RangeError>(),
                    [&](Engine& engine) { return rangeErrorIn(engine, system); });
}

std::vector<RangeError> Checker::rangeErrorsWithoutSpec(const Limits& limits) {
  std::vector<RangeError> errors;
  if (!program()->mayGoOutOfRange()) return errors;
  const std::vector<ir::Spec>& specs = program()->model().specs;
  for (const InstanceId root : program()->roots()) {
    const auto isAbout = [&](const ir::Spec& spec) { return program()->rootOf(spec) == root; };
    if (std::any_of(specs.begin(), specs.end(), isAbout)) continue;
    if (std::optional<RangeError> error = rangeError(System(program(), root), limits)) {
      errors.push_back(std::move(*error));
    }
  }
  return errors;
}

std::optional<Natural> Checker::stateCount(InstanceId root, const Limits& limits) {
  return impl_->run(limits, std::optional<Natural>(), [&](Engine& engine) {
    return countStates(engine, System(impl_->program(), root));
  });
}

std::optional<FormulaValue> Checker::valueAt(const System& system, ir::FormulaId formula,
                                             const State& state, const Limits& limits) {
  return impl_->run(limits, std::optional<FormulaValue>(),
                    [&](Engine& engine) { return valueIn(engine, system, formula, state); });
}

}  // namespace gradus::checker
