#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "lowering.hpp"

namespace gradus::importer {
namespace {

/// The transitions on one event, by their source.
using BySource = std::map<VertexId, std::vector<std::size_t>>;

class PriorityLowering {
 public:
  explicit PriorityLowering(Statechart& chart) : chart_(chart) {}

  void run() {
    const bool isFlat = chart_.regions.size() == 1;
    if (!isFlat) {
      for (std::size_t i = 0; i < chart_.transitions.size(); ++i) {
        const Transition& transition = chart_.transitions[i];
        if (!transition.event.empty()) events_[transition.event][transition.source].push_back(i);
      }
    }
    for (const Transition& transition : chart_.transitions)
      isSpread_.push_back(transition.isInternal);
    for (auto& [event, sources] : events_) {
      letRegionsStayPut(event, sources);
      while (spreadMisjudged(sources)) {
      }
    }
    spread();
  }

 private:
  [[nodiscard]] bool hasUnguarded(const BySource& sources, VertexId vertex) const {
    const auto found = sources.find(vertex);
    return found != sources.end() &&
           std::any_of(found->second.begin(), found->second.end(),
                       [this](std::size_t i) { return !chart_.transitions[i].hasUnknownGuard; });
  }

  /// A region that offers an input must move with the others that do. One whose guards may all be
  /// false gets an internal transition that does nothing.
  void letRegionsStayPut(const std::string& event, BySource& sources) {
    std::map<VertexId, std::set<RegionId>> offering;
    for (const auto& [source, indexes] : sources) {
      for (const VertexId step : chart_.pathTo(source))
        offering[chart_.parentOf(step)].insert(chart_.vertices[step].region);
    }
    for (auto& [source, indexes] : sources) {
      const std::vector<VertexId> path = chart_.pathTo(source);
      const auto isJoint = [&](VertexId step) {
        return offering[chart_.parentOf(step)].size() > 1;
      };
      if (hasUnguarded(sources, source) || std::none_of(path.begin(), path.end(), isJoint))
        continue;
      const std::size_t line = chart_.transitions[indexes[0]].line;
      indexes.push_back(chart_.transitions.size());
      isSpread_.push_back(true);
      Transition& stay = chart_.addTransition(source, source, line);
      stay.event = event;
      stay.comments = {"If the guard is false, the other regions move without this one."};
      stay.hasUnknownGuard = true;
      stay.isInternal = true;
    }
  }

  /// Compares, at each source, which of the transitions around it UML allows and which Gradus
  /// offers. False if they agree everywhere.
  bool spreadMisjudged(const BySource& sources) {
    // In Gradus a `*` is hidden by an offer that is declared further in, or else starts further in.
    struct Offer {
      std::size_t index;
      std::pair<std::size_t, std::size_t> priority;
      bool isAllowed;
      bool passesRegions;
    };
    constexpr std::size_t kInnermost = SIZE_MAX;
    bool isChanged = false;
    for (const auto& entry : sources) {
      const std::vector<VertexId> path = chart_.pathTo(entry.first);
      std::vector<Offer> offers;
      std::pair<std::size_t, std::size_t> highest;
      bool isAllowed = true;
      for (std::size_t depth = path.size(); depth-- > 0;) {
        const auto found = sources.find(path[depth]);
        if (found == sources.end()) continue;
        const std::vector<VertexId> from(path.begin(),
                                         path.begin() + static_cast<std::ptrdiff_t>(depth) + 1);
        for (const std::size_t index : found->second) {
          const Transition& transition = chart_.transitions[index];
          if (isSpread_[index] && !isAllowed) continue;
          const std::size_t level = transition.isInternal
                                        ? kInnermost
                                        : chart_.keptLevels(from, chart_.pathTo(transition.target));
          const bool isStar = !isSpread_[index] && chart_.vertices[path[depth]].isComposite();
          const std::pair priority(level, isStar ? depth : kInnermost);
          highest = std::max(highest, priority);
          if (!isStar) continue;
          const auto hasRegions = [this](VertexId step) {
            return chart_.vertices[step].regions.size() > 1;
          };
          offers.push_back({index, priority, isAllowed,
                            std::any_of(from.begin() + static_cast<std::ptrdiff_t>(level),
                                        from.end() - 1, hasRegions)});
        }
        isAllowed = isAllowed && !hasUnguarded(sources, path[depth]);
      }
      for (const Offer& offer : offers) {
        // An offer in a region beside its path would hide it too.
        const bool mayBeHidden = offer.passesRegions && sources.size() > 1;
        if ((offer.priority == highest) == offer.isAllowed && !mayBeHidden) continue;
        isSpread_[offer.index] = true;
        isChanged = true;
      }
    }
    return isChanged;
  }

