#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "gradus/ir/print.hpp"
#include "lowering.hpp"

namespace gradus::importer {
namespace {

class PseudostateLowering {
 public:
  PseudostateLowering(Statechart& chart, Namer& values) : chart_(chart), values_(values) {}

  void run() {
    chart_.index();
    for (Vertex& vertex : chart_.vertices) {
      if (vertex.isComposite()) vertex.kind = Kind::State;
      if (!vertex.name.empty()) names_.reserve(vertex.name);
    }
    drawRegionsOfForks(chart_);
    chart_.index();
    foldFinals();
    chooseEntries();
    for (Vertex& vertex : chart_.vertices) {
      if (vertex.name.empty() && !vertex.isRemoved)
        vertex.name = names_.unique(usualName(vertex.kind));
    }
    lowerJoins();
    markCompletions();
    lowerForks();
    lowerHistories();
    addDispatchers();
    sweep();
  }

 private:
  static const char* usualName(Kind kind) {
    if (kind == Kind::Initial) return "Start";
    if (kind == Kind::Final) return "End";
    if (kind == Kind::State) return "Regions";
    return kind == Kind::History ? "History" : "DeepHistory";
  }

  Vertex& at(VertexId id) { return chart_.vertices[id]; }
  VertexId add(const std::string& name, Kind kind, RegionId region, std::size_t line) {
    return chart_.addVertex(names_.unique(name), kind, region, line);
  }
  std::string describe(RegionId region) {
    if (region == kTop) return "the diagram";
    const std::string& owner = at(chart_.regions[region].owner).name;
    return owner.empty() ? "a region" : ir::printName(owner);
  }
  static void remove(Transition& transition) { transition.source = kNone; }
  void sweep() {
    std::erase_if(chart_.transitions, [](const Transition& t) { return t.source == kNone; });
    chart_.index();
  }

  /// A state whose one way out is a bare arrow to `[*]` is itself final.
  void foldFinals() {
    const auto leaving = chart_.transitionsBy(&Transition::source);
    std::vector<std::size_t> arrivals(leaving.size());
    for (const Transition& transition : chart_.transitions) ++arrivals[transition.target];
    for (VertexId id = 0; id < leaving.size(); ++id) {
      Vertex& state = at(id);
      if (state.kind != Kind::State || state.isComposite() || leaving[id].size() != 1 ||
          !state.leave.empty())
        continue;
      Transition& transition = chart_.transitions[leaving[id][0]];
      if (!transition.isBare() || transition.target != chart_.regions[state.region].final) continue;
      state.kind = Kind::Final;
      if (--arrivals[transition.target] == 0) at(transition.target).isRemoved = true;
      remove(transition);
    }
    sweep();
  }

  void chooseEntries() {
    const auto leaving = chart_.transitionsBy(&Transition::source);
    const auto arriving = chart_.transitionsBy(&Transition::target);
    for (RegionId id = 0; id < chart_.regions.size(); ++id) {
      Region& region = chart_.regions[id];
      if (region.vertices.empty() || region.entry != kNone) continue;
      if (region.initial == kNone || leaving[region.initial].empty()) {
        if (region.initial != kNone && region.vertices.size() > 1)
          at(region.initial).isRemoved = true;
        guessEntry(id, arriving);
        continue;
      }
      region.entry = region.initial;
      if (const std::size_t count = leaving[region.initial].size(); count > 1) {
        Vertex& start = at(region.initial);
        chart_.guess(start.comments, start.line,
                     fmt::format("{} has {} initial arrows, so it starts in a new state that may "
                                 "take any of them",
                                 describe(id), count));
      }
      Transition& first = chart_.transitions[leaving[region.initial][0]];
      if (leaving[region.initial].size() == 1 && first.isBare() && at(first.target).region == id) {
        region.entry = first.target;
        at(region.initial).isRemoved = true;
        remove(first);
      }
    }
    sweep();
  }

