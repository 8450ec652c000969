#include "analysis/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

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
        reached_(model_.machines.size()) {}

  std::vector<ir::Diagnostic> run() {
    std::vector<InstanceId> roots;
    for (const ir::MachineId top : ir::topMachines(model_))
      roots.push_back(program_->instanceOf(top));
    for (const ir::Spec& spec : model_.specs) roots.push_back(program_->rootOf(spec));
    for (const InstanceId instance : roots) {
      if (roots_.contains(instance)) continue;
      const std::optional<UnitId> root = engine_.units.root(System(program_, instance));
      if (!root) return {};
      roots_[instance] = *root;
    }
    surveyUnits();
    for (ir::MachineId machine = 0; machine < reached_.size(); ++machine)
      warnOfUnreachable(machine);
    for (const auto& [site, boxes] : deadlocks_) warnOfDeadlock(site, boxes);
    for (const ir::Spec& spec : model_.specs) {
      checkLocations(System(program_, program_->rootOf(spec)), spec.formula);
    }
    return finish();
  }

 private:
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

  /// `filled` is the box that the unit fills, if that is known.
  void noteDeadlocks(const Unit& unit, const Site& filled) {
    for (const Local node : unit.deadlocks) {
      if (!engine_.budget.spend()) return;
      forSites(unit, node, [&](const Site& site, const Site& around) {
        if (vertexAt(site).isBox()) return;
        std::set<Site>& boxes = deadlocks_[site];
        const Site& box = around.machine != ir::kNone ? around : filled;
        if (box.machine != ir::kNone && boxes.size() < kMostBoxesNoted) boxes.insert(box);
      });
    }
  }

  void surveyUnits() {
    const Units& units = engine_.units;
    std::vector<bool> used(units.size());
    for (const auto& [instance, root] : roots_) used[root] = true;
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
      noteDeadlocks(unit, {});
      for (Local box = unit.firstBox; box < unit.firstReturn; ++box) {
        used[unit.children[box - unit.firstBox]] = true;
        const Unit& child = units.child(unit, box);
        if (child.deadlocks.empty() || child.deadlocks.size() > kMostWarningsOfAKind) continue;
        Site filled;
        forSites(unit, box, [&](const Site& site, const Site& /*around*/) { filled = site; });
        noteDeadlocks(child, filled);
      }
    }
  }

  void warnOfUnreachable(ir::MachineId id) {
    const ir::Machine& machine = model_.machines[id];
    const std::vector<bool>& reached = reached_[id];
    if (std::find(reached.begin(), reached.end(), false) == reached.end()) return;
    std::vector<const ir::Transition*> wayIn(machine.vertices.size());
    for (const ir::Transition& t : machine.transitions) {
      if (wayIn[t.target] == nullptr && t.source != t.target) wayIn[t.target] = &t;
    }
    for (ir::VertexId v = 0; v < machine.vertices.size(); ++v) {
      if (reached[v]) continue;
      warn(
          ir::codes::kUnreachableState, machine.vertices[v].span,
          fmt::format("`{}` cannot be reached from the entry of `{}`",
                      ir::printName(machine.vertices[v].name), ir::printName(machine.name)),
          {wayIn[v] == nullptr ? ir::Note{"no transition leads to it"}
                               : ir::Note{"this leads to it, but is never taken", wayIn[v]->span}});
    }
  }

  void warnOfDeadlock(const Site& site, const std::set<Site>& boxes) {
    const ir::Vertex& vertex = vertexAt(site);
    const std::string name = ir::printName(vertex.name);
    std::vector<ir::Note> notes;
    if (vertex.isExit) {
      for (const Site& box : boxes) {
        notes.push_back({fmt::format("this box has no transition `{}.{} -> ...`",
                                     ir::printName(vertexAt(box).name), name),
                         vertexAt(box).span});
      }
    }
    notes.push_back({"add a transition or, if stopping here is intended, declare it `final`"});
    warn(ir::codes::kDeadlock, vertex.span,
         fmt::format("no transition leaves {}`{}`, so a run that gets there is stuck",
                     vertex.isExit ? "the exit " : "", name),
         std::move(notes));
  }

  void checkLocations(const System& system, ir::FormulaId id) {
    const InstanceId root = system.root();
    const ir::Formula& formula = model_.formulas[id];
    if (formula.op == ir::Op::Define && !checkedDefines_.emplace(root, formula.ref).second) return;
    for (const ir::FormulaId operand : formula.operands) checkLocations(system, operand);
    if (formula.op != ir::Op::AtPath && formula.op != ir::Op::AtVertex) return;
    if (!engine_.budget.spend() || engine_.atoms.setOf(system, roots_[root], formula) != kEmpty)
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
  std::map<InstanceId, UnitId> roots_;
  std::vector<std::vector<bool>>
      reached_;  ///< By machine and vertex; empty if it is never entered.
  State state_;
  std::vector<Site> around_;
  std::map<Site, std::set<Site>> deadlocks_;  ///< With some of the boxes in which they are.
  std::set<std::pair<InstanceId, ir::DefineId>> checkedDefines_;
  std::set<ir::FormulaId> warnedLocations_;
  std::map<std::string_view, std::size_t> counts_;
  std::vector<ir::Diagnostic> warnings_;
};

}  // namespace

std::vector<ir::Diagnostic> findWarnings(Engine& engine,
                                         const std::shared_ptr<const Program>& program) {
  return WarningSearch(engine, program).run();
}

}  // namespace gradus::checker
