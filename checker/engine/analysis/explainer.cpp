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

Explainer::Explainer(Evaluator& evaluator, ir::MachineId root)
    : evaluator_(evaluator),
      engine_(evaluator.engine()),
      stepper_(engine_.stepper.withRoot(root)),
      timer_(stepper_, engine_.budget),
      zoneAllowance_(kZoneAllowance) {}

Evidence Explainer::explainQuantified(ir::FormulaId formula, Count count,
                                      std::optional<std::size_t> traces) {
  const ir::Formula& quantified = ir::pastDefines(engine_.model, formula);
  std::vector<Evidence> entries{{formula, holdsWith(quantified, count), count}};
  const std::size_t wanted = traces.value_or(
      std::clamp(quantified.grade + 1, kFewestTracesByDefault, kMostTracesByDefault));
  addTraces(entries[0], stepper_.initial(), count.atMost(wanted), kSpareTraces);
  timer_.giveTimes(entries);
  return std::move(entries[0]);
}

std::vector<Evidence> Explainer::explainBoolean(ir::FormulaId formula) {
  std::vector<Evidence> entries = reasons({&formula, 1}, stepper_.initial());
  timer_.giveTimes(entries);
  return entries;
}

std::vector<Evidence> Explainer::reasons(std::span<const ir::FormulaId> formulas,
                                         const State& state) {
  std::vector<Evidence> entries;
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
    addTraces(entries.back(), state, wanted, legs_.empty() ? kSpareTraces : kSpareNestedTraces);
  }
  causes.setAside(entries);
  return entries;
}

bool Explainer::isIn(SetId set, const State& state) const {
  const std::optional<Address> address = engine_.units.addressOf(evaluator_.root(), state);
  return address && engine_.sets.contains(set, evaluator_.root(), *address);
}

Terrain* Explainer::terrainOf(const PathQuery& query) {
  if (const auto known = terrains_.find(query); known != terrains_.end())
    return known->second.get();
  const Routes* routes = engine_.budget.exhausted() ? nullptr : engine_.router.routes(query);
  if (routes == nullptr) return nullptr;
  return (terrains_[query] = std::make_unique<Terrain>(engine_.router, *routes, engine_.budget))
      .get();
}

std::unique_ptr<TraceSource> Explainer::sourceFor(const ir::Formula& formula, const State& state) {
  const PathQuery query = evaluator_.queryOf(formula);
  if (formula.temporal == ir::Temporal::Next) {
    return std::make_unique<NextTraces>(
        stepper_, engine_.folds, state,
        [this, query](const State& s) { return isIn(query.stop, s); });
  }
  Terrain* terrain = terrainOf(query);
  if (terrain == nullptr) return nullptr;
  const auto toChoices = [this, query] {
    const SetId choices = engine_.next.above(query.unit, engine_.problems.liveStates(query), 1);
    return terrainOf({query.unit, query.go, engine_.sets.intersection(query.go, choices), false});
  };
  return std::make_unique<PathTraces>(*terrain, toChoices, engine_.folds, stepper_.root(), state,
                                      engine_.budget);
}

Schedule Explainer::probe(const Path& path) {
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

Trace Explainer::explainTrace(const ir::Formula& formula, Path path, Feasibility alone) {
  Trace trace{std::move(path), alone};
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
      traces.push_back({std::move(path), Feasibility::Unknown});
      continue;
    }
    const Feasibility alone = probe(*source, i, path);
    traces.push_back(explainTrace(formula, std::move(path), alone));
  }
  putShortestFirst(traces);
  takeSpares(formula, *source, spares, traces);
  if (!restsOnTraces(engine_.model, evidence)) return;
  const std::size_t needed = std::min<std::uint64_t>(formula.grade + 1, traces.size());
  if (seekFeasible_ && countTimed(traces) < needed) searchZones(formula, needed, traces);
  if (countTimed(traces) < needed) evidence.standing = Standing::InDoubt;
}

std::optional<Trace> Explainer::explainIfTimed(const ir::Formula& formula, Path path,
                                               Feasibility alone) {
  if (!canRun(alone)) return std::nullopt;
  const auto before = std::tuple(tracesLeft_, entriesLeft_, cut_);
  Trace trace = explainTrace(formula, std::move(path), alone);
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
    if (std::optional<Trace> spare = explainIfTimed(formula, std::move(path), alone)) {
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
  if (!clockSpace_) clockSpace_.emplace(engine_.model);
  ZoneSearch search(
      stepper_, *clockSpace_, [&](const State& s) { return isIn(onward, s); },
      [&](const State& s) { return isIn(query.stop, s); }, zoneAllowance_, engine_.budget);
  search.startAfter(legs_);
  for (std::size_t tries = 0; tries < kSpareTraces && countTimed(traces) < needed; ++tries) {
    const std::vector<State> states = search.findNext();
    if (states.empty()) break;
    Path path = engine_.folds.publish(stepper_.root(), states);
    const std::optional<Opening> opening = findOpening(traces, path, engine_.budget);
    if (!opening) continue;
    const Feasibility alone = probe(path).feasibility;
    if (std::optional<Trace> trace = explainIfTimed(formula, std::move(path), alone)) {
      fillOpening(traces, *opening, std::move(*trace));
    }
  }
}

}  // namespace gradus::checker
