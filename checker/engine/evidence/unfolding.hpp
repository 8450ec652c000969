// A path problem seen from the flat states: how far each is from a goal, and the way there.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <deque>
#include <vector>

#include "evidence/routes.hpp"

namespace gradus::checker {

/// One copy of a unit: a path of boxes from the root. Only those that traces visit are made.
struct UnitCopy {
  const UnitCopy* parent = nullptr;
  Local box = ir::kNone;  ///< In the parent.
  std::uint32_t depth = 0;
  const Routes* routes = nullptr;
  std::vector<Natural> beyond;  ///< For each live port, the shortest way on from it.
  std::vector<Word> ways;       ///< For each port, the live states that it stands for, up to 2.

  [[nodiscard]] const Unit& unit() const { return routes->unit(); }
};

/// A flat state: a node, or the entry of a box.
struct Configuration {
  const UnitCopy* copy = nullptr;
  Local vertex = ir::kNone;

  friend bool operator==(const Configuration&, const Configuration&) = default;
};

class Unfolding {
 public:
  Unfolding(Router& router, const Routes& root, Budget& budget);

  [[nodiscard]] const UnitCopy& root() const { return copies_.front(); }
  const UnitCopy& enter(const UnitCopy& outer, Local box);
  Configuration locate(const Address& address);

  /// Whether some path from here counts.
  static bool isLive(const Configuration& at);
  /// The length of the shortest such path.
  static Natural distance(const Configuration& at) { return nearestGoal(at).length; }
  /// How many live successors a node has, up to 2.
  static Word waysOn(const Configuration& at);
  static std::vector<Configuration> liveSuccessors(const Configuration& at);

  /// Ends a draft with the shortest path from a live at, which follows the draft's last state.
  Run complete(Draft draft, Configuration at);

  /// Copies of one kind have the same choices inside.
  Word kindOf(const UnitCopy& copy);
  /// The (visit, kind of copy) pairs known to offer no choice at any state.
  boost::unordered_flat_set<std::pair<const Visit*, Word>>& forcedVisits() { return forced_; }

 private:
  struct Goal {
    const PathTree* tree = nullptr;
    Natural length;
  };

  static Goal nearestGoal(const Configuration& at);
  void addStep(Draft& draft, const Summary& summary, Local from, Local to);

  Router& router_;
  Budget& budget_;
  std::deque<UnitCopy> copies_;
  boost::unordered_flat_map<std::pair<const UnitCopy*, Local>, const UnitCopy*> inner_;
  WordTable kinds_;
  boost::unordered_flat_set<std::pair<const Visit*, Word>> forced_;
};

}  // namespace gradus::checker
