#include <array>

#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::checker {
namespace {

constexpr std::size_t kMostConflictsNamed = 6;

std::string describeConflict(const Program& program, const Conflict& conflict) {
  const std::string comparison = printConstraint(program.model(), conflict.constraint);
  const std::string step = "step " + std::to_string(conflict.step + 1);
  if (conflict.isDeadline) {
    const std::string limit =
        conflict.constraint.clock == ir::kNone
            ? "an urgent transition"
            : "the deadline of `after " + conflict.constraint.bound.str() + "`";
    return (conflict.negated ? "missing " : "") + limit + " (before " + step + ")";
  }
  if (!conflict.negated) return comparison + " (" + step + ")";
  return "not " + comparison + " (" + step + ", or a nearer transition takes " +
         program.print(conflict.input) + ")";
}

}  // namespace

std::string printConstraint(const ir::Model& model, const ClockConstraint& constraint) {
  constexpr std::array kRelations = {" < ", " <= ", " == ", " >= ", " > "};
  if (constraint.clock == ir::kNone) return "urgent";
  // The clock of an `after` has no name.
  return (constraint.definition == ir::kNone
              ? "time in the state"
              : ir::printName(model.clocks[constraint.definition].name)) +
         kRelations.at(static_cast<std::size_t>(constraint.relation)) + constraint.bound.str();
}

std::string describeConflicts(const Program& program, const std::vector<Conflict>& conflicts) {
  if (conflicts.empty()) return "the times given cannot be kept";
  const std::string last = describeConflict(program, conflicts.back());
  if (conflicts.size() == 1) return last + " cannot hold";
  const bool isCut = conflicts.size() > kMostConflictsNamed;
  const std::size_t named = isCut ? kMostConflictsNamed - 2 : conflicts.size() - 1;
  std::string text;
  for (std::size_t i = 0; i < named; ++i) {
    text += (i == 0 ? "" : ", ") + describeConflict(program, conflicts[i]);
  }
  if (isCut) text += ", " + std::to_string(conflicts.size() - named - 1) + " more";
  return text + " and " + last + (conflicts.size() == 2 ? " cannot both hold" : " cannot all hold");
}

}  // namespace gradus::checker
