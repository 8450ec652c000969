#include "features/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "documents/uri.hpp"
#include "features/walk.hpp"
#include "gradus/checker/verdicts.hpp"
#include "gradus/ir/codes.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxShownWarnings = 1000;
/// How many steps the diagnostics of one document list, and of one spec.
constexpr std::size_t kStepsPerDocument = 5000;
constexpr std::size_t kMostStepsPerSpec = 100;
constexpr std::size_t kFewestStepsPerSpec = 6;

Diagnostic convertAt(Range range, const ir::Diagnostic& diagnostic, const Locator& locate) {
  const bool isError = diagnostic.severity == ir::Severity::Error;
  Diagnostic result{range, isError ? Severity::Error : Severity::Warning,
                    std::string(diagnostic.code), diagnostic.message};
  std::vector<RelatedInformation> related;
  for (const ir::Note& note : diagnostic.notes) {
    if (note.span.file == ir::kNone) {
      result.message += "\n" + note.message;
    } else if (auto place = locate(note.span)) {
      related.push_back({std::move(*place), note.message});
    }
  }
  result.relatedInformation = std::move(related);
  if (diagnostic.code == ir::codes::kUnreachableState)
    result.tags = std::vector{DiagnosticTag::Unnecessary};
  return result;
}

/// For each file, the import of the main file through which it is first reached.
std::map<ir::FileId, const compiler::Import*> importsLeadingTo(const Snapshot& snapshot) {
  std::multimap<ir::FileId, const compiler::Import*> byImporter;
  for (const compiler::Import& import : snapshot.compilation().imports) {
    if (import.file != ir::kNone) byImporter.emplace(import.span.file, &import);
  }
  std::map<ir::FileId, const compiler::Import*> leading{{0, nullptr}};
  std::vector<ir::FileId> files{0};
  for (std::size_t next = 0; next < files.size(); ++next) {
    const auto [first, last] = byImporter.equal_range(files[next]);
    for (auto entry = first; entry != last; ++entry) {
      const compiler::Import* import = entry->second;
      if (leading.try_emplace(import->file, next == 0 ? import : leading[files[next]]).second) {
        files.push_back(import->file);
      }
    }
  }
  return leading;
}

void addCompilerDiagnostics(const Snapshot& snapshot, DiagnosticsByUri& all) {
  auto leading = importsLeadingTo(snapshot);
  std::map<const compiler::Import*, std::vector<RelatedInformation>> brokenImports;
  for (const ir::Diagnostic& diagnostic : snapshot.compilation().diagnostics) {
    const Location place = snapshot.location(diagnostic.span);
    all[place.uri].push_back(convertDiagnostic(snapshot, diagnostic));
    const compiler::Import* import = leading[diagnostic.span.file];
    if (import != nullptr && diagnostic.severity == ir::Severity::Error) {
      brokenImports[import].push_back({place, diagnostic.message});
    }
  }
  for (auto& [import, errors] : brokenImports) {
    std::string message =
        fmt::format("{} has errors, so nothing is checked: {}",
                    baseName(pathOfUri(errors[0].location.uri)), errors[0].message);
    all[snapshot.uri()].push_back({snapshot.range(import->span), Severity::Error, "broken-import",
                                   std::move(message), std::move(errors)});
  }
}

void addWarnings(const View& view, const ValidModel& source,
                 const std::vector<ir::Diagnostic>& warnings, DiagnosticsByUri& all) {
  const Locator locate = view.locator(source);
  for (std::size_t i = 0; i < std::min(warnings.size(), kMaxShownWarnings); ++i) {
    const std::optional<Location> place = locate(warnings[i].span);
    if (!place) continue;
    Diagnostic& shown = all[place->uri].emplace_back(convertAt(place->range, warnings[i], locate));
    if (view.isStale(source)) shown.message.insert(0, "(stale) ");
    if (i + 1 == kMaxShownWarnings && warnings.size() > kMaxShownWarnings) {
      shown.message += fmt::format("\n{} more warnings are not shown", warnings.size() - i - 1);
    }
  }
}

/// What has no place of its own goes to `fallback`.
std::vector<RelatedInformation> placed(std::vector<checker::Line> lines, const Locator& locate,
                                       const Location& fallback) {
  std::vector<RelatedInformation> steps;
  for (checker::Line& line : lines) {
    std::optional<Location> place = locate(line.place);
    if (!place) place = locate(line.node);
    steps.push_back({place.value_or(fallback), std::move(line.text)});
  }
  return steps;
}

