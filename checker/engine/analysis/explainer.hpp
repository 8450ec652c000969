// The evidence for one spec: its traces, and the explanations nested in them.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "analysis/evaluator.hpp"
#include "evidence/trace_source.hpp"
#include "evidence/trace_timer.hpp"
#include "evidence/unfolding.hpp"
#include "gradus/engine/checker.hpp"

namespace gradus::checker {

/// If the budget runs out, what it returns is right but incomplete.
class Explainer {
 public:
  explicit Explainer(Evaluator& evaluator);

  /// For a quantified spec, whose count is known.
  Evidence explainQuantified(ir::FormulaId formula, Count count, std::optional<std::size_t> traces);
  /// For any other. One that only negates a quantifier gets as many traces as that would.
  std::vector<Evidence> explainBoolean(ir::FormulaId formula, std::optional<std::size_t> traces);
  /// For any formula, with the fewest traces that account for its value, and no times.
  std::vector<Evidence> sketch(ir::FormulaId formula);
  /// Whether the limit on nested traces left something out.
  [[nodiscard]] bool cut() const { return cut_; }

 private:
  /// The entries that account for the values of the formulas in a state.
  std::vector<Evidence> reasons(std::span<const ir::FormulaId> formulas, const State& state,
                                std::size_t leastTraces = 0);
  void addTraces(Evidence& evidence, const State& state, std::size_t wanted, std::size_t spares);
  /// Replaces infeasible traces by later ones of their source.
  void takeSpares(const ir::Formula& formula, TraceSource& source, std::size_t spares,
                  std::vector<Trace>& traces);
  /// Follows the clocks until `needed` traces can be timed, whole or up to an earlier end.
  void searchZones(const ir::Formula& formula, std::size_t needed, std::vector<Trace>& traces);
  /// The path with its explanation, if together they can be timed.
  std::optional<Trace> explainIfTimed(const ir::Formula& formula, Trace trace);
  /// Adds the explanation to a trace whose `timing` is that of its own path, and times the two.
  Trace explainTrace(const ir::Formula& formula, Trace trace);
  Schedule probe(const Path& path);
  /// Also tells the source to keep away from a conflict.
  Feasibility probe(TraceSource& source, std::size_t index, const Path& path);
  [[nodiscard]] bool isIn(SetId set, const State& state) const;
  std::unique_ptr<TraceSource> sourceFor(const ir::Formula& formula, const State& state);
  Unfolding* unfoldingOf(const PathQuery& query);

  Evaluator& evaluator_;
  Engine& engine_;
  const System& system_;
  TraceTimer timer_;
  boost::unordered_flat_map<PathQuery, std::unique_ptr<Unfolding>> unfoldings_;
  Legs legs_;  ///< What leads to the state being explained.
  bool seekFeasible_ = true;
  bool isSketch_ = false;
  std::size_t zoneAllowance_;
  std::size_t tracesLeft_ = kMaxNestedTraces;
  std::size_t entriesLeft_ = 10 * kMaxNestedTraces;
  bool cut_ = false;
};

}  // namespace gradus::checker
