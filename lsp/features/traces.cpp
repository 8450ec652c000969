#include "features/traces.hpp"

#include <utility>

#include "features/walk.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::lsp {
namespace {

std::optional<std::string> unlessEmpty(std::string text) {
  if (text.empty()) return std::nullopt;
  return text;
}

std::vector<PartInfo> partsOf(const Walk& walk) {
  std::vector<PartInfo> parts;
  std::vector<std::uint32_t> path;
  const checker::Evidence* siblings = walk.outcome().result.evidence.data();
  for (const auto& part : walk.story().parts) {
    path.push_back(static_cast<std::uint32_t>(part.evidence - siblings));
    path.push_back(static_cast<std::uint32_t>(part.trace - part.evidence->traces.data()));
    parts.push_back({ir::printFormula(walk.outcome().model(), part.evidence->formula),
                     part.evidence->holds, part.offset.str(), lastOffsetOf(part).str(), path});
    siblings = part.trace->then.data();
  }
  return parts;
}

std::optional<std::string> partingOf(const checker::Storyline::Part& part) {
  if (part.trace == part.evidence->traces.data()) return std::nullopt;
  const checker::Path& path = part.trace->path;
  auto offset = checker::partingOffset((part.trace - 1)->path, path);
  if (!offset) return std::nullopt;
  // They may part on a later lap, and only the first is shown.
  while (path.loopAt() && *offset >= path.length()) {
    offset = *offset - (path.length() - *path.loopAt());
  }
  return (part.offset + *offset).str();
}

}  // namespace

TraceInfo describeTrace(const View& view, const TraceRef& ref) {
  const Walk walk(view, ref);
  const Outcome& outcome = walk.outcome();
  const checker::Storyline& story = walk.story();
  const checker::Trace& trace = *walk.own().trace;
  TraceInfo info{
      .ref = ref,
      .text = checker::printFolded(outcome.model(), story),
      .length = story.length.str(),
      .start = walk.own().offset.str(),
      .end = lastOffsetOf(walk.own()).str(),
      .focus = walk.focus().str(),
      .partsAt = partingOf(walk.own()),
      .parts = partsOf(walk),
      .explained = !trace.then.empty(),
      .timing = checker::nameOf(trace.timing),
      .timingText = unlessEmpty(checker::describeTiming(outcome.model(), trace)),
  };
  if (story.loopAt) info.loopAt = story.loopAt->str();
  if (const auto via = checker::closingTransition(outcome.stepper(), *story.parts.back().trace)) {
    info.closing = describeTransition(view, *outcome.source, *via);
  }
  for (const checker::Conflict& conflict : trace.conflicts) {
    info.conflicts.push_back(
        {std::to_string(conflict.step),
         ir::printGuard(outcome.model(), {comparisonOf(outcome.model(), conflict)}),
         conflict.negated, walk.locate(conflict)});
  }
  return info;
}

std::vector<EvidenceInfo> evidenceOf(const View& view, const EvidenceParams& params) {
  const Outcome& outcome = view.outcome(params.spec, params.resultId);
  const ir::Model& model = outcome.model();
  const TraceRef parent{view.snapshot().uri(), params.spec, params.resultId,
                        params.path.value_or(std::vector<std::uint32_t>{})};
  const auto* entries = &outcome.result.evidence;
  if (!parent.path.empty()) entries = &Walk(view, parent).own().trace->then;
  const bool canGrow =
      parent.path.empty() && ir::pastDefines(model, outcome.spec().formula).isQuantified();

  std::vector<EvidenceInfo> result;
  for (std::uint32_t e = 0; e < entries->size(); ++e) {
    const checker::Evidence& evidence = (*entries)[e];
    EvidenceInfo info{
        .formula = ir::printFormula(model, evidence.formula),
        .location = view.locate(*outcome.source, model.formulas[evidence.formula].span),
        .holds = evidence.holds,
        .count = evidence.count.str(),
        .noun = checker::traceNoun(model, evidence),
        .summary = checker::describeCount(model, evidence),
        .caution = unlessEmpty(checker::describeInfeasibility(evidence)),
        .more = canGrow && evidence.traces.size() < evidence.count.atMost(kMaxTraces),
    };
    for (std::uint32_t t = 0; t < evidence.traces.size(); ++t) {
      TraceRef ref = parent;
      ref.path.insert(ref.path.end(), {e, t});
      info.traces.push_back(describeTrace(view, ref));
    }
    result.push_back(std::move(info));
  }
  return result;
}

}  // namespace gradus::lsp
