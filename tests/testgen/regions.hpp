// Which goals a model can meet, and how soon: by flattening it, with clock regions for the guards.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "gradus/oracle/walk.hpp"
#include "gradus/testing/testgen.hpp"

namespace gradus::testgen {

struct FlatGoal {
  std::uint32_t declaredAt = 0;     ///< The offset of the vertex, or of the last transition.
  std::vector<std::uint32_t> rest;  ///< What tells it from other goals declared there.

  friend bool operator<(const FlatGoal& a, const FlatGoal& b) {
    return a.declaredAt != b.declaredAt ? a.declaredAt < b.declaredAt : a.rest < b.rest;
  }
};

/// Follows a walk, and says which goals each step meets.
class GoalTracker {
 public:
  GoalTracker(const ir::Model& model, const Options& options)
      : model_(&model), options_(&options) {}

  std::vector<FlatGoal> step(const oracle::Arrival& arrival);
  /// What the goals of later steps depend on, besides the state.
  [[nodiscard]] const std::vector<std::uint32_t>& memory() const { return last_; }

 private:
  const ir::Model* model_;
  const Options* options_;
  std::vector<std::uint32_t> last_;
};

/// For each goal that can be met: the steps of the shortest test that meets it.
using GoalLengths = std::map<FlatGoal, std::size_t>;

/// The greatest bound that a guard may have. Bounds must be whole numbers.
inline constexpr int kGreatestBound = 2;

/// Nothing if there are more than `limit` states and regions.
std::optional<GoalLengths> flatGoalLengths(const checker::System& tested, const Options& options,
                                           bool timed, std::size_t limit);

}  // namespace gradus::testgen
