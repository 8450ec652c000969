// How many wrong implementations of a model each criterion catches, and what it says of right ones.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "gradus/testing/testgen.hpp"

namespace gradus::mutation {

struct Score {
  std::size_t tests = 0;
  std::size_t calls = 0;
  std::size_t mutants = 0;  ///< That differ at all: some suite fails them, or random tests tell.
  std::size_t caught = 0;
  std::size_t caughtByOutputs = 0;
  std::size_t correctRuns = 0;  ///< Of one test on one correct implementation.
  std::size_t skips = 0;
  std::vector<std::string> failures;  ///< Among those runs.
  std::vector<std::string> survivors;

  Score& operator+=(const Score& other);
};

struct Effort {
  std::size_t mutantsOfAKind = 25;
  std::size_t randomTests = 1000;
};

std::map<testgen::Cover, Score> scoresOf(const checker::System& system,
                                         const std::vector<testgen::Cover>& covers,
                                         const Effort& effort = {});

}  // namespace gradus::mutation
