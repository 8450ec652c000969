// A test as calls to an implementation, each with what may be seen after it.
//
// An implementation takes eventless transitions by itself, so one call can span several steps.
// Where the model leaves it a choice, it may leave the test's walk without being wrong.
#pragma once

#include <cstdint>
#include <vector>

#include "formats.hpp"
#include "gradus/checker/zone.hpp"

namespace gradus::suite {

struct Outcome {
  checker::State state;
  std::vector<ir::EventId> outputs;  ///< Since the call before.

  friend bool operator==(const Outcome&, const Outcome&) = default;
};

struct Call {
  enum class Kind : std::uint8_t { Reset, Advance, Send };

  Kind kind = Kind::Reset;
  checker::Time time;
  ir::EventId event = ir::kNone;  ///< What Kind::Send sends.
  /// The test goes on after these. There is one, unless the call is the last.
  std::vector<Outcome> expected;
  /// The model allows these too, but they leave the walk.
  std::vector<Outcome> others;
  bool isComplete = true;  ///< False if the model may allow more than is listed.
};

std::vector<Call> scriptOf(const Subject& subject, const checker::ClockSpace& space,
                           const Test& test);

/// How a language writes a list.
struct Brackets {
  char open;
  char close;
};

/// Appends a list of outcomes, each a list of its state and its outputs, which are lists of names.
void appendOutcomes(std::string& out, const checker::Stepper& stepper,
                    const std::vector<Outcome>& outcomes, Brackets brackets,
                    std::string (*literal)(std::string_view));

}  // namespace gradus::suite
