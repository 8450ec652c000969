// Stepping through a model, as a dialogue in lines of text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/semantics/system.hpp"

namespace gradus::simulation {

/// A walk from the initial state. As in verdicts, a guarded transition is always offered; whether
/// the walk can be timed is told apart.
class Simulation {
 public:
  struct Reply {
    enum class Kind : std::uint8_t { Answer, Mistake, Quit };
    Kind kind = Kind::Answer;
    std::string text;  ///< Whole lines for an answer; a message for a mistake.
  };

  /// A seed gives the same walk on every platform.
  Simulation(checker::System system, std::uint64_t seed);

  [[nodiscard]] const checker::State& state() const {
    return taken_.empty() ? initial_ : taken_.back().target;
  }
  /// Takes one of the offered transitions, each as likely as the others. False if there is none.
  bool stepAtRandom();
  /// Acts on a line that the user typed: a choice's number, an event or a command.
  Reply respond(std::string_view line);

  /// The number of the step, the state, its propositions and how it was reached.
  [[nodiscard]] std::string describeStep() const;
  /// The numbered transitions that are offered, or why there is none.
  [[nodiscard]] std::string describeChoices() const;
  /// Whether the guards allow the walk; empty if none bears on it.
  [[nodiscard]] std::string describeTiming() const { return timing(true); }

 private:
  [[nodiscard]] std::string timing(bool tellIfFeasible) const;
  [[nodiscard]] std::string describeWalk() const;
  [[nodiscard]] Reply situation() const;
  Reply command(std::string_view word);

  checker::System system_;
  std::mt19937_64 random_;
  std::vector<checker::Move> taken_;
  checker::State initial_;
};

}  // namespace gradus::simulation
