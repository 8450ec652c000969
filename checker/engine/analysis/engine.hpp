// The checker's tables for one model. Specs share them, and they can be thrown away at any time.
#pragma once

#include "counting/next_counts.hpp"
#include "counting/thresholds.hpp"
#include "evidence/routes.hpp"
#include "sets/atoms.hpp"

namespace gradus::checker {

struct Engine {
  Engine(Units& elaborated, Budget& ofTask) : budget(ofTask), units(elaborated) {}
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  Budget& budget;  ///< Of the task at hand. When it runs out, the tables keep only finished work.
  Units& units;
  const Program& program = units.program();
  const ir::Model& model = program.model();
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
