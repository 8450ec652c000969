// An implementation that runs a model on exact clock values, and a runner of scripts for it.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "script.hpp"

namespace gradus::suite {

enum class Timers : std::uint8_t {
  Exact,   ///< They fire at their moment, or a nanosecond after a strict bound.
  Polled,  ///< They fire when the test calls.
};

/// It takes an eventless transition as soon as it can, and makes the model's choices by chance.
class Implementation {
 public:
  Implementation(const checker::Stepper& stepper, Timers timers, std::uint64_t seed = 0);

  /// "passes", "skips" or "fails"; "hangs" if it never comes to rest. The script may be of another
  /// model with the same vertices.
  std::string run(const ir::Model& model, const std::vector<Call>& script);

 private:
  bool advanceTo(const checker::Time& time);
  bool takeOne(const std::string& event);

  const checker::Stepper& stepper_;
  Timers timers_;
  std::mt19937_64 random_;
  checker::Time now_;
  std::vector<checker::Time> resetAt_;
  checker::State state_;
  std::vector<std::string> outputs_;
};

}  // namespace gradus::suite
