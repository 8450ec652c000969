#include "analysis/explainer.hpp"

#include <algorithm>

#include "analysis/causes.hpp"
#include "evidence/next_traces.hpp"
#include "evidence/path_traces.hpp"
#include "evidence/timed_choice.hpp"
#include "evidence/zone_search.hpp"
#include "gradus/engine/steps.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::checker {
namespace {

constexpr std::uint64_t kFewestTracesByDefault = 3;
constexpr std::uint64_t kMostTracesByDefault = 100;
/// How many more traces are tried in the place of infeasible ones.
constexpr std::size_t kSpareTraces = 500;
constexpr std::size_t kSpareNestedTraces = 30;
/// For one spec, in vertices of states and entries of zones.
constexpr std::size_t kZoneAllowance = 1'000'000;

bool canRun(Feasibility timing) {
  return timing == Feasibility::Untimed || timing == Feasibility::Feasible;
}

std::size_t tracesWanted(const ir::Formula& quantified, std::optional<std::size_t> asked) {
  return asked.value_or(
      std::clamp(quantified.grade + 1, kFewestTracesByDefault, kMostTracesByDefault));
}

/// A trace without its explanation and its times.
Trace bareTrace(Path path, Natural shownAt, Feasibility timing) {
  Trace trace{std::move(path), timing};
  if (const std::optional<Natural>& loopAt = trace.path.loopAt()) {
    State start = trace.path.stateAt(*loopAt);
    std::optional<Move> move = trace.path.system().plainestMove(trace.path.last(), start);
    trace.closing = Step{std::move(start), std::move(move)};
  } else {
    trace.shownAt = std::move(shownAt);
  }
  return trace;
}

/// The first trace found is the shortest, unless it had to go on to stay distinct.
void putShortestFirst(std::vector<Trace>& traces) {
  const auto isLasso = [](const Trace& trace) { return trace.path.loopAt().has_value(); };
  if (traces.empty() || std::any_of(traces.begin(), traces.end(), isLasso)) return;
  const auto shortest = std::min_element(
      traces.begin(), traces.end(),
      [](const auto& a, const auto& b) { return a.path.length() < b.path.length(); });
  std::rotate(traces.begin(), shortest, shortest + 1);
}

}  // namespace

Explainer::Explainer(Evaluator& evaluator)
    : evaluator_(evaluator),
      engine_(evaluator.engine()),
      system_(evaluator.system()),
      timer_(system_, engine_.budget),
      zoneAllowance_(kZoneAllowance) {}

Evidence Explainer::explainQuantified(ir::FormulaId formula, Count count,
                                      std::optional<std::size_t> traces) {
  const ir::Formula& quantified = ir::pastDefines(engine_.model, formula);
  std::vector<Evidence> entries{{formula, holdsWith(quantified, count), count}};
  addTraces(entries[0], system_.initial(), count.atMost(tracesWanted(quantified, traces)),
            kSpareTraces);
  timer_.giveTimes(entries);
  return std::move(entries[0]);
}

std::vector<Evidence> Explainer::explainBoolean(ir::FormulaId formula,
                                                std::optional<std::size_t> traces) {
  const ir::Formula* negated = &ir::pastDefines(engine_.model, formula);
  while (negated->op == ir::Op::Not)
    negated = &ir::pastDefines(engine_.model, negated->operands[0]);
  std::vector<Evidence> entries =
      reasons({&formula, 1}, system_.initial(),
              negated->isQuantified() ? tracesWanted(*negated, traces) : 0);
  timer_.giveTimes(entries);
  return entries;
}

std::vector<Evidence> Explainer::sketch(ir::FormulaId formula) {
  isSketch_ = true;
  return reasons({&formula, 1}, system_.initial());
}

