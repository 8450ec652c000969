#include "analysis/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "gradus/base/descend.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::checker {
namespace {

constexpr std::size_t kMostWarningsOfAKind = 1000;
constexpr std::size_t kMostBoxesNoted = 3;

class WarningSearch {
 public:
  WarningSearch(Engine& engine, const std::shared_ptr<const Program>& program)
      : engine_(engine),
        program_(program),
        model_(engine.model),
        reached_(model_.machines.size()),
        isInDoubt_(reached_.size()) {}

  std::optional<std::vector<ir::Diagnostic>> run() {
    for (const auto& [instance, root] : chooseRoots()) {
      if (!elaborate(root)) return std::nullopt;
    }
    surveyUnits();
    for (ir::MachineId machine = 0; machine < reached_.size(); ++machine) {
      if (isInDoubt_[machine]) continue;
      warnOfUnreachable(machine);
      warnOfDeadTransitions(machine);
    }
    for (const auto& [site, deadlock] : deadlocks_) warnOfDeadlock(site, deadlock);
    for (const ir::Spec& spec : model_.specs) {
      const auto root = roots_.find(program_->rootOf(spec));
      if (root != roots_.end()) checkLocations(root->second.first, spec.formula);
    }
    return finish();
  }

 private:
  struct Root {
    System system;
    bool isOnlyTimed = false;
    bool isPart = false;  ///< It has no spec, and waits for a party that this file does not have.
  };
  struct Deadlock {
    std::set<Site> boxes;  ///< Some of those in which it is.
    std::string example;   ///< A whole state, where the vertex does not tell it.
  };

  /// For each root a system that checking its specs has elaborated anyway, if there is one.
  [[nodiscard]] std::map<InstanceId, Root> chooseRoots() const {
    std::map<InstanceId, Root> roots;
    for (const bool timed : {false, true}) {
      for (auto spec = model_.specs.rbegin(); spec != model_.specs.rend(); ++spec) {
        if (spec->timed.has_value() != timed || roots.contains(program_->rootOf(*spec))) continue;
        roots.emplace(program_->rootOf(*spec), Root{System(program_, *spec), timed});
      }
    }
    for (const InstanceId root : program_->roots()) {
      if (!roots.contains(root))
        roots.emplace(root, Root{System(program_, root), false, isOpen(root)});
    }
    return roots;
  }

  [[nodiscard]] std::set<ir::MachineId> machinesWithin(InstanceId root) const {
    std::set<ir::MachineId> found;
    for (std::vector<ir::MachineId> pending{(*program_)[root].machine}; !pending.empty();) {
      const ir::MachineId machine = pending.back();
      pending.pop_back();
      if (!found.insert(machine).second) continue;
      for (const ir::Vertex& vertex : model_.machines[machine].vertices) {
        if (vertex.isBox()) pending.push_back(vertex.machine);
      }
    }
    return found;
  }

  /// Whether it uses just one end of a channel, or reads a file's variable that it never writes.
  [[nodiscard]] bool isOpen(InstanceId root) const {
    if (program_->fileVariables() == 0) return false;
    std::set<std::uint32_t> received;
    std::set<std::uint32_t> sent;
    for (const ir::MachineId machine : machinesWithin(root)) {
      for (const ir::Transition& t : model_.machines[machine].transitions) {
        if (t.receive.channel != ir::kNone) received.insert(model_.exprs[t.receive.channel].ref);
        for (const ir::Message& send : t.sends) sent.insert(model_.exprs[send.channel].ref);
      }
    }
    return received != sent || Layout(*program_).onlyReadsAny(root);
  }

