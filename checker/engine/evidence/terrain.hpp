// A path problem seen from the flat states: how far each is from a goal, and the way there.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <deque>
#include <vector>

#include "evidence/routes.hpp"

namespace gradus::checker {

/// One copy of a unit: a path of boxes from the root. Only those that traces visit are made.
struct Copy {
  const Copy* parent = nullptr;
  Local box = ir::kNone;  ///< In the parent.
  std::uint32_t depth = 0;
  const Routes* routes = nullptr;
  std::vector<Natural> beyond;  ///< For each live port, the shortest way on from it.
  std::vector<Word> ways;       ///< For each port, the live states that it stands for, up to 2.

  [[nodiscard]] const Unit& unit() const { return routes->unit(); }
};

/// A flat state: a node, or the entry of a box.
struct Spot {
  const Copy* copy = nullptr;
  Local vertex = ir::kNone;

  friend bool operator==(const Spot&, const Spot&) = default;
};

class Terrain {
 public:
  Terrain(Router& router, const Routes& root, Budget& budget);

  [[nodiscard]] const Copy& root() const { return copies_.front(); }
  const Copy& enter(const Copy& outer, Local box);
  /// The state must be reachable.
  Spot locate(const State& state);

  /// Whether some path from here counts.
  static bool isLive(const Spot& spot);
  /// The length of the shortest such path.
  static Natural distance(const Spot& spot) { return nearestGoal(spot).length; }
  /// How many live successors a node has, up to 2.
  static Word waysOn(const Spot& spot);
  static std::vector<Spot> liveSuccessors(const Spot& spot);

  /// Ends a draft with the shortest path from a live spot, which follows the draft's last state.
  Run complete(Draft draft, Spot spot);

  /// Copies of one kind have the same choices inside.
  Word kindOf(const Copy& copy);
  /// The (visit, kind of copy) pairs known to offer no choice at any state.
  boost::unordered_flat_set<std::pair<const Fold*, Word>>& forcedVisits() { return forced_; }

 private:
  struct Goal {
    const Course* course = nullptr;
    Natural length;
  };

  static Goal nearestGoal(const Spot& spot);
  void addStep(Draft& draft, const Passages& passages, Local from, Local to);

  Router& router_;
  Budget& budget_;
  std::deque<Copy> copies_;
  boost::unordered_flat_map<std::pair<const Copy*, Local>, const Copy*> inner_;
  WordTable kinds_;
  boost::unordered_flat_set<std::pair<const Fold*, Word>> forced_;
};

}  // namespace gradus::checker