std::vector<Evidence> Explainer::reasons(std::span<const ir::FormulaId> formulas,
                                         const State& state, std::size_t leastTraces) {
  std::vector<Evidence> entries;
  const auto isAtom = [&](ir::FormulaId id) { return engine_.model.formulas[id].operands.empty(); };
  if (std::all_of(formulas.begin(), formulas.end(), isAtom)) return entries;
  const std::optional<Address> address = engine_.units.addressOf(evaluator_.root(), state);
  if (!address) return entries;
  Causes causes(evaluator_, *address, formulas);
  for (const ir::FormulaId id : causes.quantified()) {
    cut_ = cut_ || entriesLeft_ == 0;
    if (entriesLeft_ == 0) break;
    --entriesLeft_;
    const ir::Formula& formula = ir::pastDefines(engine_.model, id);
    const Count count = evaluator_.countAt(formula, *address);
    if (!engine_.budget.spend()) break;
    entries.push_back({id, holdsWith(formula, count), count});
    const std::size_t due = count.atMost(std::min(formula.grade + 1, kMostTracesByDefault));
    const std::size_t wanted = std::min(due, tracesLeft_);
    cut_ = cut_ || wanted < due;
    tracesLeft_ -= wanted;
    addTraces(entries.back(), state, std::max<std::size_t>(wanted, count.atMost(leastTraces)),
              legs_.empty() ? kSpareTraces : kSpareNestedTraces);
  }
  causes.setAside(entries);
  return entries;
}

bool Explainer::isIn(SetId set, const State& state) const {
  const std::optional<Address> address = engine_.units.addressOf(evaluator_.root(), state);
  return address && engine_.sets.contains(set, evaluator_.root(), *address);
}

Unfolding* Explainer::unfoldingOf(const PathQuery& query) {
  if (const auto known = unfoldings_.find(query); known != unfoldings_.end())
    return known->second.get();
  const Routes* routes = engine_.budget.exhausted() ? nullptr : engine_.router.routes(query);
  if (routes == nullptr) return nullptr;
  return (unfoldings_[query] = std::make_unique<Unfolding>(engine_.router, *routes, engine_.budget))
      .get();
}

std::unique_ptr<TraceSource> Explainer::sourceFor(const ir::Formula& formula, const State& state) {
  const PathQuery query = evaluator_.queryOf(formula);
  if (formula.temporal == ir::Temporal::Next) {
    return std::make_unique<NextTraces>(
        system_, state, [this, query](const State& s) { return isIn(query.stop, s); });
  }
  Unfolding* unfolding = unfoldingOf(query);
  std::optional<Address> start = engine_.units.addressOf(evaluator_.root(), state);
  if (unfolding == nullptr || !start) return nullptr;
  const auto toChoices = [this, query] {
    const SetId choices = engine_.next.above(query.unit, engine_.problems.liveStates(query), 1);
    return unfoldingOf({query.unit, query.go, engine_.sets.intersection(query.go, choices), false});
  };
  return std::make_unique<PathTraces>(*unfolding, toChoices, engine_.visits, system_,
                                      std::move(*start), engine_.budget);
}

Schedule Explainer::probe(const Path& path) {
  if (isSketch_) return {};
  legs_.push_back(&path);
  Schedule schedule = timer_.probe(legs_);
  legs_.pop_back();
  return schedule;
}

Feasibility Explainer::probe(TraceSource& source, std::size_t index, const Path& path) {
  std::size_t start = 0;
  for (const Path* leg : legs_) start += leg->length().atMost(kMaxTimedSteps) - 1;
  const Schedule schedule = probe(path);
  if (schedule.feasibility == Feasibility::Infeasible) {
    std::size_t last = start;
    for (const Conflict& conflict : schedule.conflicts) last = std::max(last, conflict.step);
    source.avoid(index, last - start);
  }
  return schedule.feasibility;
}

Trace Explainer::explainTrace(const ir::Formula& formula, Trace trace) {
  const Feasibility alone = trace.timing;
  if (trace.path.loopAt()) return trace;
  // A witness of an until ends because of its second operand; a counterexample, because of both.
  const std::span operands(formula.operands);
  const bool wasSeeking = std::exchange(seekFeasible_, seekFeasible_ && canRun(alone));
  legs_.push_back(&trace.path);
  trace.then =
      reasons(formula.op == ir::Op::Exists ? operands.last(1) : operands, trace.path.last());
  legs_.pop_back();
  seekFeasible_ = wasSeeking;
  const Evidence* leading = leadingEvidence(engine_.model, trace.then);
  if (canRun(alone) && leading != nullptr && !leading->traces.empty()) {
    trace.timing = leading->traces[0].timing;
  }
  return trace;
}

