// A test as calls to an implementation, each with what may be seen after it.
//
// An implementation takes eventless transitions by itself, so one call can span several steps.
// Where the model leaves it a choice, the script branches, or it leaves the test's walk without
// being wrong.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "pacer.hpp"

namespace gradus::suite {

struct Outcome {
  const Location* at = nullptr;
  std::vector<checker::EventId> outputs;  ///< Since the call before.

  friend bool operator==(const Outcome&, const Outcome&) = default;
};

struct Call {
  enum class Kind : std::uint8_t { Reset, Advance, Send };

  Kind kind = Kind::Reset;
  checker::Time time;
  checker::EventId event = ir::kNone;  ///< What Kind::Send sends.
  /// The test goes on, or has passed, after these. If an adapter shows too little to tell some of
  /// them apart, it goes on as after the last of those.
  std::vector<Outcome> expected;
  /// For each of them, how many calls further on the next one is. Past the last, it has passed.
  std::vector<std::size_t> jumps;
  std::vector<std::vector<std::uint32_t>> goals;  ///< For each of them, the goals that it meets.
  /// The model allows these too, but they leave the walk.
  std::vector<Outcome> others;
  bool isComplete = true;  ///< False if the model may allow more than is listed.
  /// The model allows these too, if an earlier call could not tell its outcomes apart.
  std::vector<Outcome> ifUnsure;
  bool isCompleteIfUnsure = true;

  /// Whether any expected outcome leads elsewhere than to the call just after.
  [[nodiscard]] bool branches() const {
    return std::any_of(jumps.begin(), jumps.end(), [](std::size_t jump) { return jump != 1; });
  }
};

/// It points into the pacer, and is unfinished if the budget runs out.
std::vector<Call> scriptOf(Pacer& pacer, const Test& test, checker::Budget& budget);

/// Whether some outcomes lead to the end of a script.
bool canPass(const std::vector<Call>& script);
/// Drops the calls that expect nothing, so that the script passes just before them.
void endBeforeDeadEnds(std::vector<Call>& script);

}  // namespace gradus::suite
