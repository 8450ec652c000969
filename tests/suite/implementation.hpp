// An implementation that runs a model on the oracle's exact clocks, and a runner of scripts for it.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "gradus/oracle/system.hpp"
#include "script.hpp"

namespace gradus::suite {

enum class Timers : std::uint8_t {
  Exact,   ///< They fire at their moment, or a nanosecond after a strict bound.
  Polled,  ///< They fire when the test calls.
};

/// It takes an eventless transition as soon as it can, and makes the model's choices by chance.
class Implementation {
 public:
  /// The model must outlive it.
  Implementation(const checker::System& implemented, Timers timers, std::uint64_t seed = 0);

  /// "passes", "skips" or "fails"; "hangs" if it never comes to rest. The script may be of another
  /// system with the same names.
  std::string run(const checker::System& tested, const std::vector<Call>& script);

 private:
  bool advanceTo(oracle::Ticks time);
  void pass(oracle::Ticks delay);
  bool takeOne(const std::string& input);

  oracle::System system_;
  Timers timers_;
  std::mt19937_64 random_;
  oracle::Ticks now_ = 0;
  oracle::State state_;
  oracle::Clocks clocks_;
  std::vector<std::string> outputs_;
};

}  // namespace gradus::suite
