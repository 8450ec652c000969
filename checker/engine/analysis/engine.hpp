// The checker's tables for one model. Specs share them, and they can be thrown away at any time.
#pragma once

#include "counting/next_counts.hpp"
#include "counting/thresholds.hpp"
#include "evidence/routes.hpp"
#include "sets/atoms.hpp"

namespace gradus::checker {

struct Engine {
  Engine(Units& elaborated, std::optional<Frontier>& left, Budget& ofTask)
      : budget(ofTask), units(elaborated), frontier(left) {}
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  /// The root of a system. Nothing if that ends early, or has done so before: see `frontierOf`.
  std::optional<UnitId> elaborate(const System& system);
  [[nodiscard]] const Frontier* frontierOf(const System& system) const;

  Budget& budget;  ///< Of the task at hand. When it runs out, the tables keep only finished work.
  Units& units;
  std::optional<Frontier>& frontier;  ///< Of the last elaboration, if it ended early.
  const Program& program = units.program();
  const ir::Model& model = program.model();
  const bool mayGoOutOfRange = program.mayGoOutOfRange();
  SetStore sets{units, budget};
  Atoms atoms{units, sets, budget};
  Problems problems{units, sets, budget};
  PathCounts paths{units, problems, budget};
  Thresholds thresholds{units, sets, problems, paths, budget};
  NextCounts next{units, sets, budget};
  Visits visits{units, budget};
  Router router{units, sets, visits, budget};
};

}  // namespace gradus::checker
