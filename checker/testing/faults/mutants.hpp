// The ways in which an implementation can differ from a model by one mistake.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "gradus/semantics/program_editor.hpp"
#include "reactions.hpp"

namespace gradus::testgen {

using MutantId = std::uint32_t;
/// Something that happens in a reaction, without which a mutant reacts as the model does: a
/// transition fires, a vertex is active, or a node is sent an input that it does not take.
using TriggerId = std::uint32_t;

enum class Mistake : std::uint8_t {
  MissingTransition,
  WrongTarget,
  MissingOutput,
  WrongOutput,
  ExtraOutput,
  ExtraTransition,
  FailingWildcard,
  WrongBound,
  MissingReset,
  ExtraReset,
  RestartedTimers,  ///< Those of the `after`s in other machines.
  OffByOne,
  MissingAssignment,
  MissingSend,
};

/// What a mistake is made in. The same text in several instances is one subject.
struct Subject {
  enum class Kind : std::uint8_t { Transition, Enter, Leave, Node };

  Kind kind = Kind::Transition;
  VertexNumber vertex = ir::kNone;  ///< For a transition, its source.
  TransitionNumber transition = ir::kNone;
  /// In each instance, the number of the transition or of the vertex.
  std::vector<std::pair<checker::InstanceId, std::uint32_t>> members;
};

/// A mistake that widens a guard or moves a window shows only if the implementation makes use of
/// it.
enum class Habit : std::uint8_t {
  AsPlanned,  ///< It makes the test's choices.
  Keen,       ///< It takes its subject whenever it can.
  Early,      ///< It acts at the start of every window.
  Late,       ///< It acts at the end of every window.
};

struct Mutant {
  Mistake mistake = Mistake::MissingTransition;
  std::uint32_t subject = 0;
  TriggerId trigger = 0;
  /// The target; the clock; the place of the output, bound or update in its list; or the
  /// comparison.
  std::uint32_t which = 0;
  int direction = 0;                   ///< Of a wrong bound or comparison.
  checker::EventId input = ir::kNone;  ///< Of an extra transition.
  checker::Place place;                ///< Where a `Box.*` fails.
  Habit habit = Habit::AsPlanned;
};

class Mutants {
 public:
  /// Unless `offeredOnly`, it has extra transitions.
  Mutants(const Hierarchy& hierarchy, bool offeredOnly);

  /// The inputs that a test may send where they are not offered.
  [[nodiscard]] const std::vector<checker::EventId>& refusable() const { return refusable_; }
  /// The transitions, and the inputs at each node.
  [[nodiscard]] std::size_t sites() const;
  [[nodiscard]] std::size_t triggerCount() const;
  [[nodiscard]] IdSet triggersOf(const ReactionGraph& graph, ReactionId id,
                                 Readings& readings) const;

  /// Makes the mutants, from the model's text and from what happens in the graph.
  void enumerate(const ReactionGraph& graph, Readings& readings, checker::Budget& budget);
  /// How many wrong targets a transition is given, if some are left out; else 0.
  [[nodiscard]] std::size_t sampledTargets() const { return isSampled_ ? mostTargets_ : 0; }

  [[nodiscard]] MutantId size() const { return static_cast<MutantId>(mutants_.size()); }
  [[nodiscard]] const Mutant& operator[](MutantId id) const { return mutants_[id]; }
  [[nodiscard]] const Subject& subjectOf(const Mutant& mutant) const {
    return subjects_[mutant.subject];
  }
  /// Whether a move, of the model or of the mutant, takes the mutant's transition.
  [[nodiscard]] bool takes(const checker::Move& move, const Mutant& mutant) const;

  // mutation.cpp

  void apply(const Mutant& mutant, checker::ProgramEditor& editor) const;
  /// `Attempt: Wait -> Ack on ack leads to Fail`
  [[nodiscard]] std::string print(const Mutant& mutant) const;
  [[nodiscard]] ir::Span spanOf(const Mutant& mutant) const;

 private:
  /// What a graph shows of each subject.
  struct Sightings {
    std::vector<bool> fires;
    std::vector<bool> runsBesideTimer;
    /// By a `Box.*` and a node's path from its machine: the node's whole place.
    std::map<std::pair<std::uint32_t, checker::Place>, checker::Place> interrupted;
    std::set<TriggerId> triggers;
  };

  void addSubjects(const Hierarchy::Use& use);
  [[nodiscard]] std::uint32_t subjectOf(const checker::Firing& firing) const;
  [[nodiscard]] TriggerId visitTo(VertexNumber vertex) const;
  [[nodiscard]] TriggerId refusalAt(VertexNumber node, checker::EventId input) const;
  [[nodiscard]] const checker::Transition& transitionOf(const Subject& subject) const;
  [[nodiscard]] const checker::Effects& effectsOf(const Subject& subject) const;
  void observe(const checker::Move& move, const Configuration& from, const Configuration& to,
               Sightings& seen) const;
  void addGuardMutants(std::uint32_t subject);
  void addEffectMutants(std::uint32_t subject, TriggerId trigger);
  void addResetMutants(std::uint32_t subject, const Readings& readings);
  /// One for each other vertex of the machine, or for some of them.
  void addTargets(Mutant mutant, checker::VertexId right);
  [[nodiscard]] std::string printSubject(const Subject& subject) const;
  [[nodiscard]] std::string printBoundMistake(const Mutant& mutant) const;

  const Hierarchy& hierarchy_;
  const checker::Program& program_;
  std::vector<checker::EventId> refusable_;
  std::vector<Subject> subjects_;
  std::map<std::tuple<Subject::Kind, std::uint32_t, std::vector<std::int64_t>>, std::uint32_t>
      subjectIds_;
  std::vector<std::vector<std::uint32_t>> subjectAt_;  ///< By instance and transition.
  std::vector<bool> isWatched_;  ///< By vertex: some mutant is triggered by a visit to it.
  std::size_t mostTargets_ = 0;
  bool isSampled_ = false;
  std::vector<Mutant> mutants_;
};

/// The comparisons of numbers within a condition.
std::vector<checker::TermId> comparisonsIn(const checker::Program& program,
                                           checker::TermId condition);

}  // namespace gradus::testgen
