#include "features/traces.hpp"

#include <utility>

#include "features/walk.hpp"
#include "gradus/checker/verdicts.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

std::vector<PartInfo> partsOf(const Walk& walk) {
  if (walk.isSimulation()) return {{"", true, "0", walk.focus().str(), {}}};
  if (walk.endsInError()) return {{"", false, "0", (walk.length() - 1).str(), {0, 0}}};
  std::vector<PartInfo> parts;
  std::vector<std::uint32_t> path;
  const checker::Evidence* siblings = walk.decision().result.evidence.data();
  for (const auto& part : walk.story().line().parts) {
    path.push_back(static_cast<std::uint32_t>(part.evidence - siblings));
    path.push_back(static_cast<std::uint32_t>(part.trace - part.evidence->traces.data()));
    parts.push_back({ir::printFormula(walk.decision().model(), part.evidence->formula),
                     part.evidence->holds, part.offset.str(), lastOffsetOf(part).str(), path});
    siblings = part.trace->then.data();
  }
  return parts;
}

}  // namespace

TraceInfo describeTrace(const View& view, const TraceRef& ref) {
  const Walk walk(view, ref);
  const ir::Model& model = walk.system().model();
  const checker::Story& story = walk.story();
  const checker::Trace& trace = *story.own().trace;
  TraceInfo info{
      .ref = ref,
      .text = checker::printFolded(story.line()),
      .length = walk.length().str(),
      .start = story.own().offset.str(),
      .end = lastOffsetOf(story.own()).str(),
      .focus = walk.focus().str(),
      .parts = partsOf(walk),
      .explained = !trace.then.empty(),
      .timing = checker::nameOf(trace.timing),
      .timingText = unlessEmpty(checker::describeTiming(model, trace)),
  };
  if (walk.isSimulation()) return info;
  if (const checker::RangeError* error = story.error()) {
    info.remarks = {(error->move ? "In the next step, " : "In the last state, ") +
                    error->diagnostic.message + "."};
    return info;
  }
  const ir::Spec& spec = walk.decision().spec();
  if (const std::string wait = checker::describeWait(spec, story); !wait.empty())
    info.remarks.push_back("It " + wait + ".");
  for (checker::Remark& remark : checker::remarksOn(spec, story))
    info.remarks.push_back(std::move(remark.text));
  if (trace.endTime) info.endTime = trace.endTime->str();
  if (trace.dueFrom) {
    info.trigger = std::to_string(*trace.dueFrom);
  } else if (const auto trigger = story.trigger()) {
    info.trigger = trigger->offset.str();
  }
  if (const auto parting = story.parting()) info.partsAt = story.inFirstLap(*parting).str();
  if (const auto& loopAt = story.line().loopAt) info.loopAt = loopAt->str();
  if (const auto& closing = story.closing(); closing && closing->move) {
    info.closing = info.closingTransitions
                       .emplace(describeFirings(walk.locator(), walk.system(), *closing->move))
                       .front();
  }
  for (const checker::Conflict& conflict : trace.conflicts) {
    info.conflicts.push_back({std::to_string(conflict.step),
                              checker::printConstraint(model, conflict.constraint),
                              conflict.negated, walk.locator()(conflict.constraint.span)});
  }
  return info;
}

std::vector<EvidenceInfo> evidenceOf(const View& view, const EvidenceParams& params) {
  const Outcome& outcome = view.outcome(params.spec);
  const Decision& decision = *view.decision(params.spec, params.resultId);
  const bool isAttempt = &decision != outcome.decision.get();
  const ir::Model& model = decision.model();
  const TraceRef parent{view.snapshot().uri(), params.spec, params.resultId,
                        params.path.value_or(std::vector<std::uint32_t>{})};
  if (const auto& error = decision.result.error; error && parent.path.empty()) {
    return {{.location = view.locator(outcome)(error->diagnostic.span),
             .noun = "error",
             .summary = error->diagnostic.message,
             .traces = {describeTrace(view, {parent.uri, parent.spec, parent.resultId, {0, 0}})}}};
  }
  const auto* entries = &decision.result.evidence;
  if (!parent.path.empty()) entries = &Walk(view, parent).story().own().trace->then;
  const bool canGrow =
      !isAttempt && parent.path.empty() && checker::isOneQuantifier(model, decision.spec());

  std::vector<EvidenceInfo> result;
  for (std::uint32_t e = 0; e < entries->size(); ++e) {
    const checker::Evidence& evidence = (*entries)[e];
    EvidenceInfo info{
        .formula = ir::printFormula(model, evidence.formula),
        .location = view.locator(outcome)(model.formulas[evidence.formula].span),
        .holds = evidence.holds,
        .noun = checker::traceNoun(model, decision.spec(), evidence),
        .summary = checker::describeCount(model, decision.spec(), evidence),
        .caution = unlessEmpty(checker::describeInfeasibility(evidence)),
    };
    if (evidence.isCounted && !decision.spec().timed) {
      info.count = evidence.count.str();
      info.more = canGrow && evidence.traces.size() < evidence.count.atMost(kMaxTraces);
    }
    if (isAttempt && outcome.nearMiss) {
      info.noun = "attempt";
      info.summary = outcome.nearMiss->text;
    }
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
