// A test as calls to an implementation, each with what may be seen after it.
//
// An implementation takes eventless transitions by itself, so one call can span several steps.
// Where the model leaves it a choice, the script branches, or it leaves the test's walk without
// being wrong.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "gradus/testing/pacer.hpp"

namespace gradus::suite {

struct Outcome {
  checker::State state;
  std::vector<checker::EventId> outputs;  ///< Since the call before.

  friend bool operator==(const Outcome&, const Outcome&) = default;
};

struct Call {
  enum class Kind : std::uint8_t { Reset, Advance, Send };

  Kind kind = Kind::Reset;
  checker::Time time;
  checker::EventId event = ir::kNone;  ///< What Kind::Send sends.
  /// The test goes on, or has passed, after these.
  std::vector<Outcome> expected;
  /// For each of them, how many calls further on the next one is. Past the last, it has passed.
  std::vector<std::size_t> jumps;
  /// The model allows these too, but they leave the walk.
  std::vector<Outcome> others;
  bool isComplete = true;  ///< False if the model may allow more than is listed.

  /// Whether any expected outcome leads elsewhere than to the call just after.
  [[nodiscard]] bool branches() const {
    return std::any_of(jumps.begin(), jumps.end(), [](std::size_t jump) { return jump != 1; });
  }
};

std::vector<Call> scriptOf(Pacer& pacer, const Test& test);

}  // namespace gradus::suite
