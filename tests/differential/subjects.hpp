// Running a property on many random models.
#pragma once

#include <cstdint>
#include <functional>

#include "gradus/engine/checker.hpp"
#include "gradus/oracle/evaluator.hpp"
#include "gradus/oracle/random_model.hpp"

namespace gradus::differential {

/// One model, with a fresh checker and the oracle for its root.
struct Subject {
  std::uint64_t seed;
  const ir::Model& model;
  const oracle::Flat& flat;
  oracle::Evaluator& oracle;
  const checker::System& system;
  checker::Checker& checker;
};

/// Stops at the first model on which the test fails, and prints it with its seed. GRADUS_SEEDS
/// overrides the number of seeds.
void forRandomModels(std::uint64_t seeds, const oracle::RandomOptions& options,
                     const std::function<void(const Subject&)>& property);

}  // namespace gradus::differential
