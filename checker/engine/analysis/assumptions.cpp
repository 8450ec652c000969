#include "analysis/assumptions.hpp"

#include <algorithm>
#include <iterator>

#include "analysis/explainer.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/semantics/formulas.hpp"

namespace gradus::checker {
namespace {

constexpr std::size_t kMostAssumedInputs = 4;

bool failsAtStart(Evaluator& evaluator, ir::FormulaId formula) {
  return !evaluator.holdsAt(formula, {Unit::kEntry}) && !evaluator.engine().budget.exhausted();
}

/// The end of a trace that counts as an infinite one because it waits there.
std::optional<State> findWait(const Evaluator& evaluator, const std::vector<Evidence>& entries,
                              SetId waiting) {
  Engine& engine = evaluator.engine();
  for (const Evidence& entry : entries) {
    for (const Trace& trace : entry.traces) {
      if (trace.path.loopAt()) continue;
      if (countsInfinitePaths(ir::pastDefines(engine.model, entry.formula))) {
        State last = trace.path.last();
        const std::optional<Address> address = engine.units.addressOf(evaluator.root(), last);
        if (address && engine.sets.contains(waiting, evaluator.root(), *address)) return last;
      }
      if (std::optional<State> wait = findWait(evaluator, trace.then, waiting)) return wait;
    }
  }
  return std::nullopt;
}

/// Adds the inputs of a state to the entries of the nodes that wait for them.
void addWaits(const System& system, const State& state, std::vector<AssumedInput>& found) {
  const std::vector<Place> nodes = system.activeNodes(state);
  for (const Move& move : system.moves(state)) {
    const Place owner = system.placeOf(state, move.firings[0].copy);
    const Place& node = *std::lower_bound(nodes.begin(), nodes.end(), owner);
    auto entry = std::find_if(found.begin(), found.end(),
                              [&](const AssumedInput& other) { return other.node == node; });
    if (entry == found.end()) entry = found.insert(entry, {node});
    if (std::count(entry->inputs.begin(), entry->inputs.end(), move.input) == 0) {
      entry->inputs.push_back(move.input);
    }
  }
}

}  // namespace

std::vector<AssumedInput> findAssumedInputs(Evaluator& evaluator, ir::FormulaId formula) {
  Engine& engine = evaluator.engine();
  const System& system = evaluator.system();
  const std::vector<ir::FormulaId> parts = subformulas(engine.model, formula);
  const auto isEndless = [&](ir::FormulaId id) {
    return countsInfinitePaths(engine.model.formulas[id]);
  };
  std::vector<AssumedInput> found;
  if (engine.program.endOfInputs() == 0 || std::none_of(parts.begin(), parts.end(), isEndless)) {
    return found;
  }
  SetId waiting = engine.atoms.waiting(system, evaluator.root());
  for (std::size_t i = 0; waiting != kEmpty && i < kMostAssumedInputs; ++i) {
    Evaluator patient = evaluator.supposing({.endless = waiting});
    if (!failsAtStart(patient, formula)) break;
    const std::optional<State> wait =
        findWait(patient, Explainer(patient).sketch(formula), waiting);
    if (!wait || engine.budget.exhausted()) break;
    addWaits(system, *wait, found);
    SetId alike = kFull;
    for (const Place& place : system.activeNodes(*wait)) {
      const Site site = system.sites(place).back();
      alike = engine.sets.intersection(alike, engine.atoms.atSites(evaluator.root(), {&site, 1}));
    }
    waiting = engine.sets.intersection(waiting, complement(alike));
  }
  return found;
}

std::vector<const Transition*> findAssumedClocks(Evaluator& evaluator, ir::FormulaId formula) {
  const Units& units = evaluator.engine().units;
  std::vector<const Transition*> found;
  if (!units.program().hasFairness() || !units.program().isTimed()) return found;
  std::vector<bool> isUsed(evaluator.root() + 1);
  isUsed.back() = true;
  for (UnitId id = evaluator.root() + 1; id-- > 0;) {
    if (!isUsed[id]) continue;
    for (const UnitId child : units[id].children) isUsed[child] = true;
    std::copy_if(units[id].duties.begin(), units[id].duties.end(), std::back_inserter(found),
                 [](const Transition* t) { return t != nullptr && t->comparesClock(); });
  }
  if (found.empty()) return found;
  Evaluator doubting = evaluator.supposing({.fairness = Fairness::WithoutClocks});
  if (!failsAtStart(doubting, formula)) return {};
  const auto key = [](const Transition* t) { return std::pair(t->machine, t->definition); };
  std::sort(found.begin(), found.end(), [&](auto* a, auto* b) { return key(a) < key(b); });
  found.erase(
      std::unique(found.begin(), found.end(), [&](auto* a, auto* b) { return key(a) == key(b); }),
      found.end());
  return found;
}

}  // namespace gradus::checker
