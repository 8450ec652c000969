// Transitions, with their events and clocks.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/container_hash/hash.hpp>
#include <utility>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "resolve/resolution.hpp"

namespace gradus::compiler {
namespace {

/// All that a transition means, as numbers. The order of comparisons and of resets means nothing.
std::vector<std::uint64_t> meaningOf(const ir::Transition& t) {
  std::vector<std::array<std::uint64_t, 4>> conditions;
  for (const ir::Comparison& c : t.guard) {
    conditions.push_back(
        {c.clock, 1 + static_cast<std::uint64_t>(c.relation), c.bound.digits, c.bound.scale});
  }
  for (const ir::ClockId clock : t.resets) conditions.push_back({clock, 0, 0, 0});
  std::sort(conditions.begin(), conditions.end());
  std::vector<std::uint64_t> meaning = {
      static_cast<std::uint64_t>(t.kind), t.source, t.exit, t.target, t.event, t.emits.size()};
  meaning.insert(meaning.end(), t.emits.begin(), t.emits.end());
  for (const auto& condition : conditions) {
    meaning.insert(meaning.end(), condition.begin(), condition.end());
  }
  return meaning;
}

/// By VertexId: whether two of its transitions have one target. Only those can repeat each other.
std::vector<bool> sourcesOfParallels(const ir::Machine& machine) {
  const std::size_t count = machine.vertices.size();
  std::vector<ir::TransitionId> latest(count, ir::kNone);
  std::vector<ir::TransitionId> earlier(machine.transitions.size());
  for (ir::TransitionId id = 0; id < machine.transitions.size(); ++id) {
    const ir::Transition& t = machine.transitions[id];
    if (t.source != ir::kNone && t.target != ir::kNone) {
      earlier[id] = std::exchange(latest[t.source], id);
    }
  }
  std::vector<bool> found(count);
  std::vector<ir::VertexId> reachedFrom(count, ir::kNone);
  for (ir::VertexId source = 0; source < count; ++source) {
    for (ir::TransitionId id = latest[source]; id != ir::kNone; id = earlier[id]) {
      if (std::exchange(reachedFrom[machine.transitions[id].target], source) == source) {
        found[source] = true;
      }
    }
  }
  return found;
}

class TransitionResolver {
 public:
  explicit TransitionResolver(Resolution& resolution) : r_(resolution) {}

  void resolveAll(ir::MachineId id) {
    machine_ = id;
    ownClocks_ = {};
    syntax::Machine& tree = *r_.scopes[id].tree;
    ir::Machine& machine = r_.model.machines[id];
    for (const syntax::Declared& clock : tree.clocks) {
      machine.clocks.push_back(r_.declareClock(clock, id, ownClocks_));
    }
    machine.transitions.reserve(tree.transitions.size());
    for (const syntax::Transition& transition : tree.transitions) {
      machine.transitions.push_back(resolve(transition));
    }
    tree.transitions.clear();
    if (!tree.damaged && !r_.sink.closed()) warnOfRepeats(machine);
  }

 private:
  ir::Transition resolve(const syntax::Transition& tree) {
    ir::Transition transition{.kind = tree.kind, .span = tree.span};
    transition.source = r_.useVertex(machine_, tree.source);
    if (transition.source != ir::kNone) transition.exit = resolveExit(tree, transition.source);
    transition.target = r_.useVertex(machine_, tree.target);
    transition.event = useEvent(tree.event);
    if (!tree.effects) return transition;
    for (const syntax::Comparison& c : tree.effects->guard) {
      transition.guard.push_back({useClock(c.clock), c.relation, c.bound, c.span});
    }
    for (const syntax::Name& name : tree.effects->emits) transition.emits.push_back(useEvent(name));
    for (const syntax::Name& name : tree.effects->resets) {
      transition.resets.push_back(useClock(name));
    }
    return transition;
  }

  ir::VertexId resolveExit(const syntax::Transition& tree, ir::VertexId sourceId) {
    const ir::Vertex& source = r_.model.machines[machine_].vertices[sourceId];
    if (tree.kind != ir::SourceKind::Node && !r_.scopes[machine_].tree->vertices[sourceId].isBox) {
      r_.reportNotABox(tree.source, source);
    }
    if (!source.isBox() || tree.kind == ir::SourceKind::Anywhere) return ir::kNone;

    const ir::Machine& inner = r_.model.machines[source.machine];
    if (tree.kind == ir::SourceKind::Node) {
      if (!r_.isExcused(tree.source)) reportMissingExit(tree.source, inner);
      return ir::kNone;
    }
    const ir::VertexId exit = r_.scopes[source.machine].vertices.find(tree.exit);
    r_.index.mention(SymbolKind::Vertex, exit, tree.exit, source.machine);
    if (exit != ir::kNone && inner.vertices[exit].isExit) return exit;
    if (!r_.isExcused(tree.exit)) reportBadExit(tree, inner, exit);
    return ir::kNone;
  }

  static std::vector<std::string_view> exitsOf(const ir::Machine& machine) {
    std::vector<std::string_view> exits;
    for (const ir::Vertex& vertex : machine.vertices) {
      if (vertex.isExit) exits.emplace_back(vertex.name);
    }
    return exits;
  }

  static ir::Note listExits(const ir::Machine& machine) {
    const auto exits = exitsOf(machine);
    const std::string name = codeName(machine.name);
    if (exits.empty()) return {fmt::format("machine {} has no exits", name), {}};
    return {fmt::format(
                fmt::runtime(exits.size() == 1 ? "the exit of {} is {}" : "the exits of {} are {}"),
                name, codeNames(exits)),
            {}};
  }