  /// The first state that no arrow leads to, or else the first.
  void guessEntry(RegionId id, const std::vector<std::vector<std::size_t>>& arriving) {
    Region& region = chart_.regions[id];
    const auto rank = [&](VertexId vertex) {
      const bool isReached = std::any_of(
          arriving[vertex].begin(), arriving[vertex].end(),
          [&](std::size_t index) { return chart_.transitions[index].source != vertex; });
      return std::tuple(at(vertex).isRemoved, at(vertex).name.empty(), isReached);
    };
    region.entry = *std::min_element(region.vertices.begin(), region.vertices.end(),
                                     [&](VertexId a, VertexId b) { return rank(a) < rank(b); });
    if (region.vertices.size() == 1) return;
    Vertex& entry = at(region.entry);
    chart_.guess(entry.comments, entry.line,
                 fmt::format("{} has no initial state, so it starts in {}", describe(id),
                             ir::printName(entry.name)));
  }

  /// For vertices that can be active together, and of which none is inside another: for each, the
  /// outermost region on its path that is not on the path of one before it.
  std::optional<std::vector<RegionId>> partingRegions(const std::vector<VertexId>& vertices) {
    std::map<RegionId, VertexId> active;
    std::vector<RegionId> parting;
    for (const VertexId vertex : vertices) {
      RegionId first = kNone;
      for (const VertexId step : chart_.pathTo(vertex)) {
        const auto [found, isNew] = active.try_emplace(at(step).region, step);
        if (found->second != step) return std::nullopt;
        if (isNew && first == kNone) first = at(step).region;
        if (step != vertex && std::find(vertices.begin(), vertices.end(), step) != vertices.end())
          return std::nullopt;
        chart_.spend(vertices.size());
      }
      if (first == kNone) return std::nullopt;
      parting.push_back(first);
    }
    return parting;
  }

  [[nodiscard]] bool isBar(VertexId id) const {
    return chart_.vertices[id].kind == Kind::Fork || chart_.vertices[id].kind == Kind::Join;
  }

  /// The arrows into a bar from several regions become one, which needs all their sources active.
  void lowerJoins() {
    const auto arriving = chart_.transitionsBy(&Transition::target);
    for (VertexId join = 0; join < arriving.size(); ++join) {
      if (!isBar(join) || arriving[join].size() < 2) continue;
      std::vector<VertexId> sources;
      for (const std::size_t index : arriving[join])
        sources.push_back(chart_.transitions[index].source);
      const auto parting = partingRegions(sources);
      const std::size_t line = at(join).line;
      if (!parting) {
        if (at(join).kind == Kind::Fork) continue;
        chart_.untranslated(at(join).comments, line,
                            fmt::format("the arrows into the join {} do not come from separate "
                                        "regions, so each leads on alone",
                                        ir::printName(at(join).name)));
        continue;
      }
      Texts flags;
      for (std::size_t i = 0; i < sources.size(); ++i) {
        Transition& transition = chart_.transitions[arriving[join][i]];
        if (transition.isBare() && !at(sources[i]).isComposite()) {
          remove(transition);
        } else {
          sources[i] = add(at(join).name + "_ready", Kind::State, at(sources[i]).region, line);
          transition.target = sources[i];
        }
        flags.push_back(addActivityFlag(chart_, values_, {sources[i]}));
      }
      const VertexId whole = chart_.regions[(*parting)[1]].owner;
      chart_.addTransition(whole, join, line).condition =
          fmt::format("{}", fmt::join(flags, " & "));
    }
    sweep();
  }

