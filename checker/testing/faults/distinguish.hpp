// Searching for the calls that tell a mutant from the model.
#pragma once

#include <vector>

#include "mutant_runner.hpp"

namespace gradus::testgen {

/// Which reactions trigger which mutants.
class Triggers {
 public:
  /// It indexes the reactions that the graph has by now.
  Triggers(const Mutants& mutants, const ReactionGraph& graph, Readings& readings,
           checker::Budget& budget);

  const IdSet& of(ReactionId id);
  /// By the risk of their best ways, and then by their length.
  [[nodiscard]] std::span<const ReactionId> reactionsWith(TriggerId trigger) const;
  [[nodiscard]] std::span<const MutantId> mutantsWith(TriggerId trigger) const {
    return mutantsWith_[trigger];
  }

 private:
  const Mutants& mutants_;
  const ReactionGraph& graph_;
  Readings& readings_;
  std::deque<IdSet> triggers_;  ///< By reaction.
  boost::unordered_flat_map<TriggerId, std::vector<ReactionId>> reactionsWith_;
  checker::Rows mutantsWith_;
};

/// Which reactions a test may count on, beside the sure ones.
enum class Bet : std::uint8_t {
  None,
  Acts,   ///< The implementation takes each eventless move that it can.
  Stays,  ///< It takes only those that are due.
  Any,
};

struct Quest {
  MutantId mutant = 0;
  RestId from = ReactionGraph::kBeforeReset;
  const Configuration* apart =
      nullptr;  ///< Where the mutant is, unless that is where the model is.
  Bet bet = Bet::None;
  std::size_t room = 0;       ///< In moves.
  std::size_t allowance = 0;  ///< In reactions that are tried.
};

/// The ways are empty if none was found.
struct Distinction {
  std::vector<ReactionId> byOutputs;
  std::vector<ReactionId> byState;  ///< Or by `active()` or `values()`.
  bool isExhaustive = true;         ///< It left out no reaction that the graph has, or could have.
  bool lackedRoom = false;
  std::size_t tried = 0;
};

/// Dijkstra's algorithm over a rest of the model and a configuration of the mutant, by least risk
/// and then fewest calls.
Distinction distinguish(const Quest& quest, const Mutants& mutants, ReactionGraph& graph,
                        Triggers& triggers, MutantRunner& runner, checker::Budget& budget);

}  // namespace gradus::testgen