  /// False if the budget runs out.
  bool elaborate(const Root& root) {
    // Where not all states are known, nothing can be called unreachable.
    const auto doubt = [&] {
      for (const ir::MachineId machine : machinesWithin(root.system.root()))
        isInDoubt_[machine] = true;
      return true;
    };
    if (root.isPart) return doubt();
    // The clocks may keep timed runs to a small part of a very large untimed system.
    constexpr std::size_t kWorkBesideTimedSpecs = 1'000'000;
    Budget& budget = engine_.budget;
    if (root.isOnlyTimed)
      budget.allowOnly(kWorkBesideTimedSpecs + 20 * model_.files[0]->text().size());
    const std::optional<UnitId> unit = engine_.elaborate(root.system);
    if (budget.allowAll()) engine_.frontier.reset();
    const Frontier* frontier = engine_.frontierOf(root.system);
    if (budget.exhausted() || (frontier != nullptr && !frontier->fault)) return false;
    if (!unit || (engine_.mayGoOutOfRange && engine_.atoms.faults(*unit) != kEmpty)) return doubt();
    roots_.emplace(root.system.root(), std::pair(root.system, *unit));
    return true;
  }

  [[nodiscard]] const ir::Vertex& vertexAt(const Site& site) const {
    return model_.machines[site.machine].vertices[site.vertex];
  }

  void warn(std::string_view code, const ir::Span& span, std::string message,
            std::vector<ir::Note> notes) {
    ir::Diagnostic warning{ir::Severity::Warning, code, std::move(message), span, std::move(notes)};
    if (!ir::isSilenced(model_, warning) && ++counts_[code] <= kMostWarningsOfAKind) {
      warnings_.push_back(std::move(warning));
    }
  }

  [[nodiscard]] Site siteOf(const Copy& copy, VertexId vertex) const {
    const Instance& instance = (*program_)[copy.instance];
    return {instance.machine, instance.vertices[vertex].definition};
  }

  /// Calls `visit(site, box)` for each vertex that is active at a node or box of a unit, with the
  /// box just around it if the unit has that.
  template <class Visit>
  void forSites(const Unit& unit, Local v, const Visit& visit) {
    const Layout layout(*program_);
    state_.assign(unit.limbs(v));
    layout.forActive(state_, layout.root(unit.instance), [&](const Copy& copy, VertexId vertex) {
      around_.resize(copy.depth);
      const Site site = siteOf(copy, vertex);
      visit(site, around_.empty() ? Site{} : around_.back());
      around_.push_back(site);
      return copy.depth + 1 != unit.childDepth(v);
    });
  }

  /// `filled` is the box that the unit fills, if that is known, and `whole` the unit's system if it
  /// is a root.
  void noteDeadlocks(const Unit& unit, const Site& filled, const System* whole) {
    for (const Local node : unit.deadlocks) {
      if (!engine_.budget.spend()) return;
      std::vector<std::pair<Site, Site>> nodes;
      forSites(unit, node, [&](const Site& site, const Site& around) {
        if (!vertexAt(site).isBox() && !vertexAt(site).isFinal) nodes.emplace_back(site, around);
      });
      // A region at its exit has done its part, unless all have.
      const auto isAtExit = [&](const auto& found) { return vertexAt(found.first).isExit; };
      if (!std::all_of(nodes.begin(), nodes.end(), isAtExit)) std::erase_if(nodes, isAtExit);
      for (const auto& [site, around] : nodes) {
        Deadlock& deadlock = deadlocks_[site];
        const Site& box = around.machine != ir::kNone ? around : filled;
        if (box.machine != ir::kNone && deadlock.boxes.size() < kMostBoxesNoted)
          deadlock.boxes.insert(box);
        if (whole != nullptr && deadlock.example.empty())
          deadlock.example = exampleOf(*whole, unit.state(node));
      }
    }
  }

  [[nodiscard]] std::string exampleOf(const System& system, const State& state) const {
    constexpr std::size_t kMostParts = 12;
    if (!program_->hasVariables() && !program_->hasRegions()) return {};
    const StateView view = system.view(state);
    std::vector<std::string> parts;
    parts.reserve(view.active.size() + view.values.size());
    for (const Place& place : view.active) parts.push_back(system.print(place));
    for (const Binding& value : view.values)
      parts.push_back(value.name + " = " + printContents(model_, value));
    if (parts.size() > kMostParts) {
      parts.resize(kMostParts);
      parts.emplace_back("...");
    }
    return fmt::format("{}", fmt::join(parts, ", "));
  }