  /// An arrow without an event from a composite state waits until each of its regions has ended,
  /// if each can.
  void markCompletions() {
    std::vector<std::vector<VertexId>> ends(chart_.regions.size());
    for (VertexId id = 0; id < chart_.vertices.size(); ++id) {
      if (at(id).kind == Kind::Final && !at(id).isRemoved) ends[at(id).region].push_back(id);
    }
    std::vector<Transition> all;
    for (Transition& transition : chart_.transitions) {
      const std::vector<RegionId>& regions = at(transition.source).regions;
      chart_.spend(regions.size());
      const bool awaits =
          !regions.empty() && transition.event.empty() && transition.condition.empty() &&
          !transition.isInternal &&
          std::none_of(regions.begin(), regions.end(), [&](RegionId r) { return ends[r].empty(); });
      if (!awaits || regions.size() > 1) {
        transition.awaitsCompletion = awaits;
        all.push_back(std::move(transition));
        continue;
      }
      for (const VertexId end : ends[regions[0]]) {
        chart_.spend(kStepsPerTransition);
        all.emplace_back(transition).from = end;
        transition.comments.clear();
      }
    }
    chart_.transitions = std::move(all);
  }

  /// Makes a transition enter several regions' vertices. A path names one of them, so for each of
  /// the others it sets a variable, by which the region's entry sends it on.
  void enterAll(Transition& transition, const std::vector<VertexId>& targets,
                const std::vector<RegionId>& parting) {
    transition.target = targets[0];
    for (std::size_t i = 1; i < targets.size(); ++i) {
      if (chart_.regions[parting[i]].entry == targets[i]) continue;
      std::string& flag = dispatch_[parting[i]][targets[i]];
      if (flag.empty()) {
        flag = ir::printPropName(values_.unique("to_" + at(targets[i]).name));
        chart_.declarations.push_back(fmt::format("var {} : bool = false;", flag));
      }
      transition.effects.assignments.push_back(flag + " = true");
    }
  }

  void lowerForks() {
    const auto leaving = chart_.transitionsBy(&Transition::source);
    for (VertexId fork = 0; fork < leaving.size(); ++fork) {
      if (!isBar(fork) || leaving[fork].size() < 2) continue;
      std::vector<VertexId> targets;
      for (const std::size_t index : leaving[fork])
        targets.push_back(chart_.transitions[index].target);
      const auto parting = partingRegions(targets);
      const std::string name = ir::printName(at(fork).name);
      if (!parting) {
        chart_.untranslated(
            at(fork).comments, at(fork).line,
            fmt::format(
                "the branches of the fork {} are not apart, so it takes one of them at a time",
                name));
        continue;
      }
      Transition& all = chart_.transitions[leaving[fork][0]];
      for (const std::size_t index : leaving[fork]) {
        Transition& branch = chart_.transitions[index];
        if (!branch.event.empty()) {
          chart_.untranslated(
              all.comments, branch.line,
              fmt::format("the fork {} starts all its branches at once, without `{}`", name,
                          std::exchange(branch.event, "")));
        }
        if (&branch == &all) continue;
        all.effects.append(branch.effects);
        all.comments.insert(all.comments.end(), branch.comments.begin(), branch.comments.end());
        remove(branch);
      }
      enterAll(all, targets, *parting);
    }
    sweep();
  }

  /// The variable that holds a region's last state, and the name of each value.
  struct Memory {
    std::string variable;
    std::string none;
    std::vector<std::pair<VertexId, std::string>> states;
  };

  const Memory& memoryOf(RegionId region) {
    const auto [found, isNew] = memories_.try_emplace(region);
    Memory& memory = found->second;
    if (!isNew) return memory;
    const std::string owner = region == kTop ? "top" : at(chart_.regions[region].owner).name;
    memory.variable = ir::printPropName(values_.unique("last_in_" + owner));
    memory.none = ir::printPropName(values_.unique("none_in_" + owner));
    Texts members{memory.none};
    for (const VertexId id : chart_.regions[region].vertices) {
      if (at(id).kind == Kind::State) {
        members.push_back(ir::printPropName(values_.unique(at(id).name)));
        memory.states.emplace_back(id, members.back());
      } else if (at(id).kind != Kind::Final) {
        continue;
      }
      at(id).enter.assignments.push_back(
          memory.variable + " = " + (at(id).kind == Kind::Final ? memory.none : members.back()));
    }
    const std::string type = ir::printName(values_.unique("LastIn_" + owner));
    chart_.declarations.push_back(fmt::format("enum {} {{ {} }}", type, fmt::join(members, ", ")));
    chart_.declarations.push_back(
        fmt::format("var {} : {} = {};", memory.variable, type, memory.none));
    return memory;
  }

