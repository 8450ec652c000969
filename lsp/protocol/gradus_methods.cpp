// The gradus/* requests, as docs/editors.md describes them.
#include "features/breakpoints.hpp"
#include "features/evaluation.hpp"
#include "features/inspection.hpp"
#include "features/machines.hpp"
#include "features/sequence.hpp"
#include "features/simulation.hpp"
#include "features/tests.hpp"
#include "features/traces.hpp"
#include "features/values.hpp"
#include "features/windows.hpp"
#include "protocol/session.hpp"
#include "protocol/shapes.hpp"

namespace gradus::lsp {

BOOST_DESCRIBE_STRUCT(PlaceInfo, (), (state, label, machine, location))
BOOST_DESCRIBE_STRUCT(VariableInfo, (), (name, value, kind, changed, location))
BOOST_DESCRIBE_STRUCT(StateInfo, (PlaceInfo), (active, values, props, gained, lost, deadlock))
BOOST_DESCRIBE_STRUCT(TransitionInfo, (),
                      (machine, index, depth, kind, source, exit, target, event, guard, emits,
                       resets, location, clauses, fair, sourcePath, targetPath, region, owner))
BOOST_DESCRIBE_STRUCT(PartInfo, (), (formula, holds, start, end, path))
BOOST_DESCRIBE_STRUCT(ConflictInfo, (), (offset, guard, negated, location))
BOOST_DESCRIBE_STRUCT(TraceInfo, (),
                      (ref, text, length, start, end, focus, trigger, partsAt, loopAt, closing,
                       closingTransitions, parts, explained, timing, timingText, conflicts, remarks,
                       endTime))
BOOST_DESCRIBE_STRUCT(EvidenceParams, (), (spec, resultId, path))
BOOST_DESCRIBE_STRUCT(EvidenceInfo, (),
                      (formula, location, holds, count, noun, summary, caution, more, traces))
BOOST_DESCRIBE_STRUCT(StepInfo, (StateInfo),
                      (offset, part, transition, time, transitions, input, outputs))
BOOST_DESCRIBE_STRUCT(StepRef, (), (trace, offset))
BOOST_DESCRIBE_STRUCT(StepsParams, (StepRef), (limit))
BOOST_DESCRIBE_STRUCT(StepWindow, (), (steps, next))
BOOST_DESCRIBE_STRUCT(FoldParams, (StepsParams), (depth))
BOOST_DESCRIBE_STRUCT(FoldItem, (), (name, machine, length, step))
BOOST_DESCRIBE_STRUCT(FoldWindow, (), (items, next))
BOOST_DESCRIBE_STRUCT(SeekParams, (StepRef), (move))
BOOST_DESCRIBE_STRUCT(SequenceRow, (), (offset, lifelines, label))
BOOST_DESCRIBE_STRUCT(SequenceMessage, (), (label, from, sentAt, to, receivedAt))
BOOST_DESCRIBE_STRUCT(SequenceWindow, (), (lifelines, rows, messages, next))
BOOST_DESCRIBE_STRUCT(ValuesParams, (), (spec, state, trace, offset))
BOOST_DESCRIBE_STRUCT(ValueInfo, (), (formula, depth, location, holds, count, summary))
BOOST_DESCRIBE_STRUCT(Values, (), (values, truncated))
BOOST_DESCRIBE_STRUCT(GraphParams, (), (machine, limit, around, live))
BOOST_DESCRIBE_STRUCT(GraphVertex, (),
                      (name, machine, entry, exit, final, props, location, label, copies, parallel,
                       fair, actions))
BOOST_DESCRIBE_STRUCT(Graph, (),
                      (machine, location, roots, clocks, vertices, transitions, vertexCount,
                       truncated, machines, parallel, declarations))
BOOST_DESCRIBE_STRUCT(MovesParams, (), (root, state))
BOOST_DESCRIBE_STRUCT(MoveInfo, (), (transition, transitions, target))
BOOST_DESCRIBE_STRUCT(Moves, (), (root, from, moves))
BOOST_DESCRIBE_STRUCT(EvaluateParams, (StepRef), (formula))
BOOST_DESCRIBE_STRUCT(Evaluation, (), (value, holds, count, summary))
BOOST_DESCRIBE_STRUCT(FrameInfo, (), (name, machine, location, variables))
BOOST_DESCRIBE_STRUCT(ThreadInfo, (), (name, moved, frames))
BOOST_DESCRIBE_STRUCT(Inspection, (), (threads, variables, time))
BOOST_DESCRIBE_STRUCT(Breakpoint, (), (uri, line, character))
BOOST_DESCRIBE_STRUCT(BreakpointsParams, (), (trace, breakpoints))
BOOST_DESCRIBE_STRUCT(BreakpointInfo, (), (verified, label, location))
BOOST_DESCRIBE_STRUCT(ContinueParams, (BreakpointsParams), (offset, backward))
BOOST_DESCRIBE_STRUCT(Stop, (), (step, hit, paused))
BOOST_DESCRIBE_STRUCT(SimulateParams, (), (root, history, from))
BOOST_DESCRIBE_STRUCT(ChoiceInfo, (), (id, label, transitions, target, possible, wait, when))
BOOST_DESCRIBE_STRUCT(FaultInfo, (), (message, location))
BOOST_DESCRIBE_STRUCT(SimulationInfo, (),
                      (trace, history, applied, problem, step, time, maxWait, choices, faults))
BOOST_DESCRIBE_STRUCT(GenerateTestsParams, (), (format, cover, root, trace))
BOOST_DESCRIBE_STRUCT(GeneratedFile, (), (name, content))
BOOST_DESCRIBE_STRUCT(UncoveredGoal, (), (goal, reason))
BOOST_DESCRIBE_STRUCT(GeneratedTests, (), (files, tests, steps, uncovered, overdue))

namespace {

template <class Result, class Params>
void serveQuickly(Session& session, const std::string& method, const std::string& uriPath,
                  Result (*feature)(const View&, const Params&)) {
  session.serve(method, uriPath, Lane::QuickRequests,
                [feature](const View& view, const Json& params, const std::stop_token&) {
                  return encode(feature(view, decode<Params>(params)));
                });
}

template <class Result, class Params>
void serveStoppably(Session& session, const std::string& method, const std::string& uriPath,
                    Lane lane,
                    Result (*feature)(const View&, const Params&, const std::stop_token&)) {
  session.serve(method, uriPath, lane,
                [feature](const View& view, const Json& params, const std::stop_token& stop) {
                  return encode(feature(view, decode<Params>(params), stop));
                });
}

/// On the Main lane: puts the new outcome in place, and answers with it.
void adoptOutcome(Session& session, const std::string& uri, const Outcome* old,
                  const std::shared_ptr<const Outcome>& fuller, const Reply& reply) {
  Document& document = session.workspace.document(uri);
  if (!document.replaceOutcome(old, fuller)) {
    throw RequestError(ErrorCode::ContentModified, "the spec has been checked again meanwhile");
  }
  session.answerOn(Lane::QuickRequests, reply, [fuller, now = document.moment()] {
    const View view(now);
    for (const ir::Spec& spec : view.model().specs) {
      if (spec.name == fuller->spec().name) return encode(statusOf(view, spec));
    }
    throw RequestError(ErrorCode::ContentModified, "the spec has been removed");
  });
}

void findMoreTraces(Session& session, const Json& params, const Reply& reply) {
  const auto uri = parameter<std::string>(params, "uri");
  const auto spec = parameter<std::string>(params, "spec");
  const auto count = std::clamp(parameter<std::uint32_t>(params, "count"), 1U, kMaxTraces);
  const auto search = [&session, uri, spec, count, reply,
                       now = session.workspace.document(uri).moment()] {
    const Outcome* old = &View(now).outcome(spec);
    if (old->decision->result.error) {
      throw RequestError(ErrorCode::RequestFailed, "The spec has no verdict, and so no traces.");
    }
    checker::CheckOptions options = now.settings.checkOptions(reply.stop());
    options.traces = count;
    const auto fuller = checkAgain(*old, options);
    if (fuller->verdict() == checker::Verdict::Unknown) {
      throw RequestError(ErrorCode::RequestFailed, "A budget ran out in the search for traces.");
    }
    // `now` keeps `old` alive, so that no other outcome can have its address.
    session.host.post(Lane::Main, [&session, uri, old, fuller, reply, now] {
      reply.guard([&] { adoptOutcome(session, uri, old, fuller, reply); });
    });
  };
  session.host.post(Lane::SlowRequests, [reply, search] { reply.guard(search); });
}

}  // namespace

void addGradusMethods(Session& session) {
  session.connection.onLateRequest("gradus/check", [&](const Json& params, const Reply& reply) {
    session.workspace.check(parameter<std::string>(params, "uri"))
        .whenSettled([reply](const Results& results) { reply.send(encode(results)); });
  });
  session.connection.onLateRequest(
      "gradus/moreTraces",
      [&](const Json& params, const Reply& reply) { findMoreTraces(session, params, reply); });
  session.connection.onLateRequest("gradus/workspace", [&](const Json&, const Reply& reply) {
    session.workspace.closedFiles().whenSettled(
        [reply](const WorkspaceResults& results) { reply.send(encode(results)); });
  });
  session.serve("gradus/results", "uri", Lane::QuickRequests,
                [](const View& view, const Json&, const std::stop_token&) {
                  return encode(resultsOf(view));
                });
  session.serve("gradus/trace", "trace.uri", Lane::QuickRequests,
                [](const View& view, const Json& params, const std::stop_token&) {
                  return encode(describeTrace(view, parameter<TraceRef>(params, "trace")));
                });
  serveQuickly(session, "gradus/evidence", "uri", evidenceOf);
  serveQuickly(session, "gradus/steps", "trace.uri", stepWindow);
  serveQuickly(session, "gradus/fold", "trace.uri", foldWindow);
  serveQuickly(session, "gradus/seek", "trace.uri", seekStep);
  serveQuickly(session, "gradus/sequence", "trace.uri", sequenceWindow);
  serveQuickly(session, "gradus/moves", "uri", movesOf);
  serveQuickly(session, "gradus/inspect", "trace.uri", inspect);
  serveQuickly(session, "gradus/breakpoints", "trace.uri", verifyBreakpoints);
  serveQuickly(session, "gradus/simulate", "uri", simulate);
  serveStoppably(session, "gradus/graph", "uri", Lane::QuickRequests, graphOf);
  serveStoppably(session, "gradus/continue", "trace.uri", Lane::QuickRequests, continueTo);
  serveStoppably(session, "gradus/evaluate", "trace.uri", Lane::SlowRequests, evaluate);
  serveStoppably(session, "gradus/values", "uri", Lane::SlowRequests, valuesOf);
  serveStoppably(session, "gradus/generateTests", "uri", Lane::SlowRequests, generateTests);
}

}  // namespace gradus::lsp
