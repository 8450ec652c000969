#include "mutant_runner.hpp"

#include <algorithm>
#include <utility>

namespace gradus::testgen {
namespace {

using checker::Move;
using checker::Time;

/// How many more moves than the model a mutant takes in one call before it is given up.
constexpr std::size_t kMostExtraMoves = 64;

/// The moves may belong to a program and to its copy.
bool haveSameFirings(const Move& a, const Move& b) {
  return std::equal(a.firings.begin(), a.firings.end(), b.firings.begin(), b.firings.end(),
                    [](const checker::Firing& x, const checker::Firing& y) {
                      return x.copy == y.copy && x.transition->number == y.transition->number;
                    });
}

suite::Observer observerOf(const checker::System& system, const Configuration& a,
                           const Configuration& b) {
  const checker::Program& program = system.program();
  if (!program.hasVariables() && !program.hasRegions()) return suite::Observer::State;
  const std::vector<checker::Place> nodes = system.activeNodes(a.state());
  if (nodes == system.activeNodes(b.state())) return suite::Observer::Values;
  return nodes.size() == 1 || system.view(a.state()).common != system.view(b.state()).common
             ? suite::Observer::State
             : suite::Observer::Active;
}

}  // namespace

MutantRunner::MutantRunner(const Mutants& mutants, const ReactionGraph& graph, Readings& readings)
    : mutants_(mutants),
      graph_(graph),
      readings_(readings),
      editor_(readings.behaviour().system().program()),
      behaviour_({editor_.program(), readings.behaviour().system().root()}) {}

void MutantRunner::apply() {
  if (std::exchange(applied_, mutant_) == mutant_) return;
  behaviour_.forget();
  editor_.restore();
  mutants_.apply(*mutant_, editor_);
}

const suite::Location& MutantRunner::mutated(const checker::State& state) {
  apply();
  return behaviour_.at(state);
}

bool MutantRunner::bearsOn(const Configuration& at, checker::EventId input) const {
  const Subject& subject = mutants_.subjectOf(*mutant_);
  if (subject.kind == Subject::Kind::Enter || subject.kind == Subject::Kind::Leave) return true;
  if (!inSorted(at.at->active, subject.vertex)) return false;
  const checker::System& system = readings_.behaviour().system();
  if (subject.kind == Subject::Kind::Node) return input == mutant_->input;
  const auto [instance, number] = subject.members[0];
  if ((system.program()[instance].transitions[number].input == ir::kNone) != (input == ir::kNone)) {
    return false;
  }
  const checker::Layout layout(system.program());
  return layout.isActive(at.state(), layout.root(system.root()), mutant_->place);
}

const suite::Location& MutantRunner::eventlessSource() {
  return bearsOn(at_, ir::kNone) ? mutated(at_.state()) : *at_.at->location;
}

bool MutantRunner::hurries(const suite::Location& from, const Move& move) const {
  if (mutant_->habit == Habit::Early) return move.input == ir::kNone && hasDeadline(from, move);
  return mutant_->habit == Habit::Keen && mutants_.takes(move, *mutant_) &&
         (move.input != ir::kNone || !suite::isIdleLoop(from.state, move));
}

bool MutantRunner::lingers(const suite::Location& from, const Move& move) const {
  return mutant_->habit == Habit::Late &&
         std::any_of(from.deadlines.begin(), from.deadlines.end(), [&](const suite::Deadline& d) {
           return &from.eventless[d.move] == &move && readings_.dueAfter(at_, d) > Time();
         });
}

const Move* MutantRunner::preferredAmong(const suite::Location& from,
                                         const std::vector<Move>& moves) const {
  const Move* planned = nullptr;
  for (const Move& move : moves) {
    if (!at_.allows(move)) continue;
    if (mutant_->habit == Habit::Keen && hurries(from, move)) return &move;
    if (planned_ < reaction_->moves.size() && haveSameFirings(move, *reaction_->moves[planned_]) &&
        !lingers(from, move)) {
      planned = &move;
    }
  }
  return planned;
}

void MutantRunner::take(const Move& move) {
  if (planned_ < reaction_->moves.size() && haveSameFirings(move, *reaction_->moves[planned_])) {
    ++planned_;
  }
  outputs_.insert(outputs_.end(), move.outputs.begin(), move.outputs.end());
  at_ = readings_.after(at_, move);
  if (mutant_->mistake != Mistake::RestartedTimers || !mutants_.takes(move, *mutant_)) return;
  for (std::size_t i = 0; i < at_.readings.size(); ++i) {
    if (at_.at->clocks[i].definition == ir::kNone) at_.readings[i] = Time();
  }
}

void MutantRunner::send(checker::EventId input) {
  const std::vector<Move>* moves = &readings_.behaviour().movesOn(*at_.at->location, input);
  const auto isAllowed = [this](const Move& move) { return at_.allows(move); };
  // An extra transition takes only what the model does not, but in one region among others.
  const bool isOutranked = mutant_->mistake == Mistake::ExtraTransition &&
                           !behaviour_.system().program().hasRegions() &&
                           std::any_of(moves->begin(), moves->end(), isAllowed);
  if (!isOutranked && bearsOn(at_, input)) moves = &behaviour_.movesOn(mutated(at_.state()), input);
  if (const Move* planned = preferredAmong(*at_.at->location, *moves)) return take(*planned);
  const auto first = std::find_if(moves->begin(), moves->end(), isAllowed);
  if (first != moves->end()) take(*first);
}

std::pair<const Move*, Time> MutantRunner::nextDue(const suite::Location& location) const {
  std::pair<const Move*, Time> next;
  const auto consider = [&next](const Move& move, const std::optional<Time>& delay) {
    if (delay && (next.first == nullptr || *delay < next.second)) next = {&move, *delay};
  };
  for (const suite::Deadline& deadline : location.deadlines) {
    consider(location.eventless[deadline.move], readings_.dueAfter(at_, deadline));
  }
  for (const Move& move : location.eventless) {
    if (hurries(location, move)) consider(move, readings_.opening(at_, move.guard));
  }
  return next;
}

void MutantRunner::wait(const Time& delay) {
  const auto [move, due] = nextDue(eventlessSource());
  at_ = readings_.later(std::move(at_), delay);
  if (move != nullptr && due < delay) take(*move);
}

bool MutantRunner::settle() {
  for (std::size_t left = reaction_->moves.size() + kMostExtraMoves; left > 0; --left) {
    const suite::Location& location = eventlessSource();
    const Move* move = preferredAmong(location, location.eventless);
    if (move == nullptr) {
      const auto [due, delay] = nextDue(location);
      if (due == nullptr || delay > Time()) return true;
      move = due;
    }
    take(*move);
  }
  return false;
}

Outcome MutantRunner::run(MutantId id, const Configuration* apart, const Reaction& reaction) {
  mutant_ = &mutants_[id];
  reaction_ = &reaction;
  planned_ = 0;
  outputs_.clear();
  if (reaction.from == ReactionGraph::kBeforeReset) {
    apply();
    at_ = readings_.start(behaviour_.system().initial());
    outputs_ = behaviour_.system().initialOutputs();
  } else {
    at_ = apart != nullptr ? *apart : graph_.rest(reaction.from).configuration;
    reaction.input != ir::kNone ? send(reaction.input) : wait(reaction.delay);
  }
  return judge(settle());
}

Outcome MutantRunner::judge(bool rests) const {
  const Configuration& right = graph_.rest(reaction_->to).configuration;
  if (rests && outputs_ == reaction_->outputs && at_.at == right.at) {
    if (readings_.reduced(at_) == right) return {};
    return {Outcome::Kind::Apart, at_};
  }
  if (!reaction_->isJudged) return {Outcome::Kind::Strayed};
  bool areOutputsAllowed = false;
  for (ReactionId id = reaction_->firstOfCall; id < reaction_->endOfCall; ++id) {
    if (graph_[id].outputs != outputs_) continue;
    if (rests && graph_.rest(graph_[id].to).configuration.at == at_.at)
      return {Outcome::Kind::Strayed};
    areOutputsAllowed = true;
  }
  // A test of an implementation that never comes to rest does not pass.
  if (!areOutputsAllowed || !rests) return {Outcome::Kind::Shown};
  const suite::Observer observer = observerOf(readings_.behaviour().system(), right, at_);
  return {outputs_ == reaction_->outputs ? Outcome::Kind::Apart : Outcome::Kind::Strayed, at_,
          observer};
}

}  // namespace gradus::testgen
