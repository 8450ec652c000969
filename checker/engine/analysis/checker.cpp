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

SpecResult checkSpec(Engine& engine, const ir::Spec& spec, const CheckOptions& options) {
  SpecResult result;
  Clock::time_point start = Clock::now();
  const auto endPhase = [&](std::chrono::nanoseconds& phase) {
    const Clock::time_point now = Clock::now();
    phase += now - std::exchange(start, now);
    result.exhaustion = engine.budget.exhaustion();
    return !engine.budget.exhausted();
  };
  const std::optional<UnitId> root = engine.units.root(spec.root);
  if (!endPhase(result.times.elaborate) || !root) return result;

  Evaluator evaluator(engine, *root);
  const ir::Formula& formula = ir::pastDefines(engine.model, spec.formula);
  const Address initial{Unit::kEntry};
  const Count count = formula.isQuantified() ? evaluator.countAt(formula, initial) : 0;
  const bool holds =
      formula.isQuantified() ? holdsWith(formula, count) : evaluator.holdsAt(spec.formula, initial);
  if (!endPhase(result.times.check)) return result;
  result.verdict = holds ? Verdict::Holds : Verdict::Fails;
  const std::size_t workOfVerdict = engine.budget.work();

  Explainer explainer(evaluator, spec.root);
  if (formula.isQuantified()) {
    result.evidence.push_back(explainer.explainQuantified(spec.formula, count, options.traces));
  } else {
    result.evidence = explainer.explainBoolean(spec.formula);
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

std::optional<Natural> countStates(Engine& engine, ir::MachineId machine) {
  const std::optional<UnitId> root = engine.units.root(machine);
  if (!root) return std::nullopt;
  std::vector<Natural> states(*root + 1);
  for (UnitId id = 0; id <= *root; ++id) {
    states[id] = engine.units[id].nodes();
    for (const UnitId child : engine.units[id].children) states[id] += states[child];
  }
  return states.back();
}

std::optional<FormulaValue> valueIn(Engine& engine, ir::MachineId machine, ir::FormulaId id,
                                    const State& state) {
  const std::optional<UnitId> root = engine.units.root(machine);
  const std::optional<Address> address = root ? engine.units.addressOf(*root, state) : std::nullopt;
  if (!root || !address) return std::nullopt;
  Evaluator evaluator(engine, *root);
  const ir::Formula& formula = ir::pastDefines(engine.model, id);
  FormulaValue value;
  if (formula.isQuantified()) value.count = evaluator.countAt(formula, *address);
  value.holds = value.count ? holdsWith(formula, *value.count) : evaluator.holdsAt(id, *address);
  return engine.budget.exhausted() ? std::nullopt : std::optional(value);
}

}  // namespace

class Checker::Impl {
 public:
  Impl(std::shared_ptr<const ir::Model> model, Stepper stepper)
      : model_(std::move(model)), stepper_(std::move(stepper)) {}

  [[nodiscard]] std::unique_ptr<Impl> twin() const {
    return std::make_unique<Impl>(model_, stepper_);
  }
  [[nodiscard]] const ir::Model& model() const { return *model_; }

  /// Runs a task on the engine. What earlier tasks left never makes it run out of memory.
  template <class Result, class Task>
  Result run(Limits limits, const Result& outOfMemory, Task task) {
    const Clock::time_point start = Clock::now();
    if (engine_ != nullptr && engine_->budget.held() > kBytesKept + 2 * heldByFirstTask_)
      engine_.reset();
    while (true) {
      const bool fresh = engine_ == nullptr;
      Result result = outOfMemory;
      try {
        if (fresh) engine_ = std::make_unique<Engine>(stepper_);
        engine_->budget = Budget(limits, engine_->budget.held());
        result = task(*engine_);
        if (fresh) heldByFirstTask_ = std::min(engine_->budget.held(), kBytesKept);
        if (engine_->budget.exhaustion() != Exhaustion::Memory) return result;
      } catch (const std::bad_alloc&) {
        // The system's limit came before ours.
      }
      engine_.reset();
      if (fresh) return result;
      if (limits.time)
        *limits.time -= std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - start);
    }
  }

 private:
  /// Tables that have grown past this are dropped between tasks.
  static constexpr std::size_t kBytesKept = std::size_t{64} << 20U;

  std::shared_ptr<const ir::Model> model_;
  Stepper stepper_;
  std::unique_ptr<Engine> engine_;
  std::size_t heldByFirstTask_ = 0;
};

Checker::Checker(std::shared_ptr<const ir::Model> model) {
  Stepper stepper(*model, 0);
  impl_ = std::make_unique<Impl>(std::move(model), std::move(stepper));
}
Checker::Checker(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
Checker::~Checker() = default;
Checker::Checker(Checker&& other) noexcept = default;
Checker& Checker::operator=(Checker&& other) noexcept = default;

const ir::Model& Checker::model() const { return impl_->model(); }

Checker Checker::twin() const { return Checker(impl_->twin()); }

SpecResult Checker::check(const ir::Spec& spec, const CheckOptions& options) {
  return impl_->run(options.limits, SpecResult{.exhaustion = Exhaustion::Memory},
                    [&](Engine& engine) { return checkSpec(engine, spec, options); });
}

std::optional<std::vector<ir::Diagnostic>> Checker::warnings(const Limits& limits) {
  using Warnings = std::optional<std::vector<ir::Diagnostic>>;
  return impl_->run(limits, Warnings(), [](Engine& engine) {
    Warnings found = findWarnings(engine);
    return engine.budget.exhausted() ? std::nullopt : std::move(found);
  });
}

std::optional<Natural> Checker::stateCount(ir::MachineId root, const Limits& limits) {
  return impl_->run(limits, std::optional<Natural>(),
                    [&](Engine& engine) { return countStates(engine, root); });
}

std::optional<FormulaValue> Checker::valueAt(ir::MachineId root, ir::FormulaId formula,
                                             const State& state, const Limits& limits) {
  return impl_->run(limits, std::optional<FormulaValue>(),
                    [&](Engine& engine) { return valueIn(engine, root, formula, state); });
}

}  // namespace gradus::checker