void Explainer::addTraces(Evidence& evidence, const State& state, std::size_t wanted,
                          std::size_t spares) {
  if (wanted == 0) return;
  const ir::Formula& formula = ir::pastDefines(engine_.model, evidence.formula);
  const std::unique_ptr<TraceSource> source = sourceFor(formula, state);
  if (source == nullptr) return;
  std::size_t found = 0;
  while (found < wanted && engine_.budget.spend() && source->findNext(true)) ++found;

  std::vector<Trace>& traces = evidence.traces;
  for (std::size_t i = 0; i < found; ++i) {
    engine_.budget.hold(2 * sizeof(Trace));
    Path path = source->path(i);
    if (engine_.budget.exhausted()) {
      // Showing a few is better than showing none; showing them all could take as long again.
      if (i == kFewestTracesByDefault) break;
      traces.push_back(bareTrace(std::move(path), source->shownAt(i), Feasibility::Unknown));
      continue;
    }
    const Feasibility alone = probe(*source, i, path);
    traces.push_back(explainTrace(formula, bareTrace(std::move(path), source->shownAt(i), alone)));
  }
  putShortestFirst(traces);
  takeSpares(formula, *source, spares, traces);
  if (!restsOnTraces(engine_.model, evidence)) return;
  const std::size_t needed = std::min<std::uint64_t>(formula.grade + 1, traces.size());
  if (seekFeasible_ && countTimed(traces) < needed) searchZones(formula, needed, traces);
  if (countTimed(traces) < needed) evidence.standing = Standing::InDoubt;
}

std::optional<Trace> Explainer::explainIfTimed(const ir::Formula& formula, Trace trace) {
  if (!canRun(trace.timing)) return std::nullopt;
  const auto before = std::tuple(tracesLeft_, entriesLeft_, cut_);
  trace = explainTrace(formula, std::move(trace));
  if (canRun(trace.timing)) return trace;
  std::tie(tracesLeft_, entriesLeft_, cut_) = before;
  return std::nullopt;
}

void Explainer::takeSpares(const ir::Formula& formula, TraceSource& source, std::size_t spares,
                           std::vector<Trace>& traces) {
  auto infeasible = std::stable_partition(traces.begin(), traces.end(), std::not_fn(isInfeasible));
  for (std::size_t index = traces.size();
       infeasible != traces.end() && seekFeasible_ && spares-- > 0 && timer_.maySearchOn() &&
       engine_.budget.spend() && source.findNext(false);
       ++index) {
    Path path = source.path(index);
    const Feasibility alone = probe(source, index, path);
    if (std::optional<Trace> spare =
            explainIfTimed(formula, bareTrace(std::move(path), source.shownAt(index), alone))) {
      std::move_backward(infeasible, traces.end() - 1, traces.end());
      *infeasible++ = std::move(*spare);
    }
  }
}

void Explainer::searchZones(const ir::Formula& formula, std::size_t needed,
                            std::vector<Trace>& traces) {
  const PathQuery query = evaluator_.queryOf(formula);
  if (formula.temporal == ir::Temporal::Next || query.stop == kEmpty || zoneAllowance_ == 0) return;
  const SetId onward = engine_.sets.intersection(query.go, engine_.problems.liveStates(query));
  if (!engine_.budget.spend()) return;
  ZoneSearch search(
      system_, timer_.space(), [&](const State& s) { return isIn(onward, s); },
      [&](const State& s) { return isIn(query.stop, s); }, zoneAllowance_, engine_.budget);
  search.startAfter(legs_);
  for (std::size_t tries = 0; tries < kSpareTraces && countTimed(traces) < needed; ++tries) {
    const std::vector<State> states = search.findNext();
    if (states.empty()) break;
    Path path(system_, states);
    const std::optional<Opening> opening = findOpening(traces, path, engine_.budget);
    if (!opening) continue;
    const Feasibility alone = probe(path).feasibility;
    const auto firstEnd = std::find_if(states.begin(), states.end(),
                                       [&](const State& s) { return isIn(query.stop, s); });
    const auto shownAt = static_cast<std::uint64_t>(firstEnd - states.begin());
    if (std::optional<Trace> trace =
            explainIfTimed(formula, bareTrace(std::move(path), shownAt, alone))) {
      fillOpening(traces, *opening, std::move(*trace));
    }
  }
}

}  // namespace gradus::checker
