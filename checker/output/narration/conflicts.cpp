#include "gradus/clocks/timing.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::checker {
namespace {

constexpr std::size_t kMostConflictsNamed = 6;

std::string describeConflict(const ir::Model& model, const Conflict& conflict) {
  const ir::Machine& machine = model.machines[conflict.transition.machine];
  const ir::Transition& transition = machine.transitions[conflict.transition.transition];
  const std::string comparison = ir::printGuard(model, {transition.guard[conflict.comparison]});
  const std::string step = "step " + std::to_string(conflict.step + 1);
  if (!conflict.negated) return comparison + " (" + step + ")";
  return "not " + comparison + " (" + step + ", or a nearer transition takes " +
         ir::printName(model.events[transition.event]) + ")";
}

}  // namespace

const char* nameOf(Feasibility feasibility) {
  switch (feasibility) {
    case Feasibility::Untimed:
      return "untimed";
    case Feasibility::Feasible:
      return "feasible";
    case Feasibility::Infeasible:
      return "infeasible";
    case Feasibility::Unknown:
      break;
  }
  return "unknown";
}

std::string describeConflicts(const ir::Model& model, const std::vector<Conflict>& conflicts) {
  if (conflicts.empty()) return "the times given cannot be kept";
  const std::string last = describeConflict(model, conflicts.back());
  if (conflicts.size() == 1) return last + " cannot hold";
  const bool isCut = conflicts.size() > kMostConflictsNamed;
  const std::size_t named = isCut ? kMostConflictsNamed - 2 : conflicts.size() - 1;
  std::string text;
  for (std::size_t i = 0; i < named; ++i) {
    text += (i == 0 ? "" : ", ") + describeConflict(model, conflicts[i]);
  }
  if (isCut) text += ", " + std::to_string(conflicts.size() - named - 1) + " more";
  return text + " and " + last + (conflicts.size() == 2 ? " cannot both hold" : " cannot all hold");
}

}  // namespace gradus::checker
