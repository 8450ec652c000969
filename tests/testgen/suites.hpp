// Making suites in tests, and reading them.
#pragma once

#include <string>
#include <vector>

#include "gradus/support/programs.hpp"
#include "gradus/testing/testgen.hpp"

namespace gradus::testgen {

/// A suite as tests read it.
struct Made {
  suite::Suite suite;

  /// Each test as its states: `a b.i b.z`.
  [[nodiscard]] std::vector<std::string> walks() const;
  /// Each as `GOAL: REASON`.
  [[nodiscard]] std::vector<std::string> misses() const;
  [[nodiscard]] std::size_t transitionsTaken() const;
};

/// Expects a suite whose tests are short enough, have their own names, and replay on the oracle
/// with times that meet the guards.
Made make(const support::SharedProgram& program, const Options& options = {});
Made make(const std::string& text, const Options& options = {});

/// Machines L0 to L`levels`, each of which runs the one below twice. `bottom` is the body of L0,
/// which has an exit z.
std::string doubling(int levels, const std::string& bottom = "entry i; exit z; i -> z;");

}  // namespace gradus::testgen