  void surveyUnits() {
    const Units& units = engine_.units;
    std::vector<bool> used(units.size());
    std::map<UnitId, const System*> systems;
    for (const auto& [instance, root] : roots_) {
      used[root.second] = true;
      systems[root.second] = &root.first;
    }
    std::size_t unreached = 0;
    for (const ir::Machine& machine : model_.machines) unreached += machine.vertices.size();
    for (auto id = static_cast<UnitId>(units.size()); id-- > 0;) {
      if (!used[id]) continue;
      const Unit& unit = units[id];
      for (Local v = 0; v < unit.firstReturn && unreached > 0 && engine_.budget.spend(); ++v) {
        forSites(unit, v, [&](const Site& site, const Site& /*around*/) {
          std::vector<bool>& reached = reached_[site.machine];
          if (reached.empty()) reached.resize(model_.machines[site.machine].vertices.size());
          if (!reached[site.vertex]) --unreached;
          reached[site.vertex] = true;
        });
      }
      noteDeadlocks(unit, {}, lookUp(systems, id).value_or(nullptr));
      for (Local box = unit.firstBox; box < unit.firstReturn; ++box) {
        used[unit.children[box - unit.firstBox]] = true;
        const Unit& child = units.child(unit, box);
        if (child.deadlocks.empty() || child.deadlocks.size() > kMostWarningsOfAKind) continue;
        Site filled;
        forSites(unit, box, [&](const Site& site, const Site& /*around*/) { filled = site; });
        noteDeadlocks(child, filled, nullptr);
      }
    }
  }

  void findWaysIn() {
    for (const ir::Machine& machine : model_.machines)
      waysIn_.emplace_back(machine.vertices.size());
    for (ir::MachineId id = 0; id < waysIn_.size(); ++id) {
      for (const ir::Transition& t : model_.machines[id].transitions) {
        const auto note = [&](const ir::Transition*& way) { way = way != nullptr ? way : &t; };
        if (t.source != t.target) note(waysIn_[id][t.target]);
        for (const ir::PathStep& step : t.into) note(waysIn_[step.machine][step.vertex]);
      }
    }
  }

  void warnOfUnreachable(ir::MachineId id) {
    const ir::Machine& machine = model_.machines[id];
    const std::vector<bool>& reached = reached_[id];
    if (std::find(reached.begin(), reached.end(), false) == reached.end()) return;
    if (waysIn_.empty()) findWaysIn();
    for (ir::VertexId v = 0; v < machine.vertices.size(); ++v) {
      if (reached[v]) continue;
      const ir::Transition* way = waysIn_[id][v];
      warn(ir::codes::kUnreachableState, machine.vertices[v].span,
           fmt::format("`{}` cannot be reached from the entry of `{}`",
                       ir::printName(machine.vertices[v].name), ir::printName(machine.name)),
           {way == nullptr ? ir::Note{"no transition leads to it"}
                           : ir::Note{"this leads to it, but is never taken", way->span}});
    }
  }

  void warnOfDeadTransitions(ir::MachineId id) {
    const ir::Machine& machine = model_.machines[id];
    for (ir::TransitionId t = 0; t < machine.transitions.size(); ++t) {
      if (!engine_.units.readiness().isAlwaysBlocked(id, t)) continue;
      const ir::Transition& transition = machine.transitions[t];
      const bool usesChannels =
          transition.receive.channel != ir::kNone || !transition.sends.empty();
      const char* cause = !usesChannels ? "its condition is false"
                          : transition.condition == ir::kNone
                              ? "its channels forbid it"
                              : "its condition or its channels forbid it";
      warn(ir::codes::kDeadTransition, transition.span,
           fmt::format("this transition is never taken: {} whenever `{}` is reached", cause,
                       ir::printSource(model_, machine, transition)),
           {});
    }
  }

