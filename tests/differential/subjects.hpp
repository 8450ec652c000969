// Running a property on many models.
#pragma once

#include <gtest/gtest.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <ostream>
#include <vector>

#include "gradus/engine/checker.hpp"
#include "gradus/oracle/evaluator.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::differential {

/// The most states that the oracle is asked to flatten.
inline constexpr std::size_t kMaxStates = 200;

/// One model, with a fresh checker and the oracle for its root.
struct Subject {
  std::uint64_t seed;
  const ir::Model& model;
  const oracle::Flat& flat;
  oracle::Evaluator& oracle;
  const checker::System& system;
  checker::Checker& checker;
};

using ProgramProperty = std::function<bool(std::uint64_t seed, const support::SharedProgram&)>;
using Property = std::function<void(const Subject&)>;

/// Stops at the first model on which the test fails, and prints it with its seed. GRADUS_SEEDS
/// overrides the number of seeds, and GRADUS_MODEL names a file to take instead. The property
/// returns false for a model that is too large for it.
void forRandomPrograms(std::uint64_t seeds, const oracle::RandomOptions& options,
                       const ProgramProperty& property);

/// A checker for each way of treating the program's boxes.
std::vector<checker::Checker> checkersOf(const support::SharedProgram& program);

/// The property runs once with each of those checkers.
void forRandomModels(std::uint64_t seeds, const oracle::RandomOptions& options,
                     const Property& property);

/// A part of the language.
struct Dialect {
  const char* name;
  std::optional<oracle::RandomOptions> options;  ///< Without them: the models in cases/.

  friend std::ostream& operator<<(std::ostream& out, const Dialect& dialect) {
    return out << dialect.name;
  }
};

/// Its tests run once for each part of the language, once for all together, and once on the cases
/// that random models seldom hit.
class InEachDialect : public testing::TestWithParam<Dialect> {
 protected:
  static void forModels(std::uint64_t seeds, std::size_t specs, const Property& property);
};

}  // namespace gradus::differential
