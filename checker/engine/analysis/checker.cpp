#include "gradus/engine/checker.hpp"

#include <algorithm>
#include <new>

#include "analysis/explainer.hpp"
#include "analysis/vacuity.hpp"
#include "analysis/warnings.hpp"
#include "gradus/ir/queries.hpp"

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
  const std::optional<UnitId> root = engine.units.root(system);
  if (!endPhase(result.times.elaborate) || !root) return result;

  Evaluator evaluator(engine, system, *root);
  const ir::Formula& formula = ir::pastDefines(engine.model, spec.formula);
  const Address initial{Unit::kEntry};
  const Count count = formula.isQuantified() ? evaluator.countAt(formula, initial) : 0;
  const bool holds =
      formula.isQuantified() ? holdsWith(formula, count) : evaluator.holdsAt(spec.formula, initial);
  if (!endPhase(result.times.check)) return result;
  result.verdict = holds ? Verdict::Holds : Verdict::Fails;
  const std::size_t workOfVerdict = engine.budget.work();

  Explainer explainer(evaluator);
  if (formula.isQuantified()) {
    result.evidence.push_back(explainer.explainQuantified(spec.formula, count, options.traces));
  } else {
    result.evidence = explainer.explainBoolean(spec.formula, options.traces);
  }
  result.cut = !endPhase(result.times.evidence) || explainer.cut();

  if (holds && options.vacuity && !engine.budget.exhausted()) {
    constexpr std::size_t kWorkForAnyVacuity = 20'000'000;
    engine.budget.allowOnly(kWorkForAnyVacuity + 2 * workOfVerdict);
    result.vacuous = findVacuous(evaluator, spec.formula);
    result.times.check += Clock::now() - start;
  }
  return result;
}

std::optional<Natural> countStates(Engine& engine, const System& system) {
  const std::optional<UnitId> root = engine.units.root(system);
  if (!root) return std::nullopt;
  std::vector<Natural> states(*root + 1);
  for (UnitId id = 0; id <= *root; ++id) {
    states[id] = engine.units[id].nodes();
    for (const UnitId child : engine.units[id].children) states[id] += states[child];
  }
  return states.back();
}

std::optional<FormulaValue> valueIn(Engine& engine, const System& system, ir::FormulaId id,
                                    const State& state) {
  const std::optional<UnitId> root = engine.units.root(system);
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
  explicit Impl(std::shared_ptr<const Program> program) : program_(std::move(program)) {}

  [[nodiscard]] const std::shared_ptr<const Program>& program() const { return program_; }

  /// Runs a task on the engine. What earlier tasks left never makes it run out of memory.
  template <class Result, class Task>
  Result run(Limits limits, const Result& outOfMemory, Task task) {
    const Clock::time_point start = Clock::now();
    if (engine_ && heldByEngine() > kBytesKept + 2 * heldByFirstTask_) {
      budget_.release(heldByEngine());
      engine_.reset();
    }
    while (true) {
      const bool fresh = !units_;
      Result result = outOfMemory;
      try {
        budget_ = Budget(limits, fresh ? 0 : budget_.held());
        if (fresh) units_.emplace(*program_, budget_);
        const bool isFirstTask = !engine_;
        if (isFirstTask) engine_.emplace(*units_, budget_);
        result = task(*engine_);
        if (isFirstTask) heldByFirstTask_ = std::min(heldByEngine(), kBytesKept);
        if (budget_.exhaustion() != Exhaustion::Memory) return result;
      } catch (const std::bad_alloc&) {
        // The system's limit came before ours.
      }
      engine_.reset();
      units_.reset();
      if (fresh) return result;
      if (limits.time) {
        *limits.time -= std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - start);
      }
    }
  }

 private:
  /// Tables that have grown past this are dropped between tasks, but for the units.
  static constexpr std::size_t kBytesKept = std::size_t{64} << 20U;

  [[nodiscard]] std::size_t heldByEngine() const {
    return budget_.held() - (units_ ? units_->bytes() : 0);
  }

  std::shared_ptr<const Program> program_;
  Budget budget_;
  std::optional<Units> units_;
  std::optional<Engine> engine_;
  std::size_t heldByFirstTask_ = 0;
};

Checker::Checker(std::shared_ptr<const Program> program)
    : impl_(std::make_unique<Impl>(std::move(program))) {}
Checker::~Checker() = default;
Checker::Checker(Checker&& other) noexcept = default;
Checker& Checker::operator=(Checker&& other) noexcept = default;

const std::shared_ptr<const Program>& Checker::program() const { return impl_->program(); }

SpecResult Checker::check(const ir::Spec& spec, const CheckOptions& options) {
  return impl_->run(options.limits, SpecResult{.exhaustion = Exhaustion::Memory},
                    [&](Engine& engine) {
                      return checkSpec(engine, System(impl_->program(), spec), spec, options);
                    });
}

std::optional<std::vector<ir::Diagnostic>> Checker::warnings(const Limits& limits) {
  using Warnings = std::optional<std::vector<ir::Diagnostic>>;
  return impl_->run(limits, Warnings(), [&](Engine& engine) {
    Warnings found = findWarnings(engine, impl_->program());
    return engine.budget.exhausted() ? std::nullopt : std::move(found);
  });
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