/// It stands at its expression. If that is in an import, or has been edited, it stands at `home`
/// too, so that the document never looks clean. One that several specs run into is shown once.
void addRangeError(const checker::RangeError& error, const Locator& locate, bool isStale,
                   const Location& home, DiagnosticsByUri& all) {
  const checker::Story way(error);
  const Location place = locate(error.diagnostic.span).value_or(home);
  Diagnostic shown{place.range, Severity::Error, std::string(error.diagnostic.code),
                   fmt::format("{}{}\n{}", isStale ? "(stale) " : "", error.diagnostic.message,
                               checker::printFolded(way.line()))};
  shown.hasSteps = true;
  shown.relatedInformation =
      placed(checker::Narrator(way.system().model()).lines(way, kMostStepsPerSpec), locate, place);
  const auto addAt = [&](const Location& where) {
    std::vector<Diagnostic>& list = all[where.uri];
    shown.range = where.range;
    const auto isSame = [&](const Diagnostic& known) {
      return known.range == shown.range && known.code == shown.code;
    };
    if (std::none_of(list.begin(), list.end(), isSame)) list.push_back(shown);
  };
  addAt(place);
  if (place.uri != home.uri) addAt(home);
}

Diagnostic specDiagnostic(const View& view, const ir::Spec& spec, const Outcome& outcome,
                          std::size_t maxSteps) {
  const Decision& decision = *outcome.decision;
  const bool fails = outcome.verdict() == checker::Verdict::Fails;
  Diagnostic result{view.snapshot().range(spec.span), fails ? Severity::Error : Severity::Warning,
                    fails ? "spec-fails" : "spec-unknown",
                    fmt::format("{}{} {}: {}", view.isStale(*outcome.source) ? "(stale) " : "",
                                spec.name, fails ? "fails" : "is unknown", decision.summary())};
  const SpecStatus status = statusOf(view, spec);
  if (status.closest) result.message += "\n" + status.closest->text;
  for (const checker::Remark& remark : decision.remarks) result.message += "\n" + remark.text;
  const std::optional<TraceRef> first = status.shownTrace();
  if (!first) return result;
  const Walk walk(view, *first);
  const ir::Spec& told = walk.decision().spec();
  for (const std::string& line :
       {checker::printFolded(walk.story().line()),
        told.timed ? checker::describeWait(told, walk.story())
                   : checker::describeTiming(walk.system().model(), *walk.story().own().trace),
        checker::describeInfeasibility(*walk.story().own().evidence)}) {
    if (!line.empty()) result.message += "\n" + line;
  }
  result.hasSteps = true;
  result.relatedInformation =
      placed(checker::Narrator(walk.decision().model(), told).lines(walk.story(), maxSteps),
             walk.locator(), view.snapshot().location(spec.span));
  return result;
}

void addSpecDiagnostics(const View& view, DiagnosticsByUri& all) {
  std::vector<std::pair<const ir::Spec*, const Outcome*>> unmet;
  for (const ir::Spec& spec : view.model().specs) {
    const Outcome* outcome = view.findOutcome(spec.name);
    if (outcome == nullptr) continue;
    if (const auto& error = outcome->decision->result.error) {
      addRangeError(*error, view.locator(*outcome), view.isStale(*outcome->source),
                    view.snapshot().location(spec.span), all);
    } else if (outcome->verdict() != checker::Verdict::Holds) {
      unmet.emplace_back(&spec, outcome);
    }
    addWarnings(view, *outcome->source, outcome->vacuityWarnings(), all);
  }
  for (const auto& [spec, outcome] : unmet) {
    const std::size_t maxSteps =
        std::clamp(kStepsPerDocument / unmet.size(), kFewestStepsPerSpec, kMostStepsPerSpec);
    all[view.snapshot().uri()].push_back(specDiagnostic(view, *spec, *outcome, maxSteps));
  }
}

}  // namespace

Diagnostic convertDiagnostic(const Snapshot& snapshot, const ir::Diagnostic& diagnostic) {
  return convertAt(snapshot.range(diagnostic.span), diagnostic,
                   [&](const ir::Span& span) { return snapshot.location(span); });
}

DiagnosticsByUri diagnosticsOf(const View& view) {
  DiagnosticsByUri all{{view.snapshot().uri(), {}}};
  addCompilerDiagnostics(view.snapshot(), all);
  addSpecDiagnostics(view, all);
  if (const auto& warnings = view.moment().findings.warnings) {
    for (const checker::RangeError& error : warnings->errors) {
      addRangeError(error, view.locator(*warnings->source), view.isStale(*warnings->source),
                    {view.snapshot().uri(), {}}, all);
    }
    if (warnings->list) {
      addWarnings(view, *warnings->source, *warnings->list, all);
    } else {
      all[view.snapshot().uri()].push_back(
          {{},
           Severity::Warning,
           "warnings-unknown",
           "a budget ran out in the search for deadlocks and unreachable states"});
    }
  }
  return all;
}

}  // namespace gradus::lsp
