#include "goals.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace gradus::testgen {
namespace {

using Use = Hierarchy::Use;

/// Finds the transitions that may leave the nodes that another one enters.
class Followers {
 public:
  explicit Followers(const Hierarchy& hierarchy)
      : hierarchy_(hierarchy),
        program_(hierarchy.program()),
        endingAt_(hierarchy.vertexCount()),
        wildcards_(hierarchy.parts().size()),
        joins_(hierarchy.parts().size()) {}

  /// False if the `Box.*` transitions alone make too many pairs.
  bool prepare() {
    std::size_t total = 0;
    for (const Use& use : hierarchy_.uses()) {
      sortUnique(wildcards_[use.part]);
      sortUnique(joins_[use.part]);
      total += wildcards_[use.part].size() * hierarchy_.machineOf(use.part).transitions.size();
      if (total > kMaxGoals) return false;
      for (const checker::Transition& t : program_[use.instance].transitions) addSource(use, t);
      passInwards(use);
    }
    return true;
  }

  [[nodiscard]] IdSet of(const Use& use, const checker::Transition& t) const {
    struct Arrival {
      Use use;
      checker::VertexId vertex = ir::kNone;
      std::size_t level = 0;
      std::span<const checker::VertexId> way;
    };
    IdSet found = wildcards_[use.part];
    IdSet joins = joins_[use.part];
    bool reachesEnd = false;
    std::vector<VertexNumber> path;
    for (std::vector<Arrival> open = {{use, t.target, 0, t.clauses->into}}; !open.empty();) {
      const Arrival at = open.back();
      open.pop_back();
      path.resize(at.level);
      path.push_back(hierarchy_.numberOf(at.use, at.vertex));
      for (const Source& source : endingAt_[path.back()]) {
        if (source.levels <= at.level && path[at.level - source.levels] != source.first) continue;
        (source.kind == ir::SourceKind::Done ? joins : found).push_back(source.transition);
      }
      const checker::Vertex& vertex = program_[at.use.instance].vertices[at.vertex];
      reachesEnd = reachesEnd || vertex.isExit || vertex.isFinal;
      if (!vertex.isBox()) continue;
      const checker::Instance& inner = program_[vertex.inner];
      const checker::VertexId named = at.way.empty() ? inner.entry : at.way[0];
      const auto enter = [&](checker::VertexId next) {
        open.push_back({hierarchy_.inner(at.use, at.vertex), next, at.level + 1,
                        next == named && !at.way.empty() ? at.way.subspan(1) : at.way.first(0)});
      };
      if (!inner.isParallel) enter(named);
      for (checker::VertexId i = 0; inner.isParallel && i < inner.vertices.size(); ++i) enter(i);
    }
    if (reachesEnd) found.insert(found.end(), joins.begin(), joins.end());
    sortUnique(found);
    return found;
  }

 private:
  struct Source {
    TransitionNumber transition = ir::kNone;
    ir::SourceKind kind = ir::SourceKind::Node;
    VertexNumber first = ir::kNone;
    std::size_t levels = 0;  ///< From its first vertex down to its last.
  };

  void addSource(Use use, const checker::Transition& t) {
    Source source{hierarchy_.numberOf(use, t), t.kind, hierarchy_.numberOf(use, t.source)};
    checker::VertexId last = t.source;
    const auto descend = [&](checker::VertexId next) {
      use = hierarchy_.inner(use, std::exchange(last, next));
      ++source.levels;
    };
    for (const checker::VertexId box : t.clauses->through) descend(box);
    if (t.kind == ir::SourceKind::Exit) descend(t.exit);
    std::vector<Source>& known = endingAt_[hierarchy_.numberOf(use, last)];
    if (known.empty() || known.back().transition != source.transition) known.push_back(source);
  }

