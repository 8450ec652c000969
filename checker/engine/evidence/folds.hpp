// Making folded paths.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/semantics/path.hpp"

namespace gradus::checker {

/// Every fold that the checker makes is one of these.
struct KnownFold : Fold {
  std::uint32_t depth = 1;  ///< The size of its longest state.
  bool revisits = false;    ///< It comes back to a state: it holds a lap of some loop.
  bool nearGuard = false;   ///< A guarded transition leaves one of its vertices.

  static const KnownFold& of(const Fold& fold) { return static_cast<const KnownFold&>(fold); }
};

/// A finite path, or a lasso whose last `loop` states repeat.
struct Run {
  const KnownFold* fold = nullptr;
  Natural loop;

  [[nodiscard]] bool isLasso() const { return loop > 0; }
};

class Folds {
 public:
  Folds(const ir::Model& model, Budget& budget);

  /// `length` saves adding up, and lets equal big numbers share their digits.
  const KnownFold* make(ir::MachineId machine, std::vector<Fold::Item> items,
                        const Natural* length = nullptr);
  /// A lasso with its loop written once more.
  const KnownFold* unroll(const KnownFold& fold, const Natural& loop);
  /// The run as a result, a lasso's loop starting as early as it can.
  Path publish(Run run);
  /// Successive states, of which there is at least one, as a result.
  Path publish(ir::MachineId root, const std::vector<State>& states);

  [[nodiscard]] const ir::Model& model() const { return model_; }
  /// How many items have been made: a measure of work.
  [[nodiscard]] std::size_t items() const { return items_; }

 private:
  [[nodiscard]] Path share(const Run& run) const;

  const ir::Model& model_;
  Budget& budget_;
  std::shared_ptr<std::deque<KnownFold>> folds_;  ///< Shared with every path published.
  std::vector<std::vector<bool>> guarded_;        ///< By machine and vertex; empty if none is.
  std::vector<const KnownFold*> lastFoldOfVertex_;
  std::size_t items_ = 0;
};

/// A path being written, with one open visit for each box around its end.
class Draft {
 public:
  /// An empty path, about to start at `state`: within its boxes, but without its node.
  Draft(Folds& folds, ir::MachineId root, const State& state);
  /// The states of a path before `offset`, within the boxes of the state there.
  Draft(Folds& folds, const Fold& path, Natural offset);

  void add(Fold::Item item) { levels_.back().items.push_back(item); }
  void enter(ir::VertexId box);
  /// Ends visits until `depth` boxes are left around the end.
  void leaveTo(std::size_t depth);
  const KnownFold* finish();

 private:
  struct Level {
    ir::MachineId machine;
    ir::VertexId box;  ///< In the level above.
    std::vector<Fold::Item> items;
  };

  Folds& folds_;
  std::vector<Level> levels_;
};

}  // namespace gradus::checker