  void reportMissingExit(const syntax::Name& box, const ir::Machine& inner) {
    constexpr std::size_t kMostFixes = 3;
    ir::Diagnostic& error = r_.sink.error(
        ir::codes::kMissingExit, box.span,
        fmt::format("a transition out of box {} must name an exit, or `*`", r_.shown(box)));
    const auto offer = [&](std::string_view how, const std::string& suffix) {
      error.fixes.push_back(
          replacing(fmt::format("leave {}: {}", how, code(ir::printName(r_.text(box)) + suffix)),
                    endOf(box.span), suffix));
    };
    if (const auto exits = exitsOf(inner); exits.empty() || exits.size() > kMostFixes) {
      error.notes = {listExits(inner)};
    } else {
      for (const std::string_view exit : exits) offer("through an exit", '.' + ir::printName(exit));
    }
    offer("from every state inside", ".*");
  }

  void reportBadExit(const syntax::Transition& tree, const ir::Machine& inner,
                     ir::VertexId vertex) {
    if (vertex != ir::kNone) {
      r_.sink
          .error(ir::codes::kNotAnExit, tree.exit.span,
                 fmt::format("{} is not an exit of machine {}", r_.shown(tree.exit),
                             codeName(inner.name)))
          .notes = {{"it is declared here", inner.vertices[vertex].span}, listExits(inner)};
      return;
    }
    Suggestion suggestion(r_.program.names[tree.exit.id]);
    r_.consider(suggestion, exitsOf(inner), std::identity());
    r_.reportUnknown(
          tree.exit,
          fmt::format("machine {} has no exit named {}", codeName(inner.name), r_.shown(tree.exit)),
          suggestion, ir::printName)
        .notes = {listExits(inner)};
  }

  ir::EventId useEvent(const syntax::Name& name) {
    if (name.id == ir::kNone) return ir::kNone;
    ir::EventId id = events_.add(name, r_.model.events.size());
    if (id == ir::kNone) {
      id = static_cast<ir::EventId>(r_.model.events.size());
      r_.model.events.push_back(r_.text(name));
    }
    r_.index.mention(SymbolKind::Event, id, name);
    return id;
  }

  ir::ClockId useClock(const syntax::Name& name) {
    ir::ClockId id = ownClocks_.find(name);
    if (id == ir::kNone) id = r_.fileClocks.find(name);
    r_.index.mention(SymbolKind::Clock, id, name);
    if (id != ir::kNone || r_.isExcused(name) || r_.program.lacksFile) return id;

    Suggestion suggestion(r_.program.names[name.id]);
    r_.consider(suggestion, r_.model.clocks, [&](const ir::Clock& clock) {
      const bool visible = clock.owner == ir::kNone || clock.owner == machine_;
      return visible ? std::string_view(clock.name) : r_.program.names[name.id];
    });
    ir::Diagnostic& error =
        r_.reportUnknown(name, fmt::format("there is no clock named {} here", r_.shown(name)),
                         suggestion, ir::printName);
    if (!suggestion.best()) r_.offerDeclaration(error, "clock", name, machine_);
    // One missing declaration is one mistake, however often the clock is used.
    r_.program.names.doubt(name.id);
    return id;
  }

  static bool isResolved(const ir::Transition& t) {
    const auto unknown = [](const ir::Comparison& c) { return c.clock == ir::kNone; };
    return t.source != ir::kNone && t.target != ir::kNone &&
           (t.kind != ir::SourceKind::Exit || t.exit != ir::kNone) &&
           std::none_of(t.guard.begin(), t.guard.end(), unknown) &&
           std::find(t.resets.begin(), t.resets.end(), ir::kNone) == t.resets.end();
  }

  void warnOfRepeats(const ir::Machine& machine) {
    const std::vector<bool> suspect = sourcesOfParallels(machine);
    boost::unordered_flat_map<std::vector<std::uint64_t>, ir::Span> seen;
    for (const ir::Transition& transition : machine.transitions) {
      if (!isResolved(transition) || !suspect[transition.source]) continue;
      const auto [first, added] = seen.try_emplace(meaningOf(transition), transition.span);
      if (!added) warnOfRepeat(transition.span, first->second);
    }
  }

  void warnOfRepeat(const ir::Span& span, const ir::Span& first) {
    if (ir::isSilenced(r_.model,
                       {ir::Severity::Warning, ir::codes::kRepeatedTransition, "", span})) {
      return;
    }
    ir::Diagnostic& warning =
        r_.sink.warning(ir::codes::kRepeatedTransition, span,
                        "this transition repeats an earlier one, and adds nothing");
    warning.notes = {{"it is first written here", first}};
    if (r_.model.files[span.file]->text()[span.end] == ';') {
      warning.fixes = {replacing("remove it", {span.file, span.begin, span.end + 1}, "")};
    }
  }

  Resolution& r_;
  ir::MachineId machine_ = ir::kNone;
  NameTable ownClocks_;
  NameTable events_;
};

}  // namespace

void resolveTransitions(Resolution& resolution) {
  TransitionResolver resolver(resolution);
  for (ir::MachineId id = 0; id < resolution.model.machines.size(); ++id) resolver.resolveAll(id);
}

}  // namespace gradus::compiler
