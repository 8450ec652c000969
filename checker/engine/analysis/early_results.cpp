#include "analysis/early_results.hpp"

#include <algorithm>

#include "evidence/trace_timer.hpp"
#include "evidence/unfolding.hpp"
#include "gradus/base/sorted.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/semantics/condition.hpp"
#include "gradus/semantics/formulas.hpp"

namespace gradus::checker {
namespace {

/// A finite path from the initial state, with its times. Timing has allowances of its own.
Trace timedTraceOf(Path path) {
  const System system = path.system();
  Budget unlimited;
  TraceTimer timer(system, unlimited);
  std::vector<Evidence> entries(1);
  Trace& trace = entries[0].traces.emplace_back(Trace{std::move(path)});
  trace.shownAt = trace.path.length() - 1;
  trace.timing = timer.probe({&trace.path}).feasibility;
  timer.giveTimes(entries);
  return std::move(trace);
}

std::vector<Condition> dataAtomsOf(const System& system, ir::FormulaId formula) {
  std::vector<Condition> atoms;
  if (formula == ir::kNone || system.program().terms().empty()) return atoms;
  for (const ir::FormulaId id : subformulas(system.model(), formula)) {
    if (system.model().formulas[id].op == ir::Op::Data) atoms.emplace_back(system, id);
  }
  return atoms;
}

/// The path must end where a step or one of the atoms is out of range.
RangeError rangeErrorOf(Path path, const std::vector<Condition>& atoms) {
  const System system = path.system();
  const State last = path.last();
  RangeError error;
  error.evidence.isCounted = false;
  error.evidence.traces.push_back(timedTraceOf(std::move(path)));
  if (std::vector<FaultyMove> faults = system.faultsIn(last); !faults.empty()) {
    error.diagnostic = system.diagnose(faults[0].fault);
    error.move = std::move(faults[0].move);
    return error;
  }
  for (const Condition& atom : atoms) {
    if (const std::optional<Fault> fault = atom.faultIn(last)) {
      error.diagnostic = system.diagnose(*fault);
      break;
    }
  }
  return error;
}

}  // namespace

std::optional<RangeError> findRangeError(Evaluator& evaluator, ir::FormulaId formula) {
  Engine& engine = evaluator.engine();
  const UnitId root = evaluator.root();
  if (!engine.mayGoOutOfRange) return std::nullopt;
  const std::vector<Condition> atoms = dataAtomsOf(evaluator.system(), formula);
  SetId faulty = engine.atoms.faults(root);
  for (const Condition& atom : atoms) {
    faulty = engine.sets.unite(faulty, engine.atoms.where(root, atom, true));
  }
  if (faulty == kEmpty || engine.budget.exhausted()) return std::nullopt;
  const Routes* routes = engine.router.routes({root, kFull, faulty});
  if (routes == nullptr) return std::nullopt;
  Unfolding unfolding(engine.router, *routes, engine.budget);
  const Address start{Unit::kEntry};
  const Run run =
      unfolding.complete(Draft(engine.visits, engine.units[root], start), unfolding.locate(start));
  return rangeErrorOf(engine.visits.publish(evaluator.system(), run), atoms);
}

RangeError rangeErrorAt(const Frontier& frontier, StateTable::Id state) {
  return rangeErrorOf(frontier.pathTo(state), {});
}

SpecResult judgeByFrontier(const Frontier& frontier, const ir::Spec& spec, const Limits& limits) {
  SpecResult result;
  if (frontier.fault) {
    result.error = rangeErrorAt(frontier, *frontier.fault);
    return result;
  }
  result.exhaustion = frontier.exhaustion;
  result.reached = frontier.reached;
  const ir::Model& model = frontier.system.model();
  bool isNegated = false;
  ir::FormulaId id = spec.formula;
  for (; ir::pastDefines(model, id).op == ir::Op::Not; isNegated = !isNegated) {
    id = ir::pastDefines(model, id).operands[0];
  }
  const ir::Formula& formula = ir::pastDefines(model, id);
  const bool exists = formula.op == ir::Op::Exists;
  if (!formula.isQuantified() || formula.grade != 0 ||
      formula.temporal != (exists ? ir::Temporal::Finally : ir::Temporal::Globally) ||
      !isCondition(model, formula.operands[0])) {
    return result;
  }

  // Looking through the states is far quicker than finding them was, and gets a share of time.
  Budget budget(
      {limits.time ? std::optional(*limits.time / 2) : std::nullopt, SIZE_MAX, limits.stop});
  const Condition condition(frontier.system, formula.operands[0]);
  const bool mayFail = frontier.system.program().mayGoOutOfRange();
  const std::size_t count =
      condition.mentionsDeadlock() ? frontier.foundAfter.size() : frontier.size();
  State state;
  for (StateTable::Id at = 0; at < count && budget.spend(); ++at) {
    state.assign(frontier.states[at]);
    if (mayFail && condition.faultIn(state)) {
      return {.error = rangeErrorOf(frontier.pathTo(at), {condition})};
    }
    if (condition.holdsIn(state, inSorted(frontier.deadlocks, at)) != exists) continue;
    result.verdict = exists != isNegated ? Verdict::Holds : Verdict::Fails;
    Evidence& evidence = result.evidence.emplace_back(Evidence{id, exists, 1});
    evidence.isCounted = false;
    evidence.traces.push_back(timedTraceOf(frontier.pathTo(at)));
    if (isInfeasible(evidence.traces[0])) evidence.standing = Standing::InDoubt;
    result.cut = true;
    break;
  }
  return result;
}

}  // namespace gradus::checker
