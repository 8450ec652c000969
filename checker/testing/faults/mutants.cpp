// Which mutants a model has.
#include "mutants.hpp"

#include <algorithm>

namespace gradus::testgen {
namespace {

using checker::Move;
using checker::Transition;

/// Wrong targets are sampled, so that a model has about this many, and a transition no more than
/// that.
constexpr std::size_t kTargetsInAll = 50000;
constexpr std::size_t kTargetsOfOne = 32;

}  // namespace

std::vector<checker::TermId> comparisonsIn(const checker::Program& program,
                                           checker::TermId condition) {
  using Kind = checker::Term::Kind;
  const std::vector<ir::Expr>& exprs = program.model().exprs;
  std::vector<checker::TermId> found;
  for (std::vector<checker::TermId> open = {condition}; !open.empty();) {
    const checker::TermId id = open.back();
    open.pop_back();
    if (id == ir::kNone) continue;
    const checker::Term& term = program.terms()[id];
    if (term.kind == Kind::And || term.kind == Kind::Or) {
      open.insert(open.end(), program.operands().begin() + term.first,
                  program.operands().begin() + term.second);
    } else if (term.kind == Kind::Not || term.kind == Kind::Operator) {
      open.insert(open.end(), {term.first, term.second});
    }
    if (term.kind == Kind::Operator && term.op >= ir::ExprOp::Less &&
        exprs[term.source].op == term.op) {
      const ir::ValueKind kind = exprs[exprs[term.source].operands[0]].type.kind;
      if (kind != ir::ValueKind::Bool && kind != ir::ValueKind::Enum) found.push_back(id);
    }
  }
  return found;
}

Mutants::Mutants(const Hierarchy& hierarchy, bool offeredOnly)
    : hierarchy_(hierarchy),
      program_(hierarchy.program()),
      subjectAt_(program_.instances().size()),
      isWatched_(hierarchy.vertexCount()) {
  for (const Hierarchy::Use& use : hierarchy.uses()) addSubjects(use);
  if (offeredOnly) refusable_.clear();
  sortUnique(refusable_);
  mostTargets_ = std::clamp<std::size_t>(kTargetsInAll / (1 + sites()), 1, kTargetsOfOne);
}

void Mutants::addSubjects(const Hierarchy::Use& use) {
  const checker::Instance& instance = program_[use.instance];
  const auto add = [&](Subject subject, std::uint32_t member,
                       const std::vector<std::int64_t>& bound) {
    const std::uint32_t number =
        subject.transition != ir::kNone ? subject.transition : subject.vertex;
    const auto [found, isNew] =
        subjectIds_.try_emplace({subject.kind, number, bound}, subjects_.size());
    if (isNew) subjects_.push_back(std::move(subject));
    subjects_[found->second].members.emplace_back(use.instance, member);
    return found->second;
  };
  for (const Transition& t : instance.transitions) {
    const VertexNumber source = hierarchy_.numberOf(use, t.source);
    subjectAt_[use.instance].push_back(
        add({Subject::Kind::Transition, source, hierarchy_.numberOf(use, t)}, t.number,
            t.clauses->boundValues));
    if (t.comparesClock() || t.clauses->condition != ir::kNone) isWatched_[source] = true;
    if (t.input != ir::kNone) refusable_.push_back(t.input);
  }
  for (checker::VertexId id = 0; id < instance.vertices.size(); ++id) {
    const checker::Vertex& vertex = instance.vertices[id];
    const VertexNumber number = hierarchy_.numberOf(use, id);
    if (vertex.enter != nullptr) add({Subject::Kind::Enter, number}, id, {});
    if (vertex.leave != nullptr) add({Subject::Kind::Leave, number}, id, {});
    if (!vertex.isBox()) add({Subject::Kind::Node, number}, id, {});
    if (vertex.enter != nullptr || vertex.leave != nullptr) isWatched_[number] = true;
  }
}

std::size_t Mutants::sites() const {
  std::size_t count = 0;
  for (const Subject& subject : subjects_) {
    count += subject.kind == Subject::Kind::Node ? refusable_.size() : 1;
  }
  return count;
}

std::size_t Mutants::triggerCount() const {
  return subjects_.size() + hierarchy_.vertexCount() * (1 + refusable_.size());
}

TriggerId Mutants::visitTo(VertexNumber vertex) const {
  return static_cast<TriggerId>(subjects_.size() + vertex * (1 + refusable_.size()));
}

TriggerId Mutants::refusalAt(VertexNumber node, checker::EventId input) const {
  const auto place = std::lower_bound(refusable_.begin(), refusable_.end(), input);
  return visitTo(node) + 1 + static_cast<TriggerId>(place - refusable_.begin());
}

std::uint32_t Mutants::subjectOf(const checker::Firing& firing) const {
  const std::vector<std::uint32_t>& own = subjectAt_[firing.copy.instance];
  return firing.transition->number < own.size() ? own[firing.transition->number] : ir::kNone;
}

bool Mutants::takes(const Move& move, const Mutant& mutant) const {
  return std::any_of(move.firings.begin(), move.firings.end(), [&](const checker::Firing& firing) {
    return subjectOf(firing) == mutant.subject;
  });
}

const Transition& Mutants::transitionOf(const Subject& subject) const {
  return program_[subject.members[0].first].transitions[subject.members[0].second];
}

const checker::Effects& Mutants::effectsOf(const Subject& subject) const {
  if (subject.kind == Subject::Kind::Transition) return *transitionOf(subject).clauses;
  const checker::Vertex& vertex =
      program_[subject.members[0].first].vertices[subject.members[0].second];
  return subject.kind == Subject::Kind::Enter ? *vertex.enter : *vertex.leave;
}

IdSet Mutants::triggersOf(const ReactionGraph& graph, ReactionId id, Readings& readings) const {
  const Reaction& reaction = graph[id];
  const StateFacts& from = reaction.from == ReactionGraph::kBeforeReset
                               ? *readings.start(hierarchy_.system().initial()).at
                               : *graph.rest(reaction.from).configuration.at;
  IdSet triggers;
  const auto visit = [&](const StateFacts& facts) {
    for (const VertexNumber vertex : facts.active) {
      if (isWatched_[vertex]) triggers.push_back(visitTo(vertex));
    }
  };
  visit(from);
  for (const Move* move : reaction.moves) {
    for (const checker::Firing& firing : move->firings) triggers.push_back(subjectOf(firing));
    visit(*readings.start(move->target).at);
  }
  if (inSorted(refusable_, reaction.input)) {
    // A region may take an input by mistake while others take it rightly.
    IdSet moving;
    bool mayStandBy = true;
    for (std::size_t i = 0; !reaction.isRefusal() && i < reaction.moves[0]->firings.size(); ++i) {
      const checker::Firing& firing = reaction.moves[0]->firings[i];
      moving.push_back(subjects_[subjectOf(firing)].vertex);
      mayStandBy = mayStandBy && firing.transition->kind == ir::SourceKind::Node;
    }
    for (const VertexNumber vertex : from.active) {
      if (mayStandBy && !hierarchy_.vertex(vertex).isBox() &&
          std::count(moving.begin(), moving.end(), vertex) == 0) {
        triggers.push_back(refusalAt(vertex, reaction.input));
      }
    }
  }
  sortUnique(triggers);
  return triggers;
}

void Mutants::observe(const Move& move, const Configuration& from, const Configuration& to,
                      Sightings& seen) const {
  const checker::System& system = hierarchy_.system();
  const bool keepsTimer =
      std::any_of(to.at->clocks.begin(), to.at->clocks.end(), [&](const auto& clock) {
        return clock.definition == ir::kNone &&
               std::count(move.resets.begin(), move.resets.end(), clock.id) == 0;
      });
  for (const checker::Firing& firing : move.firings) {
    const std::uint32_t subject = subjectOf(firing);
    seen.fires[subject] = true;
    if (keepsTimer) seen.runsBesideTimer[subject] = true;
    if (firing.transition->kind != ir::SourceKind::Anywhere) continue;
    const checker::Place box = system.placeOf(from.state(), firing.copy);
    for (const checker::Place& node : system.activeNodes(from.state())) {
      const auto [end, rest] = std::mismatch(box.begin(), box.end(), node.begin(), node.end());
      if (end == box.end()) seen.interrupted.try_emplace({subject, {rest, node.end()}}, node);
    }
  }
}

void Mutants::enumerate(const ReactionGraph& graph, Readings& readings, checker::Budget& budget) {
  Sightings seen{std::vector<bool>(subjects_.size()), std::vector<bool>(subjects_.size())};
  std::set<const Move*> observed;
  for (ReactionId id = 0; id < graph.size() && budget.spend(8); ++id) {
    const Reaction& reaction = graph[id];
    Configuration at = reaction.from == ReactionGraph::kBeforeReset
                           ? readings.start(hierarchy_.system().initial())
                           : graph.rest(reaction.from).configuration;
    for (const Move* move : reaction.moves) {
      Configuration next = readings.start(move->target);
      if (observed.insert(move).second) observe(*move, at, next, seen);
      at = std::move(next);
    }
    for (const TriggerId trigger : triggersOf(graph, id, readings)) seen.triggers.insert(trigger);
  }
  for (std::uint32_t id = 0; id < subjects_.size(); ++id) {
    const Subject& subject = subjects_[id];
    if (subject.kind == Subject::Kind::Node) {
      for (const checker::EventId input : refusable_) {
        const Mutant extra{Mistake::ExtraTransition,  id, refusalAt(subject.vertex, input),
                           subject.members[0].second, 0,  input};
        if (!seen.triggers.contains(extra.trigger)) continue;
        mutants_.push_back(extra);
        addTargets(extra, extra.which);
      }
      continue;
    }
    if (subject.kind != Subject::Kind::Transition) {
      addEffectMutants(id, visitTo(subject.vertex));
      continue;
    }
    mutants_.push_back({Mistake::MissingTransition, id, id});
    addGuardMutants(id);
    if (!seen.fires[id]) continue;
    const Transition& t = transitionOf(subject);
    if (!t.clauses->into.empty()) mutants_.push_back({Mistake::WrongTarget, id, id, t.target});
    addTargets({Mistake::WrongTarget, id, id}, t.target);
    mutants_.push_back({Mistake::ExtraOutput, id, id});
    addEffectMutants(id, id);
    addResetMutants(id, readings);
    if (seen.runsBesideTimer[id])
      mutants_.push_back({.mistake = Mistake::RestartedTimers,
                          .subject = id,
                          .trigger = id,
                          .habit = Habit::Late});
    for (auto node = seen.interrupted.lower_bound({id, {}});
         node != seen.interrupted.end() && node->first.first == id; ++node) {
      mutants_.push_back({.mistake = Mistake::FailingWildcard,
                          .subject = id,
                          .trigger = id,
                          .place = node->second});
    }
  }
  budget.hold(4 * mutants_.size() * sizeof(Mutant));
}

void Mutants::addTargets(Mutant mutant, checker::VertexId right) {
  const std::size_t vertices = program_[subjects_[mutant.subject].members[0].first].vertices.size();
  const std::size_t count = std::min(vertices - 1, mostTargets_);
  isSampled_ = isSampled_ || count < vertices - 1;
  IdSet targets;
  for (std::size_t i = 0; i < count; ++i) {
    targets.push_back(
        static_cast<checker::VertexId>((right + 1 + i * (vertices - 1) / count) % vertices));
  }
  sortUnique(targets);
  for (const checker::VertexId target : targets) {
    mutant.which = target;
    mutants_.push_back(mutant);
  }
}

void Mutants::addGuardMutants(std::uint32_t subject) {
  const Transition& t = transitionOf(subjects_[subject]);
  const TriggerId trigger = visitTo(subjects_[subject].vertex);
  const checker::ClockGuard& guard = t.clauses->guard;
  const bool isOneTime = t.hasAfter && guard[guard.size() - 2].bound == guard.back().bound;
  for (std::uint32_t i = 0; i + (isOneTime ? 1 : 0) < guard.size(); ++i) {
    if (guard[i].bound == checker::Time()) continue;
    for (const int direction : {-1, 1}) {
      const bool widens =
          direction < 0 ? suite::isLowerBound(guard[i]) : suite::isUpperBound(guard[i]);
      const Habit widening = direction > 0 && t.input == ir::kNone ? Habit::Late : Habit::Keen;
      mutants_.push_back({Mistake::WrongBound,
                          subject,
                          trigger,
                          i,
                          direction,
                          ir::kNone,
                          {},
                          widens ? widening : Habit::AsPlanned});
    }
  }
  IdSet comparisons;
  for (const auto& [instance, number] : subjects_[subject].members) {
    const checker::TermId condition = program_[instance].transitions[number].clauses->condition;
    for (const checker::TermId term : comparisonsIn(program_, condition)) {
      comparisons.push_back(program_.terms()[term].source);
    }
  }
  sortUnique(comparisons);
  for (const ir::ExprId comparison : comparisons) {
    for (const int direction : {-1, 1}) {
      mutants_.push_back(
          {Mistake::OffByOne, subject, trigger, comparison, direction, ir::kNone, {}, Habit::Keen});
    }
  }
}

void Mutants::addEffectMutants(std::uint32_t subject, TriggerId trigger) {
  const checker::Effects& effects = effectsOf(subjects_[subject]);
  const auto addEach = [&](Mistake mistake, std::size_t count) {
    const Habit habit = mistake == Mistake::MissingReset ? Habit::Early : Habit::AsPlanned;
    for (std::uint32_t i = 0; i < count; ++i)
      mutants_.push_back({mistake, subject, trigger, i, 0, ir::kNone, {}, habit});
  };
  addEach(Mistake::MissingOutput, effects.outputs.size());
  addEach(Mistake::WrongOutput, effects.outputs.size());
  addEach(Mistake::MissingAssignment, effects.assignments.size());
  addEach(Mistake::MissingSend, effects.sends.size());
  const checker::Instance& instance = program_[subjects_[subject].members[0].first];
  std::size_t resets = effects.resets.size();
  // A timer that was not running has no time to carry over.
  if (resets > 0 && effects.resets.back() == instance.timer &&
      !instance.vertices[transitionOf(subjects_[subject]).source].isTimed) {
    --resets;
  }
  addEach(Mistake::MissingReset, resets);
}

void Mutants::addResetMutants(std::uint32_t subject, const Readings& readings) {
  const ir::Model& model = hierarchy_.model();
  const Transition& t = transitionOf(subjects_[subject]);
  const ir::List<ir::ClockId>& resets = program_.definitionOf(t).resets;
  const auto add = [&](ir::ClockId clock) {
    if (readings.isCompared(clock) && std::count(resets.begin(), resets.end(), clock) == 0) {
      mutants_.push_back(
          {Mistake::ExtraReset, subject, subject, clock, 0, ir::kNone, {}, Habit::Late});
    }
  };
  for (checker::ClockId clock = 0; clock < program_.fileClocks(); ++clock) {
    add(program_.definitionOfClock(subjects_[subject].members[0].first, clock));
  }
  for (const ir::ClockId clock : model.machines[t.machine].clocks) add(clock);
}

}  // namespace gradus::testgen
