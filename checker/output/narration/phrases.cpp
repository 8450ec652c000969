#include "gradus/output/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::checker {
namespace {

std::string pluralOf(std::string_view noun) {
  return fmt::format("{}{}", noun, noun.ends_with('s') ? "es" : "s");
}

/// Counts stay plain digits, like the grades that they are held against.
std::string countPaths(Count count, std::string_view noun) {
  if (count == 0) return "no " + pluralOf(noun);
  if (count == 1) return fmt::format("1 {}", noun);
  if (count.isExact()) return count.str() + " " + pluralOf(noun);
  return (count.isInfinite() ? "infinitely many " : "2^63 or more ") + pluralOf(noun);
}

/// A formula without the negations in front of it.
struct Literal {
  ir::FormulaId formula;
  bool negated = false;
};

Literal pastNegations(const ir::Model& model, ir::FormulaId formula) {
  Literal literal{formula};
  while (model.formulas[literal.formula].op == ir::Op::Not) {
    literal = {model.formulas[literal.formula].operands[0], !literal.negated};
  }
  return literal;
}

/// A spec's formula past its defines and negations.
Literal coreOf(const ir::Model& model, const ir::Spec& spec) {
  for (Literal core{spec.formula};;) {
    const ir::Formula& formula = model.formulas[core.formula];
    if (formula.op != ir::Op::Not && formula.op != ir::Op::Define) return core;
    core = {formula.operands[0], core.negated != (formula.op == ir::Op::Not)};
  }
}

/// Whether the evidence is about the quantified formula that the spec negates.
bool isNegatedBy(const ir::Model& model, const ir::Spec& spec, const Evidence& evidence) {
  const Literal whole = coreOf(model, spec);
  return whole.negated &&
         &model.formulas[whole.formula] == &ir::pastDefines(model, evidence.formula);
}

const char* nounOf(const ir::Model& model, const Evidence& evidence, bool negated) {
  const bool exists = ir::pastDefines(model, evidence.formula).op == ir::Op::Exists;
  return exists != negated ? "witness" : "counterexample";
}

/// The count, and the count that would make the formula, or its negation, true.
std::string holdAgainstGrade(const ir::Model& model, const Evidence& evidence, bool negated) {
  const ir::Formula& formula = ir::pastDefines(model, evidence.formula);
  const char* noun = nounOf(model, evidence, negated);
  if (!evidence.isCounted)
    return fmt::format("at least {}; the count is not known",
                       countPaths(std::max<std::size_t>(evidence.traces.size(), 1), noun));
  std::string found = countPaths(evidence.count, noun);
  const bool needsPaths = (formula.op == ir::Op::Exists) != negated;
  if (formula.grade == 0 && needsPaths == (evidence.count > 0)) return found;
  if (needsPaths) return fmt::format("{}; at least {} needed", found, formula.grade + 1);
  if (formula.grade == 0) return found + "; none allowed";
  return fmt::format("{}; at most {} allowed", found, formula.grade);
}

}  // namespace

std::string describeExhaustion(Exhaustion exhaustion) {
  switch (exhaustion) {
    case Exhaustion::Time:
      return "the time budget ran out";
    case Exhaustion::Memory:
      return "the memory budget ran out";
    case Exhaustion::Cancelled:
      return "the check was cancelled";
    case Exhaustion::None:
      break;
  }
  return "it was not decided";
}

std::string countOf(const Natural& number, std::string_view noun) {
  return number == 1 ? fmt::format("1 {}", noun) : number.readable() + " " + pluralOf(noun);
}

std::string printBriefly(const ir::Model& model, ir::FormulaId formula, std::size_t maxBytes) {
  return ir::cutShort(ir::printFormula(model, formula), maxBytes);
}

std::string printSubject(const ir::Model& model, ir::FormulaId formula) {
  const ir::Op op = model.formulas[formula].op;
  const bool infix =
      op == ir::Op::And || op == ir::Op::Or || op == ir::Op::Implies || op == ir::Op::Iff;
  return infix ? "(" + printBriefly(model, formula) + ")" : printBriefly(model, formula);
}

std::string printProps(const ir::Model& model, const std::vector<ir::PropId>& props) {
  std::string names;
  for (const ir::PropId prop : props) {
    names += (names.empty() ? "" : ", ") + ir::printPropName(model.props[prop]);
  }
  return "{" + names + "}";
}

bool isOneQuantifier(const ir::Model& model, const ir::Spec& spec) {
  return model.formulas[coreOf(model, spec).formula].isQuantified();
}

const char* traceNoun(const ir::Model& model, const ir::Spec& spec, const Evidence& evidence) {
  if (evidence.formula == ir::kNone) return "trace";
  return nounOf(model, evidence, isNegatedBy(model, spec, evidence));
}

std::string describeCount(const ir::Model& model, const ir::Spec& spec, const Evidence& evidence) {
  if (spec.timed) {
    const bool seeksWitness = spec.timed->form == ir::TimedForm::Reachable;
    if (seeksWitness) return evidence.holds ? "a timed run gets there" : "no timed run gets there";
    if (spec.timed->bound) return evidence.holds ? "always in time" : "the bound can be missed";
    return evidence.holds ? "true in every timed run" : "a timed run breaks it";
  }
  return holdAgainstGrade(model, evidence, isNegatedBy(model, spec, evidence));
}

