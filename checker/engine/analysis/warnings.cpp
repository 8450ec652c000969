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
  explicit WarningSearch(Engine& engine) : engine_(engine), model_(engine.model) {}

  std::vector<ir::Diagnostic> run() {
    std::vector<ir::MachineId> roots = ir::topMachines(model_);
    for (const ir::Spec& spec : model_.specs) roots.push_back(spec.root);
    for (const ir::MachineId machine : roots) {
      if (roots_.contains(machine)) continue;
      const std::optional<UnitId> root = engine_.units.root(machine);
      if (!root) return {};
      roots_[machine] = *root;
    }
    surveyUnits();
    for (const auto& [site, boxes] : deadlocks_) warnOfDeadlock(site, boxes);
    for (const ir::Spec& spec : model_.specs) checkLocations(spec.root, spec.formula);
    return finish();
  }

 private:
  using Site = std::pair<ir::MachineId, ir::VertexId>;

  [[nodiscard]] const ir::Vertex& vertexAt(const Site& site) const {
    return model_.machines[site.first].vertices[site.second];
  }

  void warn(std::string_view code, const ir::Span& span, std::string message,
            std::vector<ir::Note> notes) {
    ir::Diagnostic warning{ir::Severity::Warning, code, std::move(message), span, std::move(notes)};
    if (!ir::isSilenced(model_, warning) && ++counts_[code] <= kMostWarningsOfAKind) {
      warnings_.push_back(std::move(warning));
    }
  }

  void surveyUnits() {
    const Units& units = engine_.units;
    std::vector<bool> used(units.size());
    std::vector<bool> surveyed(model_.machines.size());
    for (const auto& [machine, root] : roots_) used[root] = true;
    for (auto id = static_cast<UnitId>(units.size()); id-- > 0;) {
      if (!used[id]) continue;
      const Unit& unit = units[id];
      // What the entry reaches does not depend on the wiring.
      if (!surveyed[unit.machine]) warnOfUnreachable(unit);
      surveyed[unit.machine] = true;
      for (const Local node : unit.deadlocks) deadlocks_[{unit.machine, unit.vertex[node]}];
      for (Word box = 0; box < unit.boxes(); ++box) {
        const Unit& child = units[unit.children[box]];
        used[unit.children[box]] = true;
        if (child.deadlocks.size() > kMostWarningsOfAKind) continue;
        for (const Local node : child.deadlocks) {
          std::set<Site>& boxes = deadlocks_[{child.machine, child.vertex[node]}];
          if (boxes.size() < kMostBoxesNoted)
            boxes.emplace(unit.machine, unit.vertex[unit.firstBox + box]);
        }
      }
    }
  }

  void warnOfUnreachable(const Unit& unit) {
    const ir::Machine& machine = model_.machines[unit.machine];
    if (unit.vertex.size() == machine.vertices.size()) return;
    std::vector<const ir::Transition*> wayIn(machine.vertices.size());
    for (const ir::Transition& t : machine.transitions) {
      if (wayIn[t.target] == nullptr && t.source != t.target) wayIn[t.target] = &t;
    }
    for (ir::VertexId v = 0; v < machine.vertices.size(); ++v) {
      if (unit.local[v] != ir::kNone) continue;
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

  void checkLocations(ir::MachineId root, ir::FormulaId id) {
    const ir::Formula& formula = model_.formulas[id];
    if (formula.op == ir::Op::Define && !checkedDefines_.emplace(root, formula.ref).second) return;
    for (const ir::FormulaId operand : formula.operands) checkLocations(root, operand);
    if (formula.op != ir::Op::AtPath && formula.op != ir::Op::AtVertex) return;
    if (!engine_.budget.spend() || engine_.atoms.setOf(roots_[root], formula) != kEmpty) return;
    if (!warnedLocations_.insert(id).second) return;
    warn(ir::codes::kUnreachableLocation, formula.span,
         fmt::format("`{}` is never true, because `{}` never reaches it",
                     ir::printFormula(model_, id), ir::printName(model_.machines[root].name)),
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
  const ir::Model& model_;
  std::map<ir::MachineId, UnitId> roots_;
  std::map<Site, std::set<Site>> deadlocks_;  ///< With some of the boxes in which they are.
  std::set<std::pair<ir::MachineId, ir::DefineId>> checkedDefines_;
  std::set<ir::FormulaId> warnedLocations_;
  std::map<std::string_view, std::size_t> counts_;
  std::vector<ir::Diagnostic> warnings_;
};

}  // namespace

std::vector<ir::Diagnostic> findWarnings(Engine& engine) { return WarningSearch(engine).run(); }

}  // namespace gradus::checker
