// Stepping through a model, as a dialogue in lines of text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/testing/simulator.hpp"

namespace gradus::simulation {

class Dialogue {
 public:
  struct Reply {
    enum class Kind : std::uint8_t { Answer, Mistake, Quit };
    Kind kind = Kind::Answer;
    std::string text;  ///< Whole lines for an answer; a message for a mistake.
  };

  /// A seed gives the same walk on every platform.
  Dialogue(checker::System system, std::uint64_t seed);

  [[nodiscard]] const Simulator& simulator() const { return simulator_; }
  /// The choices that are possible now, or after waiting.
  [[nodiscard]] std::vector<std::size_t> possibleChoices() const;
  /// Takes one of those, each as likely as the others. False if there is none.
  bool stepAtRandom();
  /// Acts on a line that the user typed: a choice's number, an event or a command.
  Reply respond(std::string_view line);

  /// The number of the step, the state, its propositions, and how and when it was reached.
  [[nodiscard]] std::string describeStep() const;
  /// The clocks, and then the numbered moves that are offered, or why there is none.
  [[nodiscard]] std::string describeChoices() const;

 private:
  [[nodiscard]] Reply situation() const;
  Reply choose(std::string_view word, std::vector<std::size_t> choices);
  Reply command(std::string_view word);
  Reply wait(std::string_view amount);

  Simulator simulator_;
  std::mt19937_64 random_;
};

}  // namespace gradus::simulation