std::string describeEvidence(const ir::Model& model, const Evidence& evidence) {
  const bool hidesGrade = model.formulas[evidence.formula].op == ir::Op::Define &&
                          ir::pastDefines(model, evidence.formula).grade > 0;
  return fmt::format("{} is {}: {}", printBriefly(model, evidence.formula), evidence.holds,
                     hidesGrade || !evidence.isCounted
                         ? holdAgainstGrade(model, evidence, false)
                         : countPaths(evidence.count, nounOf(model, evidence, false)));
}

std::string describeResult(const ir::Model& model, const ir::Spec& spec, const SpecResult& result) {
  if (result.error) return "a value goes out of range";
  if (result.verdict == Verdict::Unknown) return describeExhaustion(result.exhaustion);
  if (result.tightestBound && !result.timeStop) {
    return "always in time: at worst " + result.tightestBound->str();
  }
  if (result.evidence.empty()) {
    return fmt::format("{} in the initial state", result.verdict == Verdict::Holds);
  }
  if (isOneQuantifier(model, spec)) return describeCount(model, spec, result.evidence[0]);
  const Evidence* leading = leadingEvidence(model, result.evidence);
  const std::size_t others = result.evidence.size() - 1;
  return describeEvidence(model, leading != nullptr ? *leading : result.evidence[0]) +
         (others == 0 ? "" : " (and " + countOf(others, "more reason") + ")");
}

std::string describeEnding(const ir::Model& model, const Evidence& evidence, const Trace& trace,
                           std::string_view where) {
  const ir::Formula& formula = ir::pastDefines(model, evidence.formula);
  const bool exists = formula.op == ir::Op::Exists;
  if (!exists && formula.temporal == ir::Temporal::Until && !trace.path.loopAt()) {
    return fmt::format("{} is false here, and {} has not held yet",
                       printSubject(model, formula.operands[0]),
                       printSubject(model, formula.operands[1]));
  }
  const Literal operand = pastNegations(model, formula.operands.back());
  const std::string subject = printSubject(model, operand.formula);
  const bool value = exists != operand.negated;
  if (trace.path.loopAt()) return subject + (value ? " always holds" : " never holds");
  return fmt::format("{} is {} {}", subject, value, where);
}

std::string describeTiming(const ir::Model& model, const Trace& trace) {
  if (trace.timing == Feasibility::Untimed) return {};
  if (trace.timing == Feasibility::Unknown) return "could not be timed: it is too long or too hard";
  if (trace.timing == Feasibility::Infeasible) {
    std::string text =
        "cannot be timed: " + describeConflicts(trace.path.system().program(), trace.conflicts);
    if (trace.timedPart.empty()) return text;
    return fmt::format("{}; but it could end at step {}, and that far it can be timed", text,
                       trace.timedPart[0].path.length().readable());
  }
  const Trace* last = &trace;
  while (const Evidence* next = leadingEvidence(model, last->then)) last = &next->traces.front();
  std::string text = "can be timed";
  if (!last->schedule.empty() && last->schedule.back().time) {
    text += ": the last step is at time " + last->schedule.back().time->str();
  }
  return last->path.loopAt() ? text + "; the loop is timed for one lap" : text;
}

std::string describeInfeasibility(const Evidence& evidence) {
  if (evidence.standing != Standing::InDoubt) return {};
  return fmt::format("{} can be timed, so this verdict may come from ignoring the guards",
                     std::all_of(evidence.traces.begin(), evidence.traces.end(), isLost)
                         ? "no trace that was found"
                         : "too few of the traces that were found");
}

std::vector<ir::Diagnostic> vacuityWarnings(const ir::Model& model, const ir::Spec& spec,
                                            const SpecResult& result) {
  std::vector<ir::Diagnostic> warnings;
  ir::Diagnostic atSpec{ir::Severity::Warning, ir::codes::kVacuousSpec, "", spec.span};
  if (result.vacuous.empty() || ir::isSilenced(model, atSpec)) return warnings;
  for (const ir::FormulaId part : result.vacuous) {
    ir::Diagnostic warning = atSpec;
    warning.span = model.formulas[part].span;
    warning.message = fmt::format("spec `{}` holds vacuously: `{}` is never put to the test",
                                  spec.name, printBriefly(model, part));
    if (!spec.declaration.contains(warning.span)) {
      warning.notes.push_back({"the spec that uses it", spec.span});
    }
    warning.notes.push_back(
        {"any formula would pass in its place: its condition never holds, or the grade allows "
         "every path"});
    warning.notes.push_back(
        {"if that is intended, put `// gradus: allow(vacuous-spec)` above the spec"});
    if (!ir::isSilenced(model, warning)) warnings.push_back(std::move(warning));
  }
  return warnings;
}

}  // namespace gradus::checker