  void passInwards(const Use& use) {
    const checker::Instance& instance = program_[use.instance];
    IdSet inners;
    for (checker::VertexId box = 0; box < instance.vertices.size(); ++box) {
      if (!instance.vertices[box].isBox()) continue;
      const PartId inner = hierarchy_.inner(use, box).part;
      inners.push_back(inner);
      for (const Source& source : endingAt_[hierarchy_.numberOf(use, box)]) {
        (source.kind == ir::SourceKind::Done ? joins_ : wildcards_)[inner].push_back(
            source.transition);
      }
    }
    sortUnique(inners);
    for (const PartId inner : inners) {
      const ir::Machine& machine = hierarchy_.machineOf(inner);
      const auto isBox = [](const ir::Vertex& vertex) { return vertex.isBox(); };
      if (machine.transitions.empty() &&
          std::none_of(machine.vertices.begin(), machine.vertices.end(), isBox)) {
        continue;
      }
      wildcards_[inner].insert(wildcards_[inner].end(), wildcards_[use.part].begin(),
                               wildcards_[use.part].end());
      if (!instance.isParallel) continue;
      joins_[inner].insert(joins_[inner].end(), joins_[use.part].begin(), joins_[use.part].end());
    }
  }

  const Hierarchy& hierarchy_;
  const checker::Program& program_;
  std::vector<std::vector<Source>> endingAt_;  ///< By vertex: the sources that name it last.
  std::vector<IdSet> wildcards_;  ///< By part: the `Box.*` transitions at any level above.
  std::vector<IdSet> joins_;      ///< By part: the `Box.done` transitions that wait for it.
};

}  // namespace

std::optional<Goals> Goals::of(const Hierarchy& hierarchy, Cover cover) {
  Goals goals(hierarchy, cover);
  if (cover == Cover::Pairs && !goals.numberPairs()) return std::nullopt;
  return goals;
}

bool Goals::numberPairs() {
  Followers followers(*hierarchy_);
  if (!followers.prepare()) return false;
  // Transitions to the same vertex share their followers, unless they go on to a vertex inside it.
  followers_.resize(hierarchy_->vertexCount() + hierarchy_->transitionCount() + 1);
  arrivalOf_.assign(hierarchy_->transitionCount(),
                    static_cast<std::uint32_t>(followers_.size() - 1));
  std::vector<checker::InstanceId> lastSeenIn(followers_.size(), ir::kNone);
  std::size_t pairs = 0;
  for (const Use& use : hierarchy_->uses()) {
    for (const checker::Transition& t : hierarchy_->program()[use.instance].transitions) {
      const TransitionNumber number = hierarchy_->numberOf(use, t);
      const bool isDeep = !t.clauses->into.empty();
      const std::uint32_t arrival = arrivalOf_[number] =
          isDeep ? static_cast<std::uint32_t>(hierarchy_->vertexCount()) + number
                 : hierarchy_->numberOf(use, t.target);
      if (!isDeep && std::exchange(lastSeenIn[arrival], use.instance) == use.instance) continue;
      pairs -= followers_[arrival].size();
      followers_[arrival] = united(followers_[arrival], followers.of(use, t));
      pairs += followers_[arrival].size();
      if (pairs > kMaxGoals) return false;
    }
  }
  pairs = 0;
  for (const std::uint32_t arrival : arrivalOf_) {
    firstPair_.push_back(static_cast<GoalId>(pairs));
    pairs += followers_[arrival].size();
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
  const IdSet& followers = followers_[arrivalOf_[last]];
  const auto place = std::lower_bound(followers.begin(), followers.end(), taken);
  if (place == followers.end() || *place != taken) return ir::kNone;
  return firstPair_[last] + static_cast<GoalId>(place - followers.begin());
}

TransitionNumber Goals::firstTransition(GoalId goal) const {
  const auto after = std::upper_bound(firstPair_.begin(), firstPair_.end(), goal);
  return static_cast<TransitionNumber>(after - firstPair_.begin() - 1);
}

TransitionNumber Goals::finalTransition(GoalId goal) const {
  if (cover_ != Cover::Pairs) return cover_ == Cover::States ? ir::kNone : goal;
  const TransitionNumber first = firstTransition(goal);
  return followers_[arrivalOf_[first]][goal - firstPair_[first]];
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
