#include "goals.hpp"

#include <algorithm>

namespace gradus::testgen {
namespace {

/// What the boxes around a part, in all its uses, add to its own transitions.
struct Surroundings {
  std::vector<IdSet> wildcards;    ///< By part: the `Box.*` transitions at any level above.
  std::vector<IdSet> throughExit;  ///< By vertex: the transitions that leave through it.
};

/// The transitions of one kind that leave a vertex; for SourceKind::Exit, through `exit`.
IdSet leavingAs(const Hierarchy& hierarchy, PartId part, ir::VertexId vertex, ir::SourceKind kind,
                ir::VertexId exit = ir::kNone) {
  const Hierarchy::Part& where = hierarchy.parts()[part];
  IdSet found;
  const checker::System alone = hierarchy.systemOf(part);
  for (const ir::TransitionId id : alone.program()[alone.root()].leaving[vertex]) {
    const ir::Transition& t = hierarchy.machineOf(part).transitions[id];
    if (t.kind == kind && (kind != ir::SourceKind::Exit || t.exit == exit)) {
      found.push_back(where.firstTransition + id);
    }
  }
  return found;
}

std::optional<Surroundings> surroundingsOf(const Hierarchy& hierarchy) {
  Surroundings around{std::vector<IdSet>(hierarchy.parts().size()),
                      std::vector<IdSet>(hierarchy.vertexCount())};
  std::size_t total = 0;
  for (PartId part = 0; part < hierarchy.parts().size(); ++part) {
    const ir::Machine& machine = hierarchy.machineOf(part);
    sortUnique(around.wildcards[part]);
    total += around.wildcards[part].size() * machine.transitions.size();
    if (total > kMaxGoals) return std::nullopt;
    for (ir::TransitionId id = 0; id < machine.transitions.size(); ++id) {
      const ir::Transition& t = machine.transitions[id];
      if (t.kind == ir::SourceKind::Node) continue;
      const PartId inner = hierarchy.inner(part, t.source);
      (t.kind == ir::SourceKind::Anywhere
           ? around.wildcards[inner]
           : around.throughExit[hierarchy.parts()[inner].firstVertex + t.exit])
          .push_back(hierarchy.parts()[part].firstTransition + id);
    }
    IdSet inners;
    for (ir::VertexId vertex = 0; vertex < machine.vertices.size(); ++vertex) {
      if (machine.vertices[vertex].isBox()) inners.push_back(hierarchy.inner(part, vertex));
    }
    sortUnique(inners);
    for (const PartId inner : inners) {
      // No pair begins in a machine without transitions, and none of its boxes is ever entered.
      if (hierarchy.machineOf(inner).transitions.empty()) continue;
      IdSet& wildcards = around.wildcards[inner];
      wildcards.insert(wildcards.end(), around.wildcards[part].begin(),
                       around.wildcards[part].end());
    }
  }
  return around;
}

IdSet followersOf(const Hierarchy& hierarchy, const Surroundings& around, VertexNumber number) {
  const PartId part = hierarchy.partOfVertex(number);
  const ir::VertexId vertex = number - hierarchy.parts()[part].firstVertex;
  IdSet near;
  if (hierarchy.vertex(number).isBox()) {
    const PartId inner = hierarchy.inner(part, vertex);
    const ir::VertexId entry = hierarchy.machineOf(inner).entry;
    near = united(leavingAs(hierarchy, inner, entry, ir::SourceKind::Node),
                  united(leavingAs(hierarchy, part, vertex, ir::SourceKind::Exit, entry),
                         leavingAs(hierarchy, part, vertex, ir::SourceKind::Anywhere)));
  } else {
    near = united(leavingAs(hierarchy, part, vertex, ir::SourceKind::Node),
                  around.throughExit[number]);
  }
  return united(near, around.wildcards[part]);
}

}  // namespace

std::optional<Goals> Goals::of(const Hierarchy& hierarchy, Cover cover) {
  Goals goals(hierarchy, cover);
  if (cover == Cover::Pairs && !goals.numberPairs()) return std::nullopt;
  return goals;
}

bool Goals::numberPairs() {
  const std::optional<Surroundings> around = surroundingsOf(*hierarchy_);
  if (!around) return false;
  followers_.resize(hierarchy_->vertexCount());
  std::vector<bool> known(followers_.size());
  std::size_t pairs = 0;
  for (TransitionNumber t = 0; t < hierarchy_->transitionCount(); ++t) {
    const VertexNumber target = hierarchy_->targetOf(t);
    if (!known[target]) followers_[target] = followersOf(*hierarchy_, *around, target);
    known[target] = true;
    firstPair_.push_back(static_cast<GoalId>(pairs));
    pairs += followers_[target].size();
    if (pairs > kMaxGoals) return false;
  }
  firstPair_.push_back(static_cast<GoalId>(pairs));
  return true;
}

std::size_t Goals::size() const {
  if (cover_ == Cover::Pairs) return firstPair_.back();
  return cover_ == Cover::States ? hierarchy_->vertexCount() : hierarchy_->transitionCount();
}

GoalId Goals::ofStep(TransitionNumber last, TransitionNumber taken) const {
  if (cover_ == Cover::Transitions) return taken;
  if (cover_ == Cover::States || last == ir::kNone) return ir::kNone;
  const IdSet& followers = followers_[hierarchy_->targetOf(last)];
  const auto place = std::lower_bound(followers.begin(), followers.end(), taken);
  return firstPair_[last] + static_cast<GoalId>(place - followers.begin());
}

TransitionNumber Goals::firstTransition(GoalId goal) const {
  const auto after = std::upper_bound(firstPair_.begin(), firstPair_.end(), goal);
  return static_cast<TransitionNumber>(after - firstPair_.begin() - 1);
}

TransitionNumber Goals::finalTransition(GoalId goal) const {
  if (cover_ != Cover::Pairs) return cover_ == Cover::States ? ir::kNone : goal;
  const TransitionNumber first = firstTransition(goal);
  return followers_[hierarchy_->targetOf(first)][goal - firstPair_[first]];
}

std::string Goals::print(GoalId goal) const {
  if (cover_ == Cover::States) return hierarchy_->printVertex(goal);
  std::string last = hierarchy_->printTransition(finalTransition(goal));
  if (cover_ == Cover::Transitions) return last;
  return hierarchy_->printTransition(firstTransition(goal)) + ", then " + last;
}

ir::Span Goals::span(GoalId goal) const {
  return cover_ == Cover::States ? hierarchy_->vertex(goal).span
                                 : hierarchy_->transition(finalTransition(goal)).span;
}

}  // namespace gradus::testgen
