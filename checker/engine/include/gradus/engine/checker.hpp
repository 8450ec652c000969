// Deciding graded CTL on a hierarchical model, without flattening it.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/engine/inlining.hpp"
#include "gradus/engine/result.hpp"
#include "gradus/ir/diagnostic.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::checker {

/// The most traces that the nested explanations of one spec hold before they are cut.
inline constexpr std::size_t kMaxNestedTraces = 20000;

struct CheckOptions {
  /// How many traces a quantified spec gets. By default its grade plus one, from 3 to 100.
  /// Asking for more keeps the first ones, unless they must go on further to stay distinct or
  /// feasible ones displace them.
  std::optional<std::size_t> traces;
  bool vacuity = true;
  Limits limits;            ///< For each spec.
  bool assumptions = true;  ///< Look for SpecResult::assumedInputs and fairWithClock.
  /// The verdict of a plain spec comes with no evidence, and so sooner: even a count takes time.
  bool verdictOnly = false;
};

struct FormulaValue {
  bool holds = false;
  std::optional<Count> count;  ///< For a quantified formula, or a define that stands for one.
};

/// Specs share work through it. One thread may use it at a time.
class Checker {
 public:
  explicit Checker(std::shared_ptr<const Program> program,
                   Inlining inlining = Inlining::WhereItPays);
  ~Checker();
  Checker(Checker&& other) noexcept;
  Checker& operator=(Checker&& other) noexcept;

  SpecResult check(const ir::Spec& spec, const CheckOptions& options = {});

  /// Checks the specs with these indexes, on a second thread too where that pays. `report` is
  /// called on the calling thread, once for each and in their order, as soon as the result is
  /// there.
  void checkAll(const std::vector<std::size_t>& specs, const CheckOptions& options,
                const std::function<void(std::size_t spec, SpecResult result)>& report);

  /// Unreachable vertices, deadlocks, dead transitions and locations never reached, in source order
  /// and without the silenced ones. Nothing if the budget runs out.
  std::optional<std::vector<ir::Diagnostic>> warnings(const Limits& limits = {});

  /// Whether a step of the system is out of range, as far as the budget can tell. A spec's result
  /// tells that of its own system.
  std::optional<RangeError> rangeError(const System& system, const Limits& limits = {});
  /// The same for each machine that no box uses and no spec is about.
  std::vector<RangeError> rangeErrorsWithoutSpec(const Limits& limits = {});

  /// The number of reachable states of the flat model. Nothing if the budget runs out.
  std::optional<Natural> stateCount(InstanceId root, const Limits& limits = {});

  /// A subformula of a spec about the system, in one state. Nothing if the budget runs out or the
  /// state is not reachable.
  std::optional<FormulaValue> valueAt(const System& system, ir::FormulaId formula,
                                      const State& state, const Limits& limits = {});

  [[nodiscard]] const std::shared_ptr<const Program>& program() const;

 private:
  class Impl;

  std::unique_ptr<Impl> impl_;
};

}  // namespace gradus::checker
