// Paths through the units, folded by visit to a box.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "gradus/semantics/fold_builder.hpp"
#include "units/units.hpp"

namespace gradus::checker {

/// What a `Fold` is to a machine, a visit is to a unit.
struct Visit {
  struct Item {
    Local vertex = ir::kNone;
    const Visit* inner = nullptr;  ///< For a box, what happens inside. Null for a node.

    [[nodiscard]] Natural length() const { return inner != nullptr ? inner->length : Natural(1); }
  };

  const Unit* unit = nullptr;
  std::vector<Item> items;  ///< Never empty.
  Natural length;           ///< In states.
  bool revisits = false;    ///< It comes back to a state: it holds a lap of some loop.
  mutable const Fold* published = nullptr;

  /// Of its last state.
  [[nodiscard]] Address end() const;
};

/// A finite path, or a lasso whose last `loop` states repeat.
struct Run {
  const Visit* visit = nullptr;
  Natural loop;

  [[nodiscard]] bool isLasso() const { return loop > 0; }
};

class Visits {
 public:
  Visits(const Units& units, Budget& budget);

  /// `length` saves adding up, and lets equal big numbers share their digits.
  const Visit* make(const Unit& unit, std::vector<Visit::Item> items,
                    const Natural* length = nullptr);
  /// A lasso with its loop written once more.
  const Visit* unroll(const Visit& visit, const Natural& loop);
  /// The run as a result, a lasso's loop starting as early as it can.
  Path publish(const System& system, Run run);

  [[nodiscard]] const Units& units() const { return units_; }
  /// How many items have been made: a measure of work.
  [[nodiscard]] std::size_t items() const { return items_; }

 private:
  Path share(const System& system, const Run& run);

  const Units& units_;
  Budget& budget_;
  std::deque<Visit> visits_;
  std::shared_ptr<std::deque<Fold>> folds_;  ///< Shared with every path published.
  FoldBuilder builder_;
  std::vector<Word> lastVisitOfVertex_;
  std::size_t items_ = 0;
};

/// A path being written, with one open visit for each box around its end.
class Draft {
 public:
  /// An empty path, about to start at an address: within its boxes, but without its node.
  Draft(Visits& visits, const Unit& root, const Address& address);
  /// The states of a path before `offset`, within the boxes of the state there.
  Draft(Visits& visits, const Visit& path, Natural offset);
  /// The same with the state at `offset`.
  static Draft through(Visits& visits, const Visit& path, const Natural& offset);

  void add(Visit::Item item) { levels_.back().items.push_back(item); }
  void enter(Local box);
  /// Ends visits until `depth` boxes are left around the end.
  void leaveTo(std::size_t depth);
  const Visit* finish();

 private:
  struct Level {
    const Unit* unit;
    Local box;  ///< In the level above.
    std::vector<Visit::Item> items;
  };

  Visits& visits_;
  std::vector<Level> levels_;
  Local node_ = ir::kNone;  ///< The first that was cut off.
};

}  // namespace gradus::checker
