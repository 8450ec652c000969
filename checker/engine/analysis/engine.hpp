// The checker's tables for one model. Specs share them, and they can be thrown away at any time.
#pragma once

#include "counting/next_counts.hpp"
#include "counting/thresholds.hpp"
#include "evidence/routes.hpp"
#include "sets/atoms.hpp"

namespace gradus::checker {

struct Engine {
  explicit Engine(const Stepper& anyRoot) : stepper(anyRoot), model(anyRoot.model()) {}
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  const Stepper& stepper;
  const ir::Model& model;
  Budget budget;  ///< Of the task at hand. When it runs out, the tables keep only finished work.
  Units units{stepper, budget};
  SetStore sets{units, budget};
  Atoms atoms{model, units, sets, budget};
  Problems problems{units, sets, budget};
  PathCounts paths{units, problems, budget};
  Thresholds thresholds{units, sets, problems, paths, budget};
  NextCounts next{units, sets, budget};
  Folds folds{model, budget};
  Router router{units, sets, folds, budget};
};

}  // namespace gradus::checker
