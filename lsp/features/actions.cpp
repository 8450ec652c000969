#include "features/actions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "features/walk.hpp"
#include "gradus/checker/verdicts.hpp"
#include "request_error.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxJumpsPerSpec = 5;

/// Nothing if some text that it would change is not there any more.
std::optional<WorkspaceEdit> editOf(const ir::Fix& fix, const Locator& locate) {
  WorkspaceEdit edit;
  for (const ir::TextEdit& part : fix.edits) {
    const std::optional<Location> place = locate(part.span);
    if (!place) return std::nullopt;
    edit.changes[place->uri].push_back({place->range, part.replacement});
  }
  return edit;
}

class ActionList {
 public:
  ActionList(const View& view, Range range) : view_(view), range_(range) {}

  void addFixes(const std::vector<ir::Diagnostic>& diagnostics) {
    const Snapshot& snapshot = view_.snapshot();
    const Locator locate = [&](const ir::Span& span) { return snapshot.location(span); };
    for (const ir::Diagnostic& diagnostic : diagnostics) {
      if (!touches(diagnostic.span)) continue;
      for (const ir::Fix& fix : diagnostic.fixes) {
        actions_.push_back({.title = fix.title,
                            .diagnostics = {convertDiagnostic(snapshot, diagnostic)},
                            .isPreferred = diagnostic.fixes.size() == 1,
                            .edit = editOf(fix, locate)});
      }
    }
  }

  void addFor(const ir::Spec& spec) {
    if (!touches(spec.declaration)) return;
    const Outcome* outcome = view_.findOutcome(spec.name);
    if (outcome != nullptr) addJumps(*outcome);
    const SpecStatus status = statusOf(view_, spec);
    if (status.closest && status.closest->trace) {
      addCommand("Jump to where a path comes closest to " + spec.name, status.closest->trace);
    }
    if (outcome == nullptr || view_.isStale(*outcome->source)) {
      needsCheck_ = view_.compiles();
    } else {
      addFixes(outcome->vacuityWarnings());
    }
  }

  /// The fixes that a spec's remarks suggest, at the spec and at what they would change.
  void addAdvice(const ir::Spec& spec) {
    const Outcome* outcome = view_.findOutcome(spec.name);
    if (outcome == nullptr || view_.isStale(*outcome->source)) return;
    for (const checker::Remark& remark : outcome->decision->advice) {
      const std::optional<ir::Span> place = outcome->spanOf(remark.place);
      if (!remark.fix || !(touches(spec.declaration) || (place && touches(*place)))) continue;
      std::optional<WorkspaceEdit> edit = editOf(*remark.fix, view_.locator(*outcome));
      const auto isSame = [&](const CodeAction& known) { return known.edit == edit; };
      if (edit && std::none_of(actions_.begin(), actions_.end(), isSame))
        actions_.push_back({.title = remark.fix->title, .edit = std::move(edit)});
    }
  }

  /// At the spec, and at the expression that goes out of range.
  void addWayToError(const ir::Spec& spec) {
    const Outcome* outcome = view_.findOutcome(spec.name);
    if (outcome == nullptr || hasWayToError_) return;
    const std::optional<checker::RangeError>& error = outcome->decision->result.error;
    if (!error) return;
    const std::optional<Location> place = view_.locator(*outcome)(error->diagnostic.span);
    hasWayToError_ = touches(spec.declaration) ||
                     (place && place->uri == view_.snapshot().uri() && touches(place->range));
    if (hasWayToError_)
      addCommand("Show the steps that lead out of range", statusOf(view_, spec).errorTrace);
  }

  std::vector<CodeAction> take() {
    if (needsCheck_) addCommand("Check the specs of this file", std::nullopt);
    return std::move(actions_);
  }

 private:
  [[nodiscard]] bool touches(const ir::Span& span) const {
    return span.file == 0 && touches(view_.snapshot().range(span));
  }
  [[nodiscard]] bool touches(const Range& other) const {
    return other.start <= range_.end && range_.start <= other.end;
  }

  void addCommand(const std::string& title, std::optional<TraceRef> trace) {
    actions_.push_back(
        {.title = title, .command = Command{title, view_.snapshot().uri(), std::move(trace)}});
  }

  void addJumps(const Outcome& outcome) {
    std::optional<TraceRef> ref = firstTraceOf(view_, outcome);
    if (!ref) return;
    const Decision& decision = *outcome.decision;
    const checker::Evidence& evidence = decision.result.evidence[ref->path[0]];
    const std::size_t count = std::min(evidence.traces.size(), kMaxJumpsPerSpec);
    for (std::uint32_t trace = 0; trace < count; ++trace) {
      ref->path[1] = trace;
      addCommand(fmt::format("Jump to {}{} of {}",
                             checker::traceNoun(decision.model(), decision.spec(), evidence),
                             count > 1 ? fmt::format(" {}", trace + 1) : "", ref->spec),
                 ref);
    }
  }

  const View& view_;
  Range range_;
  std::vector<CodeAction> actions_;
  bool needsCheck_ = false;
  bool hasWayToError_ = false;
};

}  // namespace

std::vector<CodeLens> lensesOf(const View& view) {
  std::vector<CodeLens> lenses;
  for (const ir::Spec& spec : view.model().specs) {
    const SpecStatus status = statusOf(view, spec);
    lenses.push_back(
        {status.selectionRange, {headlineOf(status), view.snapshot().uri(), status.shownTrace()}});
  }
  return lenses;
}

std::vector<CodeAction> actionsAt(const View& view, Range range) {
  ActionList actions(view, range);
  actions.addFixes(view.snapshot().compilation().diagnostics);
  const auto& warnings = view.moment().findings.warnings;
  if (warnings && warnings->list && !view.isStale(*warnings->source)) {
    actions.addFixes(*warnings->list);
  }
  for (const ir::Spec& spec : view.model().specs) {
    actions.addFor(spec);
    actions.addWayToError(spec);
    actions.addAdvice(spec);
  }
  return actions.take();
}

Location focusOf(const View& view, const TraceRef& trace) {
  const Walk walk(view, trace);
  if (auto place = walk.locate(walk.stepAt(walk.focus()))) return std::move(*place);
  throw RequestError(ErrorCode::RequestFailed,
                     "That step's text has been edited. Save to check the file again.");
}

}  // namespace gradus::lsp
