#include "checking/check_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "checking/near_miss.hpp"
#include "documents/relocator.hpp"

namespace gradus::lsp {
namespace {

/// From this many transitions on, counts and traces take long enough to let all verdicts go first.
constexpr std::size_t kTransitionsOfLargeModel = 10'000;
/// For all the near misses of one check.
constexpr std::chrono::milliseconds kNearMissTime{3000};

bool isLarge(const ir::Model& model) {
  std::size_t transitions = 0;
  for (const ir::Machine& machine : model.machines) transitions += machine.transitions.size();
  return transitions >= kTransitionsOfLargeModel;
}

/// Two threads end soonest if they start with the specs that took longest the last time.
void putSlowestFirst(std::vector<std::size_t>& specs, const ir::Model& model,
                     const OutcomeList& earlier) {
  std::unordered_map<std::string_view, std::chrono::nanoseconds> times;
  for (const auto& outcome : earlier) times[outcome->spec().name] = outcome->decision->verdictTime;
  std::stable_sort(specs.begin(), specs.end(), [&](std::size_t a, std::size_t b) {
    return times[model.specs[a].name] > times[model.specs[b].name];
  });
}

/// The earlier outcomes that are about the same machines, by the key of their spec.
std::unordered_multimap<std::string_view, const Outcome*> reusable(const OutcomeList& earlier,
                                                                   const ValidModel& source) {
  std::unordered_multimap<std::string_view, const Outcome*> result;
  std::unordered_map<const ValidModel*, bool> sameMachines;
  for (const auto& outcome : earlier) {
    // A budget may well suffice another time.
    if (outcome->decision->result.exhaustion != checker::Exhaustion::None) continue;
    if (outcome->decision->isBare) continue;
    const auto [same, isNew] = sameMachines.try_emplace(outcome->source.get());
    if (isNew) same->second = outcome->source->machines().key == source.machines().key;
    if (same->second) result.emplace(outcome->meaning.key, outcome.get());
  }
  return result;
}

bool relocate(Relocator& relocator, ir::Span& span) {
  if (span.file == ir::kNone) return true;
  const std::optional<ir::Span> found = relocator.find(span);
  if (found) span = *found;
  return found.has_value();
}

bool relocate(Relocator& relocator, ir::Diagnostic& warning) {
  bool found = relocate(relocator, warning.span);
  for (ir::Note& note : warning.notes) found = found && relocate(relocator, note.span);
  for (ir::Fix& fix : warning.fixes) {
    for (ir::TextEdit& edit : fix.edits) found = found && relocate(relocator, edit.span);
  }
  return found;
}

/// The earlier warnings at their present places, if nothing but the layout has changed.
std::optional<std::vector<ir::Diagnostic>> carriedOver(const ModelWarnings* earlier,
                                                       const ValidModel& source) {
  if (earlier == nullptr || !earlier->list || !earlier->errors.empty()) return std::nullopt;
  Relocator relocator(earlier->source->snapshot(), source.snapshot());
  const auto& before = earlier->source->model().suppressions;
  const auto& now = source.model().suppressions;
  const auto isSame = [&](const ir::Suppression& a, const ir::Suppression& b) {
    return a.code == b.code && relocator.find(a.declaration) == b.declaration;
  };
  if (earlier->source->machines().key != source.machines().key || !relocator.isExact() ||
      !std::equal(before.begin(), before.end(), now.begin(), now.end(), isSame)) {
    return std::nullopt;
  }
  std::vector<ir::Diagnostic> list = *earlier->list;
  for (ir::Diagnostic& warning : list) {
    if (!relocate(relocator, warning)) return std::nullopt;
  }
  return list;
}

}  // namespace

std::shared_ptr<const ModelWarnings> runCheck(const CheckRun& run,
                                              const std::shared_ptr<const ValidModel>& source,
                                              const std::function<void(OutcomeList)>& report) {
  const ir::Model& model = source->model();
  const auto known = reusable(run.earlierOutcomes, *source);
  std::vector<Outcome> outcomes;
  OutcomeList inherited;
  std::vector<std::size_t> undecided;
  for (std::size_t index = 0; index < model.specs.size(); ++index) {
    const ir::Spec& spec = model.specs[index];
    Outcome& outcome = outcomes.emplace_back(
        Outcome{{source, index, meaningOfSpec(source->snapshot(), spec)}, nullptr, run.id});
    const auto twins = known.equal_range(outcome.meaning.key);
    if (twins.first == twins.second) {
      undecided.push_back(index);
      continue;
    }
    const auto namesake = std::find_if(twins.first, twins.second, [&](const auto& twin) {
      return twin.second->spec().name == spec.name;
    });
    const Outcome& earlier = *(namesake != twins.second ? namesake : twins.first)->second;
    outcome.decision = earlier.decision;
    outcome.nearMiss = earlier.nearMiss;
    inherited.push_back(std::make_shared<const Outcome>(outcome));
  }
  report(std::move(inherited));

  auto warnings = carriedOver(run.earlierWarnings.get(), *source);
  std::vector<checker::RangeError> errors;
  if (!undecided.empty() || !warnings) {
    checker::Checker checker(source->program());
    const auto decide = [&](const checker::CheckOptions& options, bool isBare) {
      checker.checkAll(undecided, options, [&](std::size_t index, checker::SpecResult result) {
        Outcome& outcome = outcomes[index];
        const bool isUnknown = result.verdict == checker::Verdict::Unknown;
        // A verdict stands also if the budget runs out when it is sought again, with its traces.
        if (isUnknown && outcome.decision) {
          const checker::Exhaustion exhaustion = result.exhaustion;
          result = outcome.decision->result;
          result.exhaustion = exhaustion;
          result.cut = true;
        }
        const auto verdictTime =
            outcome.decision ? outcome.decision->verdictTime : result.times.check;
        Decision decision{{outcome},
                          std::move(result),
                          fmt::format("{}.{}{}", run.id, index, isBare ? "-" : ""),
                          isBare && !isUnknown,
                          verdictTime};
        if (!decision.isBare) decision.findRemarks();
        outcome.decision = std::make_shared<const Decision>(std::move(decision));
        report({std::make_shared<const Outcome>(outcome)});
      });
    };
    if (run.isWatched && isLarge(model)) {
      putSlowestFirst(undecided, model, run.earlierOutcomes);
      decide({.traces = 0, .vacuity = false, .limits = run.options.limits, .verdictOnly = true},
             true);
      std::erase_if(undecided, [&](std::size_t index) {
        return !outcomes[index].decision || !outcomes[index].decision->isBare;
      });
    }
    std::sort(undecided.begin(), undecided.end());
    decide(run.options, false);
    if (!warnings) {
      errors = checker.rangeErrorsWithoutSpec(run.options.limits);
      warnings = checker.warnings(run.options.limits);
    }
  }

  const auto deadline = std::chrono::steady_clock::now() + kNearMissTime;
  for (Outcome& outcome : outcomes) {
    if (!run.isWatched || run.options.limits.stop.stop_requested()) break;
    if (outcome.nearMiss) continue;
    outcome.nearMiss = findNearMiss(*outcome.decision, run.options.limits, deadline);
    if (outcome.nearMiss) report({std::make_shared<const Outcome>(outcome)});
  }
  return std::make_shared<const ModelWarnings>(
      ModelWarnings{source, std::move(warnings), std::move(errors)});
}

std::shared_ptr<const Outcome> checkAgain(const Outcome& outcome,
                                          const checker::CheckOptions& options) {
  Decision again{{outcome}, {}, outcome.decision->id + "+"};
  outcome.source->withChecker(
      [&](checker::Checker& checker) { again.result = checker.check(outcome.spec(), options); });
  again.findRemarks();
  return std::make_shared<const Outcome>(
      Outcome{{outcome}, std::make_shared<const Decision>(std::move(again)), outcome.run});
}

}  // namespace gradus::lsp
