// Stepping through a model, as a dialogue in lines of text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/semantics/stepper.hpp"

namespace gradus::exports {

/// A walk from the initial state. As in verdicts, a guarded transition is always offered; whether
/// the walk can be timed is told apart.
class Simulation {
 public:
  struct Reply {
    enum class Kind : std::uint8_t { Answer, Mistake, Quit };
    Kind kind = Kind::Answer;
    std::string text;  ///< Whole lines for an answer; a message for a mistake.
  };

  /// The stepper must outlive it. A seed gives the same walk on every platform.
  Simulation(const checker::Stepper& stepper, std::uint64_t seed);

  [[nodiscard]] const checker::State& state() const { return state_; }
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
  void take(const checker::TransitionRef& via);
  /// Keeps the first `moves` transitions of the walk.
  void rewind(std::size_t moves);
  [[nodiscard]] std::string timing(bool tellIfFeasible) const;
  [[nodiscard]] std::string describeWalk() const;
  [[nodiscard]] Reply situation() const;
  Reply command(std::string_view word);

  const checker::Stepper* stepper_;
  std::mt19937_64 random_;
  std::vector<checker::TransitionRef> taken_;
  checker::State state_;
};

}  // namespace gradus::exports
