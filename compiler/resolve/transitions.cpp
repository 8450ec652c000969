// Transitions and actions, and the paths at their ends.
#include <fmt/format.h>

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <utility>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "resolve/clauses.hpp"

namespace gradus::compiler {
namespace {

/// All that a transition means, as text. The order of comparisons and of resets means nothing.
std::string meaningOf(const ir::Model& model, const ir::Machine& machine, ir::Transition t) {
  std::vector<std::string> parts;
  for (const ir::Comparison& comparison : std::exchange(t.guard, {})) {
    parts.push_back(ir::printGuard(model, {comparison}));
  }
  for (const ir::ClockId clock : std::exchange(t.resets, {}))
    parts.push_back(std::to_string(clock));
  std::sort(parts.begin(), parts.end());
  return fmt::format("{} -> {} {}; {}", ir::printSource(model, machine, t),
                     ir::printTarget(model, machine, t), ir::printClauses(model, t),
                     fmt::join(parts, "; "));
}

/// Most machines are small, and a model may have 100,000 of them.
template <typename T>
using PerMachine = boost::container::small_vector<T, 16>;

/// By VertexId: whether two of its transitions have one target. Only those can repeat each other.
PerMachine<bool> sourcesOfParallels(const ir::Machine& machine) {
  const std::size_t count = machine.vertices.size();
  PerMachine<ir::TransitionId> latest(count, ir::kNone);
  PerMachine<ir::TransitionId> earlier(machine.transitions.size());
  for (ir::TransitionId id = 0; id < machine.transitions.size(); ++id) {
    const ir::Transition& t = machine.transitions[id];
    if (t.source != ir::kNone && t.target != ir::kNone) {
      earlier[id] = std::exchange(latest[t.source], id);
    }
  }
  PerMachine<bool> found(count);
  PerMachine<ir::VertexId> reachedFrom(count, ir::kNone);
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
  TransitionResolver(Resolution& resolution, ir::MachineId machine)
      : r_(resolution),
        machine_(machine),
        in_(resolution, {Sight::Kind::Declaration, machine, {}, machine}),
        clauses_(resolution, in_) {}

  void resolveAll() {
    syntax::Machine& tree = *r_.scopes[machine_].tree;
    ir::Machine& machine = r_.model.machines[machine_];
    machine.transitions.reserve(tree.transitions.size());
    for (const syntax::Transition& transition : tree.transitions) {
      complete_.push_back(resolve(transition, machine.transitions.emplace_back()));
    }
    tree.transitions.clear();
    for (const syntax::Action& action : tree.actions) add(action, machine);
    if (!tree.damaged && !r_.sink.closed()) warnOfRepeats(machine);
  }

 private:
  void add(const syntax::Action& tree, ir::Machine& machine) {
    const ir::VertexId vertex = r_.useVertex(machine_, tree.vertex);
    ir::Action action = clauses_.resolve(tree);
    if (vertex == ir::kNone) return;
    ir::ActionId& id =
        tree.onEntering ? machine.vertices[vertex].enter : machine.vertices[vertex].leave;
    if (id == ir::kNone) {
      id = static_cast<ir::ActionId>(machine.actions.size());
      machine.actions.push_back(std::move(action));
    } else if (!r_.isExcused(tree.vertex)) {
      r_.sink
          .error(ir::codes::kDuplicateClause, tree.span,
                 fmt::format("{} has a second `{}` action", r_.shown(tree.vertex),
                             tree.onEntering ? "enter" : "leave"))
          .notes = {{"the first is here", machine.actions[id].span},
                    {"write all its clauses in one", {}}};
    }
  }

  /// False if an error hides some part.
  bool resolve(const syntax::Transition& tree, ir::Transition& transition) {
    transition.span = tree.span;
    bool complete = true;
    const std::span<const syntax::Binder> binders =
        tree.clauses ? tree.clauses->binders : std::span<const syntax::Binder>();
    for (const syntax::Binder& binder : binders) {
      const ir::BinderId id = in_.bind(binder, tree.span);
      if (id != ir::kNone) transition.binders.push_back(id);
      complete &= id != ir::kNone;
    }
    complete &= resolveSource(tree, transition);
    complete &= resolveTarget(tree, transition);
    transition.event = clauses_.useEvent(tree.event, true);
    if (tree.clauses) complete &= clauses_.resolve(*tree.clauses, transition);
    for (std::size_t i = 0; i < binders.size(); ++i) in_.unbind();
    return complete;
  }

  [[nodiscard]] bool isWrittenAsBox(const ir::PathStep& step) const {
    return r_.scopes[step.machine].tree->vertices[step.vertex].box != nullptr;
  }

  /// The machine within the vertex, which must be a box.
  ir::MachineId within(const ir::PathStep& step, const syntax::Name& name) {
    if (!isWrittenAsBox(step)) r_.reportNotABox(name, r_.vertexAt(step));
    return r_.vertexAt(step).machine;
  }

  bool resolveTarget(const syntax::Transition& tree, ir::Transition& transition) {
    transition.target = r_.useVertex(machine_, tree.target);
    if (transition.target == ir::kNone || !tree.ways) return transition.target != ir::kNone;
    ir::PathStep at{transition.target, ir::kNone, machine_};
    const syntax::Name* name = &tree.target;
    for (const syntax::Step& step : tree.ways->into) {
      const ir::MachineId inner = within(at, *name);
      const auto next = inner == ir::kNone ? std::nullopt : in_.step(inner, step);
      if (!next) return false;
      transition.into.push_back(at = *next);
      name = &step.name;
    }
    return true;
  }

  bool resolveSource(const syntax::Transition& tree, ir::Transition& transition) {
    const std::span<const syntax::Step> steps =
        tree.ways ? tree.ways->from : std::span<const syntax::Step>();
    transition.kind = tree.fromAnywhere ? ir::SourceKind::Anywhere
                      : steps.empty()   ? ir::SourceKind::Node
                                        : ir::SourceKind::Exit;
    transition.source = r_.useVertex(machine_, tree.source);
    if (transition.source == ir::kNone) return false;
    ir::PathStep at{transition.source, ir::kNone, machine_};
    const syntax::Name* name = &tree.source;
    for (const syntax::Step& step : steps) {
      const ir::MachineId inner = within(at, *name);
      if (inner == ir::kNone) return false;
      if (&step == &steps.back() && !tree.fromAnywhere && !step.index) {
        const ir::VertexId vertex = r_.scopes[inner].vertices.find(step.name);
        const bool isParallel = r_.model.machines[inner].isParallel;
        if (isParallel && r_.program.names[step.name.id] == "done") {
          transition.kind = ir::SourceKind::Done;
          return true;
        }
        if (vertex == ir::kNone ? !isParallel : !isWrittenAsBox({vertex, ir::kNone, inner})) {
          return resolveExit(step.name, inner, vertex, transition);
        }
      }
      const std::optional<ir::PathStep> next = in_.step(inner, step);
      if (!next) return false;
      transition.through.push_back(at = *next);
      name = &step.name;
    }
    if (tree.fromAnywhere) return within(at, *name) != ir::kNone;
    const ir::Vertex& last = r_.vertexAt(at);
    if (last.isBox() && !r_.isExcused(*name)) {
      ir::Span written = name->span;
      if (at.index != ir::kNone) {
        const std::string_view text = r_.model.files[written.file]->text();
        const std::size_t bracket = text.find(']', steps.back().index->outer.end);
        if (bracket < tree.span.end) written.end = static_cast<std::uint32_t>(bracket + 1);
      }
      reportMissingExit(written, r_.model.machines[last.machine]);
    }
    return !isWrittenAsBox(at);
  }

  bool resolveExit(const syntax::Name& name, ir::MachineId machine, ir::VertexId exit,
                   ir::Transition& transition) {
    const ir::Machine& inner = r_.model.machines[machine];
    r_.index.mention(SymbolKind::Vertex, exit, name, machine);
    if (exit != ir::kNone && inner.vertices[exit].isExit) {
      transition.exit = exit;
    } else if (!r_.isExcused(name)) {
      reportBadExit(name, inner, exit);
    }
    return transition.exit != ir::kNone;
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

  void reportMissingExit(const ir::Span& box, const ir::Machine& inner) {
    constexpr std::size_t kMostFixes = 3;
    ir::Diagnostic& error = r_.sink.error(
        ir::codes::kMissingExit, box,
        fmt::format("a transition out of box {} must name {}, or `*`", code(r_.textAt(box)),
                    inner.isParallel ? "`done`, an exit" : "an exit"));
    const auto offer = [&](std::string_view how, const std::string& suffix) {
      error.fixes.push_back(
          replacing(fmt::format("leave {}: {}", how, code(std::string(r_.textAt(box)) + suffix)),
                    endOf(box), suffix));
    };
    if (inner.isParallel) {
      offer("when every region has ended", ".done");
    } else if (const auto exits = exitsOf(inner); exits.empty() || exits.size() > kMostFixes) {
      error.notes = {listExits(inner)};
    } else {
      for (const std::string_view exit : exits) offer("through an exit", '.' + ir::printName(exit));
    }
    offer("from every state inside", ".*");
  }

  void reportBadExit(const syntax::Name& name, const ir::Machine& inner, ir::VertexId vertex) {
    if (vertex != ir::kNone) {
      r_.sink
          .error(
              ir::codes::kNotAnExit, name.span,
              fmt::format("{} is not an exit of machine {}", r_.shown(name), codeName(inner.name)))
          .notes = {{"it is declared here", inner.vertices[vertex].span}, listExits(inner)};
      return;
    }
    Suggestion suggestion(r_.program.names[name.id]);
    r_.consider(suggestion, exitsOf(inner), std::identity());
    r_.reportUnknown(
          name,
          fmt::format("machine {} has no exit named {}", codeName(inner.name), r_.shown(name)),
          suggestion, ir::printName)
        .notes = {listExits(inner)};
  }

  void warnOfRepeats(const ir::Machine& machine) {
    const PerMachine<bool> suspect = sourcesOfParallels(machine);
    boost::unordered_flat_map<std::string, ir::Span> seen;
    for (ir::TransitionId id = 0; id < machine.transitions.size(); ++id) {
      const ir::Transition& transition = machine.transitions[id];
      if (!complete_[id] || !suspect[transition.source]) continue;
      const auto [first, added] =
          seen.try_emplace(meaningOf(r_.model, machine, transition), transition.span);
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
  ir::MachineId machine_;
  Expressions in_;
  ClauseResolver clauses_;
  PerMachine<bool> complete_;  ///< By TransitionId.
};

}  // namespace

void resolveTransitions(Resolution& resolution) {
  for (ir::MachineId id = 0; id < resolution.model.machines.size(); ++id) {
    TransitionResolver(resolution, id).resolveAll();
  }
}

}  // namespace gradus::compiler