  void warnOfDeadlock(const Site& site, const Deadlock& deadlock) {
    const ir::Vertex& vertex = vertexAt(site);
    const std::string name = ir::printName(vertex.name);
    std::vector<ir::Note> notes;
    if (!deadlock.example.empty()) notes.push_back({"for example in: " + deadlock.example});
    const bool isPlain =
        !program_->hasVariables() && !program_->hasRegions() && program_->terms().empty();
    for (const Site& box : deadlock.boxes) {
      if (!vertex.isExit) break;
      const std::string source = ir::printName(vertexAt(box).name) + '.' + name;
      notes.push_back({isPlain ? fmt::format("this box has no transition `{} -> ...`", source)
                               : fmt::format("nothing takes this box out through `{}` then", name),
                       vertexAt(box).span});
    }
    notes.push_back({"add a transition or, if stopping here is intended, declare it `final`"});
    const std::string subject = fmt::format("{}`{}`", vertex.isExit ? "the exit " : "", name);
    warn(ir::codes::kDeadlock, vertex.span,
         isPlain
             ? fmt::format("no transition leaves {}, so a run that gets there is stuck", subject)
             : fmt::format("a run can get stuck at {}, with no transition ready", subject),
         std::move(notes));
  }

  void checkLocations(const System& system, ir::FormulaId id) {
    const InstanceId root = system.root();
    const ir::Formula& formula = model_.formulas[id];
    if (formula.op == ir::Op::Define && !checkedDefines_.emplace(root, formula.ref).second) return;
    for (const ir::FormulaId operand : formula.operands) checkLocations(system, operand);
    if (formula.op != ir::Op::AtPath && formula.op != ir::Op::AtVertex) return;
    if (!engine_.budget.spend() ||
        engine_.atoms.setOf(system, roots_.at(root).second, formula) != kEmpty)
      return;
    if (!warnedLocations_.insert(id).second) return;
    warn(
        ir::codes::kUnreachableLocation, formula.span,
        fmt::format("`{}` is never true, because `{}` never reaches it",
                    ir::printFormula(model_, id), ir::printName(program_->definitionOf(root).name)),
        {});
  }

  std::vector<ir::Diagnostic> finish() {
    std::stable_sort(warnings_.begin(), warnings_.end(), [](const auto& a, const auto& b) {
      return std::tie(a.span.file, a.span.begin) < std::tie(b.span.file, b.span.begin);
    });
    for (auto warning = warnings_.rbegin(); warning != warnings_.rend(); ++warning) {
      const std::size_t count = std::exchange(counts_[warning->code], 0);
      if (count <= kMostWarningsOfAKind) continue;
      warning->notes.push_back({fmt::format("{} more warnings of this kind are left out",
                                            count - kMostWarningsOfAKind)});
    }
    return std::move(warnings_);
  }

  Engine& engine_;
  const std::shared_ptr<const Program>& program_;
  const ir::Model& model_;
  std::map<InstanceId, std::pair<System, UnitId>> roots_;
  /// By machine and vertex; empty if the machine is never entered.
  std::vector<std::vector<bool>> reached_;
  /// Likewise: the first transition that leads there from elsewhere.
  std::vector<std::vector<const ir::Transition*>> waysIn_;
  std::vector<bool> isInDoubt_;  ///< By machine.
  State state_;
  std::vector<Site> around_;
  std::map<Site, Deadlock> deadlocks_;
  std::set<std::pair<InstanceId, ir::DefineId>> checkedDefines_;
  std::set<ir::FormulaId> warnedLocations_;
  std::map<std::string_view, std::size_t> counts_;
  std::vector<ir::Diagnostic> warnings_;
};

}  // namespace

std::optional<std::vector<ir::Diagnostic>> findWarnings(
    Engine& engine, const std::shared_ptr<const Program>& program) {
  return WarningSearch(engine, program).run();
}

}  // namespace gradus::checker
