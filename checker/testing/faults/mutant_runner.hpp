// Running a mutant beside the model, one call at a time.
#pragma once

#include <optional>
#include <vector>

#include "mutants.hpp"

namespace gradus::testgen {

/// How a mutant has come through a call.
struct Outcome {
  enum class Kind : std::uint8_t {
    Alike,    ///< It is where the model is.
    Apart,    ///< It is elsewhere, or its clocks are.
    Shown,    ///< Its outputs are wrong.
    Strayed,  ///< It has done something else that the model allows, or that cannot be judged.
  };

  Kind kind = Kind::Alike;
  Configuration configuration;           ///< If it is apart.
  std::optional<suite::Observer> shows;  ///< What else would show that.
};

/// A mutant makes the model's choices where it can, and acts only when it is called.
class MutantRunner {
 public:
  MutantRunner(const Mutants& mutants, const ReactionGraph& graph, Readings& readings);

  /// `apart` is where the mutant is, or null if that is where the model is.
  Outcome run(MutantId id, const Configuration* apart, const Reaction& reaction);

 private:
  void apply();
  /// The state with the mutant's moves in it.
  const suite::Location& mutated(const checker::State& state);
  [[nodiscard]] bool bearsOn(const Configuration& at, checker::EventId input) const;
  void send(checker::EventId input);
  void wait(const checker::Time& delay);
  /// False if it never comes to rest.
  bool settle();
  /// The next eventless move to be due, and the delay until then.
  [[nodiscard]] std::pair<const checker::Move*, checker::Time> nextDue(
      const suite::Location& location) const;
  const suite::Location& eventlessSource();
  /// Whether it takes a move as soon as it can, and whether it puts one off that is not due yet.
  [[nodiscard]] bool hurries(const suite::Location& from, const checker::Move& move) const;
  [[nodiscard]] bool lingers(const suite::Location& from, const checker::Move& move) const;
  /// The move that its habit or the test's plan has it take now, if any.
  [[nodiscard]] const checker::Move* preferredAmong(const suite::Location& from,
                                                    const std::vector<checker::Move>& moves) const;
  void take(const checker::Move& move);
  [[nodiscard]] Outcome judge(bool rests) const;

  const Mutants& mutants_;
  const ReactionGraph& graph_;
  Readings& readings_;
  checker::ProgramEditor editor_;
  suite::Behaviour behaviour_;  ///< Of the mutant that is applied.
  const Mutant* applied_ = nullptr;

  // Of the call at hand
  const Mutant* mutant_ = nullptr;
  const Reaction* reaction_ = nullptr;
  std::size_t planned_ = 0;  ///< How many of its moves have been taken.
  Configuration at_;
  std::vector<checker::EventId> outputs_;
};

}  // namespace gradus::testgen