  /// A history vertex goes on to the state that its region was last in. A deep one goes to that
  /// state's own deep history, which this adds and then lowers in turn.
  void lowerHistories() {
    const auto leaving = chart_.transitionsBy(&Transition::source);
    for (VertexId id = 0; id < chart_.vertices.size(); ++id) {
      if (at(id).kind != Kind::History && at(id).kind != Kind::DeepHistory) continue;
      const RegionId region = at(id).region;
      const std::size_t line = at(id).line;
      const Memory& memory = memoryOf(region);
      const std::string isFresh = memory.variable + " == " + memory.none;
      if (id < leaving.size() && !leaving[id].empty()) {
        for (const std::size_t index : leaving[id]) chart_.transitions[index].condition = isFresh;
      } else if (const VertexId entry = chart_.regions[region].entry; entry != id) {
        chart_.addTransition(id, entry, line).condition = isFresh;
      } else if (!memory.states.empty()) {
        Transition& first = chart_.addTransition(id, memory.states[0].first, line);
        first.condition = isFresh;
        chart_.guess(first.comments, line,
                     fmt::format("the history has no default, so it starts in {}",
                                 ir::printName(at(first.target).name)));
      }
      for (const auto& [state, value] : memory.states) {
        chart_.spend(kStepsPerTransition);
        Transition transition{id, state, line};
        transition.condition = memory.variable + " == " + value;
        const std::vector<RegionId> inner = at(state).regions;
        if (at(id).kind == Kind::DeepHistory && !inner.empty()) {
          std::vector<VertexId> targets;
          for (const RegionId r : inner) {
            targets.push_back(chart_.pseudostate(r, Kind::DeepHistory, line));
            if (at(targets.back()).name.empty())
              at(targets.back()).name = names_.unique("DeepHistory");
          }
          enterAll(transition, targets, inner);
        }
        chart_.transitions.push_back(std::move(transition));
      }
    }
  }

  void addDispatchers() {
    for (const auto& [region, flags] : dispatch_) {
      const VertexId usual = chart_.regions[region].entry;
      const std::size_t line = at(usual).line;
      const VertexId start = add("Start", Kind::Choice, region, line);
      chart_.regions[region].entry = start;
      Texts unset;
      for (const auto& [target, flag] : flags) {
        chart_.addTransition(start, target, line).condition = flag;
        at(start).leave.assignments.push_back(flag + " = false");
        unset.push_back("!" + flag);
      }
      chart_.addTransition(start, usual, line).condition =
          fmt::format("{}", fmt::join(unset, " & "));
    }
  }

  Statechart& chart_;
  Namer& values_;
  Namer names_;
  std::map<RegionId, Memory> memories_;
  /// For each region that a transition may enter beside another: the variable for each target.
  std::map<RegionId, std::map<VertexId, std::string>> dispatch_;
};

}  // namespace

std::string addActivityFlag(Statechart& chart, Namer& values,
                            const std::vector<VertexId>& vertices) {
  std::string flag = ir::printPropName(values.unique("in_" + chart.vertices[vertices[0]].name));
  chart.declarations.push_back(fmt::format("var {} : bool = false;", flag));
  for (const VertexId vertex : vertices) {
    chart.vertices[vertex].enter.assignments.push_back(flag + " = true");
    chart.vertices[vertex].leave.assignments.push_back(flag + " = false");
  }
  return flag;
}

void lowerPseudostates(Statechart& chart, Namer& values) {
  PseudostateLowering(chart, values).run();
}

}  // namespace gradus::importer