  /// The simple states inside a transition's source in which no inner transition wins over it.
  std::vector<VertexId> statesAllowing(const Transition& transition) {
    const auto sources = events_.find(transition.event);
    std::vector<VertexId> states;
    std::vector<VertexId> open{transition.source};
    while (!open.empty()) {
      const VertexId id = open.back();
      open.pop_back();
      chart_.spend(kStepsPerTransition);
      if (id != transition.source && sources != events_.end() && hasUnguarded(sources->second, id))
        continue;
      const Vertex& vertex = chart_.vertices[id];
      // No event comes while a choice, a bar or a history is being passed.
      const bool isStable = id == transition.source || vertex.kind <= Kind::Final;
      if (!vertex.isComposite() && isStable) states.push_back(id);
      // An internal transition happens once, so only the first region takes it.
      const std::size_t regions = transition.isInternal
                                      ? std::min<std::size_t>(vertex.regions.size(), 1)
                                      : vertex.regions.size();
      for (std::size_t i = regions; i-- > 0;) {
        const std::vector<VertexId>& inside = chart_.regions[vertex.regions[i]].vertices;
        open.insert(open.end(), inside.rbegin(), inside.rend());
      }
    }
    return states;
  }

  void spread() {
    std::vector<std::vector<VertexId>> states(chart_.transitions.size());
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (isSpread_[i]) states[i] = statesAllowing(chart_.transitions[i]);
    }
    std::vector<Transition> all;
    for (std::size_t i = 0; i < states.size(); ++i) {
      Transition& transition = chart_.transitions[i];
      if (!isSpread_[i]) {
        all.push_back(std::move(transition));
        continue;
      }
      Vertex& source = chart_.vertices[transition.source];
      if (states[i].empty()) {
        source.comments.push_back(fmt::format(
            "Its transition on `{}` in line {} never happens: every state inside has its own.",
            transition.event, transition.line));
      } else if (source.isComposite()) {
        transition.comments.push_back(fmt::format(
            "For each state of {} in which no inner transition is sure to win.", source.name));
      }
      for (const VertexId state : states[i]) {
        Transition& copy = all.emplace_back(transition);
        (copy.isInternal ? copy.source : copy.from) = state;
        if (copy.isInternal) copy.target = state;
        transition.comments.clear();
      }
    }
    chart_.transitions = std::move(all);
  }

  Statechart& chart_;
  std::map<std::string, BySource> events_;
  std::vector<bool> isSpread_;  ///< Whether each transition is written once for each simple state.
};

}  // namespace

void lowerPriorities(Statechart& chart) { PriorityLowering(chart).run(); }

std::vector<bool> findExits(Statechart& chart) {
  std::vector<bool> isExit(chart.vertices.size());
  for (const Transition& transition : chart.transitions) {
    if (transition.from != kNone) {
      isExit[transition.from] = true;
    } else if (!chart.vertices[transition.source].isComposite() &&
               chart.vertices[transition.source].region != kTop) {
      const std::vector<VertexId> from = chart.pathTo(transition.source);
      if (chart.keptLevels(from, chart.pathTo(transition.target)) + 1 < from.size())
        isExit[transition.source] = true;
    }
  }
  return isExit;
}

void lowerCompletions(Statechart& chart, Namer& values) {
  const std::vector<bool> isExit = findExits(chart);
  std::unordered_map<VertexId, std::string> conditions;
  for (Transition& transition : chart.transitions) {
    if (!transition.awaitsCompletion) continue;
    const auto [condition, isNew] = conditions.try_emplace(transition.source);
    if (isNew) {
      // `done` would take an exit for an end, and miss an end that the writer makes a box.
      bool needsFlags = false;
      std::vector<std::vector<VertexId>> ends;
      for (const RegionId region : chart.vertices[transition.source].regions) {
        ends.emplace_back();
        for (const VertexId id : chart.regions[region].vertices) {
          const Vertex& vertex = chart.vertices[id];
          if (vertex.kind == Kind::Final) ends.back().push_back(id);
          needsFlags = needsFlags || (vertex.kind == Kind::Final ? !vertex.enter.outputs.empty() ||
                                                                       !vertex.leave.outputs.empty()
                                                                 : isExit[id]);
        }
      }
      for (std::size_t i = 0; needsFlags && i < ends.size(); ++i) {
        condition->second += (i == 0 ? "" : " & ") + addActivityFlag(chart, values, ends[i]);
      }
    }
    transition.condition = condition->second;
    transition.awaitsCompletion = transition.condition.empty();
  }
}

}  // namespace gradus::importer
