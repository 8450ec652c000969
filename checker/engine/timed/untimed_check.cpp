#include "timed/untimed_check.hpp"

#include <new>
#include <optional>

#include "analysis/early_results.hpp"
#include "analysis/evaluator.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::checker {

UntimedOutcome checkUntimed(const System& system, const ir::Spec& spec, const Limits& limits,
                            std::size_t work) {
  Budget budget({limits.time, limits.memory, limits.stop});
  budget.allowOnly(work);
  try {
    Units units(system.program(), budget, Inlining::WhereItPays);
    std::optional<Frontier> frontier;
    Engine engine(units, frontier, budget);
    if (const std::optional<UnitId> root = engine.elaborate(system)) {
      Evaluator evaluator(engine, system, *root);
      const bool isReachable =
          findRangeError(evaluator, spec.formula) ||
          evaluator.countAt(ir::pastDefines(engine.model, spec.formula), {Unit::kEntry}) > 0;
      if (!budget.exhausted()) {
        return isReachable ? UntimedOutcome::NeedsZones : UntimedOutcome::Unreachable;
      }
    } else if (frontier) {
      const SpecResult early = judgeByFrontier(*frontier, spec, limits);
      if (early.error || early.verdict != Verdict::Unknown) return UntimedOutcome::NeedsZones;
    }
  } catch (const std::bad_alloc&) {
    return UntimedOutcome::NeedsZones;
  }
  return budget.allowAll() ? UntimedOutcome::NeedsMoreWork : UntimedOutcome::NeedsZones;
}

}  // namespace gradus::checker
